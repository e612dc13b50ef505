using FdDas.Numerics;

namespace FdDas.Goals;

/// <summary>The one place where a goal's value and status are decided.</summary>
internal static class GoalConclusion
{
    /// <summary>Checks the findings by the plain formulas. A contradiction is an internal error, never an answer.</summary>
    /// <param name="scenario">The network.</param>
    /// <param name="options">The goal.</param>
    /// <param name="findings">What the search reports.</param>
    /// <param name="limit">The limit that the search has reached, if any.</param>
    public static Fin<Maximum> Draw(Scenario scenario, GoalOptions options, GoalFindings findings, Option<StopReason> limit)
    {
        if (double.IsNaN(findings.UpperBound))
            return Error.New("the solver's upper bound is not a number");
        var draft = new Maximum(options)
        {
            Status = double.IsNegativeInfinity(findings.UpperBound) ? SolveStatus.Infeasible : SolveStatus.Unknown,
            UpperBound = findings.UpperBound,
            Work = findings.Work,
        };
        return findings.Policy.Match(policy => WithPolicy(scenario, draft, policy), () => draft).Map(maximum =>
            maximum.Status is SolveStatus.Optimal or SolveStatus.Infeasible ? maximum
            : limit.IsSome || findings.WhyOpen.Length == 0 ? maximum with { StopReason = limit.IfNone(StopReason.NumericalTrouble) }
            : maximum with { Notes = Array(findings.WhyOpen) });
    }

    /// <summary>The weighted rate, or that for each watt.</summary>
    public static double RateValue(Scenario scenario, GoalOptions options, Evaluation evaluation)
    {
        double[] rates = [.. evaluation.DownlinkRate, .. evaluation.UplinkRate];
        var sum = rates.Select((rate, t) => options.WeightOf(scenario, t) * rate).Sum();
        return options.Goal == Goal.Rate ? sum : GoalValues.PerWatt(sum, evaluation.Power.Total);
    }

    /// <summary>Whether a policy keeps the caps, the budget, the limit on its power, and the targets if those count.</summary>
    public static bool IsAllowed(GoalOptions options, Evaluation evaluation)
    {
        var residuals = options.IsOfRates && options.KeepsTargets
            ? evaluation.Residuals
            : evaluation.Residuals with { C1 = Arr<double>.Empty, C2 = Arr<double>.Empty };
        return residuals.Worst <= Evaluation.Tolerance
            && evaluation.Power.Total.Value <= options.PowerLimit * (1 + Evaluation.Tolerance);
    }

    private static Fin<Maximum> WithPolicy(Scenario scenario, Maximum draft, Policy policy)
    {
        if (Evaluation.Of(scenario, policy).ToOption().Case is not Evaluation whole)
            return Error.New("the solver's policy is malformed");
        var options = draft.Options;
        var (values, withoutSilent) = GoalValues.Of(scenario, policy, whole);
        var evaluation = options.Goal == Goal.Users ? withoutSilent : whole;
        if (!IsAllowed(options, evaluation))
            return Error.New("the solver's policy breaks a constraint");

        var value = options.Goal switch
        {
            Goal.Sinr => values.Margin.Value,
            Goal.Users => values.UsersServed,
            _ => RateValue(scenario, options, evaluation),
        };
        var slack = Tolerances.Searching.BoundAbovePolicy * (options.IsOfRates ? value : 10);
        if (!(draft.UpperBound >= value - slack))
            return Error.New(FormattableString.Invariant($"the solver's upper bound, {draft.UpperBound}, is below its own policy's {value}"));

        var maximum = draft with
        {
            Policy = policy,
            Value = value,
            UpperBound = Math.Max(value, draft.UpperBound),
            Values = values,
            Evaluation = evaluation,
        };
        return maximum with { Status = maximum.Gap.Exists(gap => gap <= options.GapOrDefault) ? SolveStatus.Optimal : SolveStatus.Feasible };
    }
}
