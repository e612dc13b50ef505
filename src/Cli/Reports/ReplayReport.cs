using FdDas.Experiments;
using FdDas.Running;
using FdDas.Studies;
using static System.FormattableString;

namespace FdDas.Cli.Reports;

/// <summary>What fddas sweep --replay prints: the command that repeats a row of a study file on its written scenario.</summary>
internal static class ReplayReport
{
    public static string Of(Study study, int row, string path)
    {
        var scheme = study.SchemeOf(row);
        if (scheme.Outside is not null)
            return $"Wrote the scenario of row {row} ({scheme.Name}). Its answer has the stem {DropName.Of(study, (row - 1) / study.Schemes.Count)}.";
        var command = study.Goal is { } goal
            ? $"maximise {SlurmScripts.Quote(path)} {MaximiseArguments(goal, scheme.Call!)}"
            : $"solve {SlurmScripts.Quote(path)} {SolveArguments(scheme.Options!)}";
        return $"Wrote the scenario of row {row} ({scheme.Name}). {Advice(study.Goal, scheme)}\nfddas {command}";
    }

    private static string Advice(GoalOptions? goal, Scheme scheme) => (scheme.Rivals.FirstOrDefault(), goal) switch
    {
        (SiteDivision, _) => "It has the row's assignment of sites, and this solves that assignment alone:",
        (TimeDivision, { IsOfRates: true }) => "It holds both slots, so this gives twice the row's value:",
        (TimeDivision, { Goal: Goal.Sinr }) => "It holds both slots, so this gives the margin within a slot, which is not the row's:",
        _ => "Solve it as the study did:",
    };

    private static string SolveArguments(SolveOptions options) => string.Concat(
        $"--method {options.Method.ToString().ToLowerInvariant()}",
        options.Method == Method.Fixed ? " --active all" : "",
        options.NodeLimit.Match(limit => $" --node-limit {limit}", ""),
        options.IterationLimit.Match(limit => $" --iteration-limit {limit}", ""),
        options.Gap == SolveOptions.Default.Gap ? "" : $" --gap {options.Gap}");

    private static string MaximiseArguments(GoalOptions goal, SolverCall call) => string.Concat(
        $"--goal {goal.Goal.ToString().ToLowerInvariant()}",
        call.GoalMethod == GoalMethod.Wmmse ? " --method wmmse" : "",
        call.Options.Method == Method.Fixed ? " --active all" : "",
        goal.TotalPower.Match(limit => Invariant($" --total-power-w {limit.Value}"), ""),
        goal.KeepsTargets ? "" : " --no-targets",
        Weights("--dl-weights", goal.DownlinkWeights),
        Weights("--ul-weights", goal.UplinkWeights),
        goal.NodeLimit.Match(limit => $" --node-limit {limit}", ""),
        goal.Gap.Match(gap => Invariant($" --gap {gap}"), ""));

    private static string Weights(string option, Arr<double> weights) =>
        weights.IsEmpty ? "" : $" {option} {string.Join(',', weights.AsEnumerable().Select(weight => Invariant($"{weight}")))}";
}
