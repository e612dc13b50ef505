using FdDas.Plots;
using static FdDas.Cli.Reports.ReportSections;

namespace FdDas.Cli.Reports;

/// <summary>A goal's answer as a person reads it.</summary>
internal static class MaximumReport
{
    public static string Of(Scenario scenario, Maximum maximum) => Join(
    [
        [$"Scenario: {scenario}", Aim(scenario, maximum.Options), GoalText.Headline(maximum), .. GoalText.Bound(maximum), .. maximum.Notes],
        .. (from policy in maximum.Policy
            from evaluation in maximum.Evaluation
            from values in maximum.Values
            select OfPolicy(scenario, policy, evaluation, values))
            .IfNone([]),
        [Effort(maximum.Options.Method, maximum.StopReason, maximum.SolveTime)],
    ]);

    /// <summary>What the bound is a bound of.</summary>
    private static string Aim(Scenario scenario, GoalOptions options)
    {
        var hasTightBudget = scenario.Antennas.MaxActive.Exists(most => most < scenario.Antennas.Count);
        var antennas = options.Active.IsSome ? "on the given antennas"
            : options.IsOfRates && !hasTightBudget ? "with every antenna on"
            : "on any selection of antennas";
        var targets = !options.IsOfRates ? "" : options.KeepsTargets ? ", with the users' targets" : ", without the users' targets";
        var limit = options.TotalPower.Match(most => $", within {most} in all", () => "");
        return $"Goal: {GoalText.Name(options)}, {antennas}{targets}{limit}";
    }

    private static IEnumerable<string>[] OfPolicy(Scenario scenario, Policy policy, Evaluation evaluation, GoalValues values) =>
    [
        Antennas(scenario, policy),
        Users(scenario, policy, evaluation).Zip(Served(scenario, values), (line, served) => $"{line}{served,8}"),
        Loads(evaluation),
        Power(evaluation.Power),
        Values(scenario, values),
    ];

    /// <summary>A further column for the table of users.</summary>
    private static string[] Served(Scenario scenario, GoalValues values)
    {
        static IEnumerable<string> Side(int users, Arr<int> served) =>
            Enumerable.Range(0, users).Select(user => served.Exists(one => one == user) ? "yes" : "no");
        return ["served", .. Side(scenario.Downlink.Users.Count, values.ServedDownlink), .. Side(scenario.Uplink.Users.Count, values.ServedUplink)];
    }
}
