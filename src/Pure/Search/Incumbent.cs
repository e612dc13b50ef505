using System.Collections.Immutable;
using FdDas.Beamforming;

namespace FdDas.Search;

/// <summary>The best feasible selection known, or none.</summary>
internal sealed record Incumbent(ImmutableArray<bool> Selection, double Power)
{
    public static Incumbent None { get; } = new([], double.PositiveInfinity);

    public bool Exists => double.IsFinite(Power);

    public Option<Watts> UpperBound => Exists ? new Watts(Power) : Option<Watts>.None;

    /// <summary>The cheaper of the two; this one on a tie.</summary>
    public Incumbent Or(Incumbent other) => other.Power < Power ? other : this;

    /// <summary>The selection's policy and certificate, beside a bound on the whole problem.</summary>
    public Solution Findings(ScaledProblem problem, double lowerBound) =>
        (Exists ? new DualitySolver(problem).Findings([.. Selection]) : new Solution()) with
        {
            LowerBound = new(lowerBound),
            StopReason = StopReason.Completed,
        };
}
