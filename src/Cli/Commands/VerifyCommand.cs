using System.CommandLine;
using System.Globalization;
using FdDas.Cli.Reports;
using FdDas.Files;
using AllowedGap = LanguageExt.Option<double>;

namespace FdDas.Cli;

/// <summary>fddas verify: a proof, judged against the user's scenario.</summary>
internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var scenarioPath = new Argument<string>("SCENARIO") { Description = "A scenario file." };
        var proofPath = new Argument<string>("PROOF") { Description = "A file from the --proof of solve or maximise." };
        var gap = new System.CommandLine.Option<string>("--gap")
        {
            Description = "Also exit 1 unless the proof shows infeasibility, or a policy within this gap: in dB for a margin, in users for a count, and otherwise relative.",
            HelpName = "gap",
        };
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the verdict as JSON." };
        var threads = new System.CommandLine.Option<int?>("--threads")
        {
            Description = "Threads to use. [default: one for each core]",
            HelpName = "count",
        };
        var command = new Command("verify", "Check a proof, with every rounding accounted for. Exits 1 if it fails.")
        {
            scenarioPath,
            proofPath,
            gap,
            json,
            threads,
        };
        return terminal.Handle(command, parsed =>
            from allowed in ReadGap(parsed.GetValue(gap)).ToEff()
            from scenario in ScenarioFile.Read(parsed.GetRequiredValue(scenarioPath), terminal.Warn)
            let path = parsed.GetRequiredValue(proofPath)
            from code in Verify(scenario, path, allowed, parsed.GetValue(threads), parsed.GetValue(json), terminal)
            select code);
    }

    private static Fin<AllowedGap> ReadGap(string? text)
    {
        if (text is null)
            return AllowedGap.None;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var gap) && gap is >= 0 and < double.MaxValue
            ? Some(gap)
            : BadGap(text);
    }

    private static InputError BadGap(string text) =>
        new("--gap", $"must be at least 0 and, unless it is in dB or in users, below 1, such as 0.01 for 1%, but is '{text}'");

    private static bool Fits(double gap, Verification verification) =>
        gap < 1 || !verification.Verified || verification.Maximum.Exists(maximum => !maximum.Options.IsOfRates);

    private static Eff<ExitCode> Verify(
        Scenario scenario, string path, AllowedGap gap, int? threads, bool asJson, Terminal terminal) => EffMaybe(() =>
    {
        Fin<Verification> outcome;
        using (var line = new ProgressLine(terminal))
        {
            void Show(double share) => line.Show(() => $"{(int)(100 * share)}% of the proof read");
            outcome = ProofVerifier.Verify(scenario, path, threads, Show, terminal.Cancellation).Run();
        }

        if (outcome.IsFail && terminal.Cancellation.IsCancellationRequested)
        {
            terminal.Error.WriteLine("Interrupted: nothing was established.");
            return FinSucc(ExitCode.Interrupted);
        }

        if (gap.Case is double allowed && outcome.Exists(verification => !Fits(allowed, verification)))
            return FinFail<ExitCode>(BadGap(allowed.ToString(CultureInfo.InvariantCulture)));
        return outcome.Map(verification =>
        {
            foreach (var mistake in verification.Verified ? None : MistakenFile.At(path))
                terminal.Warn(mistake.Message);
            if (asJson)
                terminal.Print(Document(verification, gap));
            else
                terminal.Out.Write(VerificationReport.Text(verification, gap));
            var passes = verification.Verified && gap.ForAll(verification.IsWithin);
            return passes ? ExitCode.Success : ExitCode.Failure;
        });
    });

    private static Stored.Group Document(Verification verification, AllowedGap allowed) => Stored.Object(
        ("verified", verification.Verified),
        ("lowerBoundW", Stored.Maybe(verification.LowerBound, bound => bound)),
        ("upperBoundW", Stored.Maybe(verification.UpperBound, bound => bound)),
        ("gap", Stored.Maybe(verification.Gap, gap => gap)),
        ("selection", Stored.Maybe(verification.Selection, Document)),
        ("maximum", Stored.Maybe(verification.Maximum, Document)),
        ("withinGap", Stored.Maybe(allowed, gap => verification.IsWithin(gap))),
        ("failure", Stored.Maybe(verification.Failure, cause => cause)));

    private static Stored Document(VerifiedSelection one) => Stored.Object(
        ("active", Stored.Of(one.Active)), ("lowerBoundW", one.LowerBound), ("gap", Stored.Maybe(one.Gap, gap => gap)));

    private static Stored Document(VerifiedMaximum maximum) => Stored.Object(
        ("goal", maximum.Options.Goal.ToString().ToLowerInvariant()),
        ("active", Stored.Maybe(maximum.Options.Active, active => Stored.Of(active))),
        ("totalPowerW", Stored.Maybe(maximum.Options.TotalPower, limit => limit)),
        ("keepsTargets", Stored.Maybe(maximum.Options.IsOfRates ? Some(maximum.Options.KeepsTargets) : None, keeps => keeps)),
        ("downlinkWeights", Stored.Maybe(maximum.Options.IsOfRates ? Some(maximum.Options.DownlinkWeights) : None, weights => Stored.Of(weights))),
        ("uplinkWeights", Stored.Maybe(maximum.Options.IsOfRates ? Some(maximum.Options.UplinkWeights) : None, weights => Stored.Of(weights))),
        ("upperBound", maximum.UpperBound),
        ("value", Stored.Maybe(maximum.Value, value => value)),
        ("gap", Stored.Maybe(maximum.Gap, gap => gap)));
}
