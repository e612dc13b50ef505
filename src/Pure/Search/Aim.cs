using FdDas.Numerics;

namespace FdDas.Search;

/// <summary>What a search has to show.</summary>
/// <param name="Gap">The relative gap to close.</param>
/// <param name="Cutoff">Policies that cost more than this are of no interest; infinite if all are.</param>
internal readonly record struct Aim(double Gap, double Cutoff = double.PositiveInfinity)
{
    public static Aim Of(SolveOptions options) => new(options.Gap, options.Cutoff.IfNone(Watts.Unlimited).Value);

    /// <summary>A region whose bound is above this can be closed, beside a policy of this power.</summary>
    public double CutoffFor(double power) => Math.Min(Cutoff, power * (1 - (Tolerances.Searching.GapShare * Gap)));

    /// <summary>Why a search stopped that has left nothing open. An undecided selection may hold its bound down.</summary>
    public StopReason WhyClosed(double bound, double power) =>
        bound >= power * (1 - Math.Max(Gap, Tolerances.Searching.Settled)) ? StopReason.Completed
        : bound >= Cutoff ? StopReason.Cutoff
        : StopReason.NumericalTrouble;
}
