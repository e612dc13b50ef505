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
        var proofPath = new Argument<string>("PROOF") { Description = "A file from solve --method bnb --proof." };
        var gap = new System.CommandLine.Option<string>("--gap")
        {
            Description = "Also exit 1 unless the proof shows infeasibility, or a policy within this relative gap.",
            HelpName = "share",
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
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var gap) && gap is >= 0 and < 1
            ? Some(gap)
            : new InputError("--gap", $"must be at least 0 and below 1, such as 0.01 for 1%, but is '{text}'");
    }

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
        ("withinGap", Stored.Maybe(allowed, gap => verification.IsWithin(gap))),
        ("failure", Stored.Maybe(verification.Failure, cause => cause)));
}
