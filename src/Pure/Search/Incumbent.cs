using FdDas.Numerics;
using FdDas.OneSelection;
using FdDas.OneSelection.Duality;
using FdDas.Problem;

namespace FdDas.Search;

/// <summary>The best feasible selection known, or none.</summary>
internal sealed record Incumbent(ImmutableArray<bool> Selection, double Power)
{
    public static Incumbent None { get; } = new([], double.PositiveInfinity);

    public bool Exists => double.IsFinite(Power);

    public Option<Watts> UpperBound => Exists ? new Watts(Power) : Option<Watts>.None;

    /// <summary>A region whose bound is above this can be closed within the gap.</summary>
    public double Cutoff(double gap) => Cutoff(Power, gap);

    /// <inheritdoc cref="Cutoff(double)"/>
    public static double Cutoff(double power, double gap) => power * (1 - (Tolerances.Searching.GapShare * gap));

    /// <summary>The gap whose cutoff lies this share below the power.</summary>
    public static double GapAt(double share) => share / Tolerances.Searching.GapShare;

    /// <summary>The cheaper of the two; this one on a tie.</summary>
    public Incumbent Or(Incumbent other) => other.Power < Power ? other : this;

    /// <inheritdoc cref="Or(Incumbent)"/>
    public Incumbent Or(ReadOnlySpan<bool> selection, SelectionVerdict verdict) =>
        verdict.Power < Power ? new(Frozen(selection.ToArray()), verdict.Power) : this;

    /// <summary>The selection's policy and certificate, beside a bound on the whole problem.</summary>
    public Findings Findings(ScaledProblem problem, double lowerBound, SearchWorkspace workspace) =>
        (Exists ? ExactSolver.Findings(problem, Selection.AsSpan(), workspace.Solver) : new Findings()) with
        {
            LowerBound = new(lowerBound),
            StopReason = StopReason.Completed,
        };
}
