using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Perspective;

/// <summary>What a bound on a region rests on.</summary>
internal enum BoundReason
{
    /// <summary>It is the cut's least value in the region.</summary>
    LeastOfCut,

    /// <summary>Infeasible: the cut's least value is more than the caps allow anyone to spend.</summary>
    BeyondCaps,

    /// <summary>
    /// Infeasible: the priced constraints in the cut are by themselves positive throughout the region.
    /// </summary>
    ConstraintsFail,

    /// <summary>Infeasible: the number of antennas cannot be met, or an uplink user can never be heard.</summary>
    NotAdmitted,
}

/// <summary>A lower bound on the power of every selection of a region, infinite if none is feasible.</summary>
internal sealed record Bounded(double Bound, BoundReason Reason, RelaxationCut Cut)
{
    public static Bounded By(ScaledProblem problem, RelaxationCut cut, double least) =>
        least > problem.Ceiling ? Infeasible(BoundReason.BeyondCaps, cut) : new(least, BoundReason.LeastOfCut, cut);

    public static Bounded Infeasible(BoundReason reason, RelaxationCut cut) =>
        new(double.PositiveInfinity, reason, cut);

    /// <summary>The higher of the two; this one on a tie.</summary>
    public Bounded Or(Bounded other) => other.Bound > Bound ? other : this;
}

/// <summary>What relaxing a region found.</summary>
/// <param name="Proven">The best bound, with its cut.</param>
/// <param name="State">Where the steps ended.</param>
/// <param name="Objective">F there.</param>
/// <param name="Curvatures">Roughly the diagonal of F's Hessian there; empty if the bound passed the cutoff.</param>
/// <param name="Evaluations">How often F was evaluated.</param>
internal sealed record Relaxed(
    Bounded Proven, RelaxedState State, double Objective, ImmutableArray<double> Curvatures, int Evaluations);

/// <summary>Minimises the convex relaxation F over a region.</summary>
internal static class Relaxing
{
    /// <summary>
    /// With a tilt, the steps go towards the minimum of F + tilt·s. The bound is on the power all the same.
    /// </summary>
    [MethodImpl(Hot)]
    public static Relaxed Relax(
        ScaledProblem problem,
        Region region,
        RelaxedState start,
        Accuracy accuracy,
        Workspace workspace,
        ReadOnlySpan<double> tilt = default)
    {
        var circuits = RelaxationCut.OfCircuits(problem, region, start.Prices);
        if (!problem.SideConstraints.Admits(region) || !ConstraintRows.Exist(problem))
            return new(Bounded.Infeasible(BoundReason.NotAdmitted, circuits), start, double.PositiveInfinity, [], 0);
        var known = Bounded.By(problem, circuits, circuits.Power.LeastOn(region));
        var box = Box.Of(problem, region, workspace.Lower, workspace.Upper);
        return Descent.Run(problem, box, known, start, tilt, accuracy, workspace.Descent);
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Descent.Workspace Descent = new(problem);
        public readonly Row Lower = new(problem.Antennas);
        public readonly Row Upper = new(problem.Antennas);
    }
}
