using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Receivers;

/// <summary>
/// Minimum mean square error. It follows the beams, so <c>MmseSolver</c> forms it. Every bound here leaves
/// self-interference out, since this receiver may avoid it for nothing.
/// </summary>
internal sealed class MmseReceiver : ReceiverModel
{
    public override bool FollowsBeams => true;

    public override double FillReceivers(ScaledProblem problem, Span<Lanes> mask, SelectionReceivers.Workspace workspace) =>
        throw new InvalidOperationException("MMSE receivers depend on the beams");

    public override void FillGains(
        ScaledProblem problem, Span<LaneComplex> overlaps, Lanes cancellation, Span<Lanes> gains, NullingBatch.Workspace workspace) =>
        NullingBatch.FillGains(problem, Nulling.Regularised, overlaps, cancellation, gains, workspace);

    public override Lanes InversePathWeight(int j, Span<LaneComplex> overlaps, in BatchGains gains, Span<Lanes> psi) =>
        All(double.PositiveInfinity);

    public override RelaxedGains GainsAt(ScaledProblem problem, scoped Span<Lanes> s, RelaxedGains.Workspace workspace) =>
        new(NullingGains.At(problem, Nulling.Regularised, s, workspace.Nulling));

    public override int UsersWhoPayForLeaks(ScaledProblem problem) => 0;

    public override double LeakPerWatt(ScaledProblem problem, Region region, int j, int modelled, ImmutableArray<double> costs) =>
        double.PositiveInfinity;
}
