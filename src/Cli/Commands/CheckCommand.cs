using System.CommandLine;
using FdDas.Checking;
using FdDas.Cli.Reports;
using FdDas.Files;
using static System.FormattableString;

namespace FdDas.Cli;

/// <summary>fddas check: anyone's policy, judged by the plain formulas.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var scenarioPath = new Argument<string>("SCENARIO") { Description = "A scenario file." };
        var resultPath = new Argument<string>("RESULT")
        {
            Description = "A result, a maximum, or any JSON, .mat or .npz file with active (or selection), beamformers and uplinkPowerW.",
        };
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the verdict as JSON." };
        var noTargets = new System.CommandLine.Option<bool>("--no-targets") { Description = "Judge the caps and the budget, but not the users' targets." };
        var command = new Command("check", "Recompute the SINRs, power, rates, residuals and dual certificate of a policy. Exits 1 if it fails.")
        {
            scenarioPath,
            resultPath,
            noTargets,
            json,
        };
        return terminal.Handle(command, parsed =>
            from scenario in ScenarioFile.Read(parsed.GetRequiredValue(scenarioPath), terminal.Warn).MapFail(FileFaults.In(parsed.GetRequiredValue(scenarioPath)))
            from claims in ResultFile.ReadClaims(parsed.GetRequiredValue(resultPath), scenario).MapFail(FileFaults.In(parsed.GetRequiredValue(resultPath)))
            from judgement in Judgement.Of(scenario, claims, withTargets: !parsed.GetValue(noTargets)).ToEff()
            select parsed.GetValue(json) ? PrintDocument(terminal, judgement) : Report(terminal.Out, scenario, claims.Policy, judgement));
    }

    private static ExitCode CodeOf(Judgement judgement) => judgement.Passes ? ExitCode.Success : ExitCode.Failure;

    private static ExitCode PrintDocument(Terminal terminal, Judgement judgement)
    {
        var evaluation = judgement.Evaluation;
        var entries = judgement.Findings.Select(finding =>
            Stored.Object(("verdict", finding.Verdict.ToString().ToLowerInvariant()), ("text", finding.Text)));
        terminal.Print(Stored.Object(
        [
            ("passed", judgement.Passes),
            ("totalPowerW", evaluation.Power.Total),
            ("downlinkSinrDb", Stored.Of(evaluation.DownlinkSinr.Select(sinr => sinr.Value))),
            ("uplinkSinrDb", Stored.Of(evaluation.UplinkSinr.Select(sinr => sinr.Value))),
            .. MaximumDocument.ValueKeys(judgement.Values),
            ("findings", new Stored.List([.. entries])),
        ]));
        return CodeOf(judgement);
    }

    /// <summary>A negative power has no SINR in dB.</summary>
    private static string Shown(Decibels sinr) => double.IsNaN(sinr.Value) ? "none" : Invariant($"{sinr.Value:F4}");

    private static ExitCode Report(TextWriter output, Scenario scenario, Policy policy, Judgement judgement)
    {
        var evaluation = judgement.Evaluation;
        var power = evaluation.Power;
        output.WriteLine($"{power.Total} with {policy.Active.Count} of {scenario.Antennas.Count} antennas on");
        output.WriteLine($"  static {power.Static}, active antennas {power.ActiveAntennas}, idle antennas {power.IdleAntennas}");
        if (power.Sites.Value > 0)
            output.WriteLine($"  sites {power.Sites}");
        output.WriteLine($"  downlink amplifiers {power.DownlinkAmplifiers}, uplink amplifiers {power.UplinkAmplifiers}\n");
        output.WriteLine($"{"user",-12} {"target dB",10} {"SINR dB",10}");
        var users = scenario.Downlink.Users.Select((user, k) => ($"downlink {k}", user.MinSinr, evaluation.DownlinkSinr[k]))
            .Concat(scenario.Uplink.Users.Select((user, j) => ($"uplink {j}", user.MinSinr, evaluation.UplinkSinr[j])));
        foreach (var (name, target, sinr) in users)
            output.WriteLine(Invariant($"{name,-12} {target.Value,10:F4} {Shown(sinr),10}"));

        foreach (var line in ReportSections.Values(scenario, judgement.Values).Prepend(""))
            output.WriteLine(line);

        output.WriteLine();
        foreach (var finding in judgement.Findings)
            output.WriteLine($"{finding.Verdict switch { Verdict.Holds => "ok", Verdict.Fails => "FAIL", _ => "note" },-4}  {finding.Text}");
        var constraints = judgement.HasTargets ? "every constraint" : "every constraint but the targets";
        output.WriteLine(judgement.Passes
            ? Invariant($"\nThe check passed: the policy meets {constraints} to {Evaluation.Tolerance:0e0}.")
            : "\nThe check failed.");
        return CodeOf(judgement);
    }
}
