using System.CommandLine;
using FdDas.Checking;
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
            Description = "A result, or any JSON, .mat or .npz file with active (or selection), beamformers and uplinkPowerW.",
        };
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the verdict as JSON." };
        var command = new Command("check", "Recompute the SINRs, power, residuals and dual certificate of a policy. Exits 1 if it fails.")
        {
            scenarioPath,
            resultPath,
            json,
        };
        return terminal.Handle(command, parsed =>
            from scenario in ScenarioFile.Read(parsed.GetRequiredValue(scenarioPath), terminal.Warn).MapFail(FileFaults.In(parsed.GetRequiredValue(scenarioPath)))
            from claims in ResultFile.ReadClaims(parsed.GetRequiredValue(resultPath), scenario).MapFail(FileFaults.In(parsed.GetRequiredValue(resultPath)))
            from evaluation in Evaluation.Of(scenario, claims.Policy).ToEff()
            let findings = ResultCheck.Of(scenario, claims, evaluation)
            select parsed.GetValue(json)
                ? PrintDocument(terminal, evaluation, findings)
                : Report(terminal.Out, scenario, claims.Policy, evaluation, findings));
    }

    private static bool Fails(Finding[] findings) => findings.Any(finding => finding.Verdict == Verdict.Fails);

    private static ExitCode PrintDocument(Terminal terminal, Evaluation evaluation, Finding[] findings)
    {
        var entries = findings.Select(finding =>
            Stored.Object(("verdict", finding.Verdict.ToString().ToLowerInvariant()), ("text", finding.Text)));
        terminal.Print(Stored.Object(
            ("passed", !Fails(findings)),
            ("totalPowerW", evaluation.Power.Total),
            ("downlinkSinrDb", Stored.Of(evaluation.DownlinkSinr.Select(sinr => sinr.Value))),
            ("uplinkSinrDb", Stored.Of(evaluation.UplinkSinr.Select(sinr => sinr.Value))),
            ("findings", new Stored.List([.. entries]))));
        return Fails(findings) ? ExitCode.Failure : ExitCode.Success;
    }

    /// <summary>A negative power has no SINR in dB.</summary>
    private static string Shown(Decibels sinr) => double.IsNaN(sinr.Value) ? "none" : Invariant($"{sinr.Value:F4}");

    private static ExitCode Report(TextWriter output, Scenario scenario, Policy policy, Evaluation evaluation, Finding[] findings)
    {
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

        output.WriteLine();
        foreach (var finding in findings)
            output.WriteLine($"{finding.Verdict switch { Verdict.Holds => "ok", Verdict.Fails => "FAIL", _ => "note" },-4}  {finding.Text}");
        var fails = Fails(findings);
        output.WriteLine(
            fails ? "\nThe check failed." : Invariant($"\nThe check passed: the policy meets every constraint to {Evaluation.Tolerance:0e0}."));
        return fails ? ExitCode.Failure : ExitCode.Success;
    }
}
