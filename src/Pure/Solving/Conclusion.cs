using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Solving;

/// <summary>The one place where a status is decided. Methods supply a policy and a bound, never a status.</summary>
internal static class Conclusion
{
    /// <inheritdoc cref="Tolerances.Searching.BoundAbovePolicy"/>
    public const double BoundSlack = Tolerances.Searching.BoundAbovePolicy;

    /// <summary>Checks a method's findings by the plain formulas. A contradiction is an internal error, never an answer.</summary>
    public static Fin<Solution> Draw(Scenario scenario, SolveOptions options, Findings findings)
    {
        if (double.IsNaN(findings.LowerBound.Value))
            return Error.New("the solver's lower bound is not a number");
        var draft = Draft(options, findings);
        if (findings.Policy.Case is not Policy policy)
            return draft with { Status = findings.IsDecided ? SolveStatus.Infeasible : SolveStatus.Unknown };
        return Evaluation.Of(scenario, policy).Match(
            evaluation => WithPolicy(draft, evaluation, new Costs(scenario).CircuitRounding),
            fault => Error.New($"the solver's policy is malformed: {fault.Message}"));
    }

    private static Solution Draft(SolveOptions options, Findings findings) => new()
    {
        Options = options,
        Policy = findings.Policy,
        LowerBound = findings.LowerBound,
        Multipliers = findings.Multipliers,
        PowerBeforeSearch = findings.PowerBeforeSearch,
        EigenvalueRatios = findings.EigenvalueRatios,
        FractionalPoint = findings.FractionalPoint,
        Trace = findings.Trace,
        StopReason = findings.StopReason,
        Notes = findings.Notes,
        Work = findings.Work,
    };

    private static Fin<Solution> WithPolicy(Solution draft, Evaluation evaluation, double rounding)
    {
        var (power, bound) = (evaluation.Power.Total, draft.LowerBound);
        if (!evaluation.IsFeasible)
            return Error.New(FormattableString.Invariant($"the solver's policy breaks a constraint by {evaluation.Residuals.Worst:G3}"));
        if (bound.Value > (power.Value * (1 + BoundSlack)) + rounding)
            return Error.New($"the solver's lower bound, {bound}, is above its own policy's {power}");

        var solution = draft with { Evaluation = evaluation, LowerBound = new(Math.Clamp(bound.Value, 0, power.Value)) };
        return solution with { Status = solution.Gap.Exists(gap => gap <= draft.Options.Gap) ? SolveStatus.Optimal : SolveStatus.Feasible };
    }
}
