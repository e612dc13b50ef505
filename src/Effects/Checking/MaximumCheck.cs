using FdDas.Files;
using FdDas.Goals;
using static System.FormattableString;

namespace FdDas.Checking;

/// <summary>Judges what a maximum's file claims, under the goal, weights and limits that it names.</summary>
internal static class MaximumCheck
{
    public static Finding[] Of(Scenario scenario, ClaimedResult claims, ClaimedMaximum maximum, Evaluation evaluation, GoalValues values)
    {
        var options = maximum.Options;
        var value = options.Goal switch
        {
            Goal.Sinr => values.Margin.Value,
            Goal.Users => values.UsersServed,
            _ => GoalConclusion.RateValue(scenario, options, evaluation),
        };
        return
        [
            .. options.TotalPower.Map(limit => PowerLimit(limit, evaluation.Power.Total)),
            .. options.Active.Map(given => GivenAntennas(given, claims.Policy.Active)),
            Disagreement("value", options.Goal, maximum.Value, value).IfNone(
                new Finding(Verdict.Holds, $"value is what the policy achieves under the goal '{AnswerKeys.Name(options.Goal)}'.")),
            .. Disagreement("marginDb", Goal.Sinr, maximum.MarginDb, values.Margin.Value),
            .. Disagreement("usersServed", Goal.Users, maximum.UsersServed, values.UsersServed),
            .. Disagreement("sumRate", Goal.Rate, maximum.SumRate, values.Rate),
            .. Disagreement("efficiency", Goal.Efficiency, maximum.Efficiency, values.Efficiency),
            .. Served("servedDownlink", maximum.ServedDownlink, values.ServedDownlink),
            .. Served("servedUplink", maximum.ServedUplink, values.ServedUplink),
            .. Bound(claims.Status, maximum, value),
        ];
    }

    private static Finding PowerLimit(Watts limit, Watts total) => new(
        total.Value <= limit.Value * (1 + Evaluation.Tolerance) ? Verdict.Holds : Verdict.Fails,
        $"Total power: {total}, with a limit of {limit}.");

    private static Finding GivenAntennas(Arr<int> given, Arr<int> active) => given.ToHashSet().SetEquals(active)
        ? new(Verdict.Holds, "The active antennas are those of options.active.")
        : new(Verdict.Fails, "The active antennas are not those of options.active.");

    private static Option<Finding> Disagreement(string key, Goal goal, Option<double> claimed, double actual) =>
        from said in claimed
        where !MaximumReader.Agrees(goal, said, actual)
        select new Finding(Verdict.Fails, Invariant($"{key} says {said:G9}, but the policy achieves {actual:G9}."));

    private static Option<Finding> Served(string key, Option<Arr<int>> claimed, Arr<int> actual) =>
        from said in claimed
        where !said.Order().SequenceEqual(actual)
        select new Finding(Verdict.Fails, $"{key} is not the list of users who reach their targets, which is [{string.Join(", ", actual.ToArray())}].");

    private static IEnumerable<Finding> Bound(Option<SolveStatus> status, ClaimedMaximum claimed, double value)
    {
        var (options, bound) = (claimed.Options, claimed.UpperBound);
        yield return bound >= value || MaximumReader.Agrees(options.Goal, bound, value)
            ? new(Verdict.Holds, "upperBound is not below the policy's value.")
            : new(Verdict.Fails, Invariant($"upperBound says {bound:G9}, but this policy achieves {value:G9}."));

        var gap = new Maximum(options) { Value = value, UpperBound = bound }.Gap.IfNone(double.NaN);
        if (claimed.Gap.Exists(said => said < gap - Evaluation.Tolerance))
            yield return new(Verdict.Fails, Invariant($"gap is less than the {gap:G6} that upperBound leaves."));
        if (status.Exists(said => said == SolveStatus.Optimal) && !(gap <= options.GapOrDefault + Evaluation.Tolerance))
            yield return new(Verdict.Fails, Invariant($"status says optimal, but upperBound leaves a gap above {options.GapOrDefault}."));
        if (status.Exists(said => said == SolveStatus.Infeasible))
            yield return new(Verdict.Fails, "status says infeasible, but the file holds a policy.");
        yield return new(Verdict.Note, "Not checked: the search behind upperBound and status.");
    }
}
