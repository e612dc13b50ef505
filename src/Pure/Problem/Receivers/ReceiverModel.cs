using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Receivers;

/// <summary>
/// All that the search knows of an uplink receiver: for one selection, for eight, at a fractional s, and in the bound
/// on self-interference. Each receiver has one subclass.
/// </summary>
internal abstract class ReceiverModel
{
    private static readonly ReceiverModel[] ByKind = [new MrcReceiver(), new ZfReceiver(), new MmseReceiver()];

    /// <summary>Whether it depends on the beams. It can then avoid their leak, and one selection is not convex.</summary>
    public virtual bool FollowsBeams => false;

    /// <summary>
    /// Whether it weighs antenna m by u_jm, whatever else is on. Bounds then know how much of each antenna's noise it
    /// hears; other receivers can shun a noisy antenna.
    /// </summary>
    public virtual bool IsMatched => false;

    [MethodImpl(Inline)]
    public static ReceiverModel Of(ScaledProblem problem) => ByKind[(int)problem.Receiver];

    /// <summary>Fills one selection's receivers and gains, and returns how far each entry may be off.</summary>
    public abstract double FillReceivers(ScaledProblem problem, Span<Lanes> mask, SelectionReceivers.Workspace workspace);

    /// <summary>Fills G_jr of eight selections, from the lower triangle of their C_jr = u_jᴴSu_r.</summary>
    public abstract void FillGains(
        ScaledProblem problem, Span<LaneComplex> overlaps, Lanes cancellation, Span<Lanes> gains, NullingBatch.Workspace workspace);

    /// <summary>What stands for 1/ψ_j beside the path a_j = HᴴSu_j, in eight selections.</summary>
    public abstract Lanes InversePathWeight(int j, Span<LaneComplex> overlaps, in BatchGains gains, Span<Lanes> psi);

    public abstract RelaxedGains GainsAt(ScaledProblem problem, scoped Span<Lanes> s, RelaxedGains.Workspace workspace);

    /// <summary>How many uplink users are sure to pay for the self-interference that they hear.</summary>
    public abstract int UsersWhoPayForLeaks(ScaledProblem problem);

    /// <summary>
    /// The squared leak along user j's path a_j that costs a watt, at the most in a region, where so many users'
    /// leaks are modelled and each user's watt has this cost.
    /// </summary>
    public abstract double LeakPerWatt(ScaledProblem problem, Region region, int j, int modelled, ImmutableArray<double> costs);

    /// <summary>|C_jr|²/(c_r γ_r) at its largest in a region, from |C_jr| ≤ Σ_m |u_jm| |u_rm|.</summary>
    [MethodImpl(Hot)]
    protected static double LargestOverlap(ScaledProblem problem, Region region, int j, int r, double cost)
    {
        var overlap = 0.0;
        for (var m = 0; m < problem.Antennas; m++)
        {
            if (region.Allows(m))
                overlap += Math.Sqrt(problem.Uplink[j, m].AbsSquared() * problem.Uplink[r, m].AbsSquared());
        }

        return overlap * overlap / (cost * problem.UplinkTarget[r]);
    }
}
