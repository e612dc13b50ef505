using FdDas.Numerics;
using FdDas.OneSelection;
using FdDas.Problem;

namespace FdDas.Search;

/// <summary>The best feasible selection known, or none.</summary>
internal sealed record Incumbent(ImmutableArray<bool> Selection, double Power)
{
    public static Incumbent None { get; } = new([], double.PositiveInfinity);

    public bool Exists => double.IsFinite(Power);

    public Option<Watts> UpperBound => Exists ? new Watts(Power) : Option<Watts>.None;

    /// <summary>Its policy and certificate. They are kept, since a search that is stopped has no time to solve again.</summary>
    private Findings Found { get; init; } = new();

    /// <summary>A selection with its best policy; none if it has no policy.</summary>
    public static Incumbent Of(ScaledProblem problem, ReadOnlySpan<bool> selection, ExactSolver.Workspace workspace) =>
        None.Or(problem, selection, ExactSolver.Answer(problem, selection, double.PositiveInfinity, workspace));

    /// <summary>
    /// From a user's policy: the best one on its antennas. Under MMSE that may be the policy itself, which then has to
    /// meet the constraints as closely as the solver's own.
    /// </summary>
    public static Incumbent Of(ScaledProblem problem, Policy policy, ExactSolver.Workspace workspace)
    {
        var selection = problem.Mask(policy.Active);
        var answer = ExactSolver.Answer(problem, selection, double.PositiveInfinity, workspace);
        var solved = None.Or(problem, selection, answer);
        var evaluation = Evaluation.Of(problem.Scenario, policy).ThrowIfFail();
        var power = evaluation.Power.Total.Value;
        var isBetter = power < solved.Power * (1 - Tolerances.Searching.Settled) && power >= answer.Verdict.LowerBound;
        return isBetter && evaluation.Residuals.Worst <= Tolerances.Dual.PolicyCaps
            ? new(Frozen(selection), power) { Found = new() { Policy = policy } }
            : solved;
    }

    /// <summary>The cheaper of the two; this one on a tie.</summary>
    public Incumbent Or(Incumbent other) => other.Power < Power ? other : this;

    /// <inheritdoc cref="Or(Incumbent)"/>
    public Incumbent Or(ScaledProblem problem, ReadOnlySpan<bool> selection, in ExactAnswer answer) =>
        answer.Verdict.Power < Power
            ? new(Frozen(selection.ToArray()), answer.Verdict.Power) { Found = answer.Findings(problem, selection) }
            : this;

    /// <summary>Its policy and certificate, beside a bound on the whole problem.</summary>
    public Findings Findings(double lowerBound) => Found with { LowerBound = new(lowerBound) };
}
