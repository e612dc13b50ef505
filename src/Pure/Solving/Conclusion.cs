using FdDas.Numerics;
using FdDas.Selections;

namespace FdDas.Solving;

/// <summary>The one place where a status is decided. Methods supply a policy and a bound, never a status.</summary>
internal static class Conclusion
{
    /// <inheritdoc cref="Tolerances.Searching.BoundAbovePolicy"/>
    public const double BoundSlack = Tolerances.Searching.BoundAbovePolicy;

    /// <summary>Checks a method's findings by the plain formulas. A contradiction is an internal error, never an answer.</summary>
    public static Fin<Solution> Draw(Scenario scenario, SolveOptions options, Solution findings) =>
        double.IsNaN(findings.LowerBound.Value)
            ? Error.New("the solver's lower bound is not a number")
            : findings.Policy.Match(
                policy => Evaluation.Of(scenario, policy).Match(
                    evaluation => WithPolicy(findings with { Options = options }, evaluation, new Costs(scenario).CircuitRounding),
                    fault => Error.New($"the solver's policy is malformed: {fault.Message}")),
                () => findings with
                {
                    Options = options,
                    Status = double.IsPositiveInfinity(findings.LowerBound.Value) ? SolveStatus.Infeasible : SolveStatus.Unknown,
                });

    private static Fin<Solution> WithPolicy(Solution findings, Evaluation evaluation, double rounding)
    {
        var (power, bound) = (evaluation.Power.Total, findings.LowerBound);
        if (!evaluation.IsFeasible)
            return Error.New(FormattableString.Invariant($"the solver's policy breaks a constraint by {evaluation.Residuals.Worst:G3}"));
        if (bound.Value > (power.Value * (1 + BoundSlack)) + rounding)
            return Error.New($"the solver's lower bound, {bound}, is above its own policy's {power}");

        var solution = findings with { Evaluation = evaluation, LowerBound = new(Math.Clamp(bound.Value, 0, power.Value)) };
        return solution with { Status = solution.Gap.Exists(gap => gap <= findings.Options.Gap) ? SolveStatus.Optimal : SolveStatus.Feasible };
    }
}
