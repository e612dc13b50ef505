using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Receivers;

/// <summary>Maximum-ratio combining, the paper's receiver.</summary>
internal sealed class MrcReceiver : ReceiverModel
{
    public override bool IsMatched => true;

    /// <summary>v_j = S u_j/‖S u_j‖.</summary>
    [MethodImpl(Hot)]
    public override double FillReceivers(ScaledProblem problem, Span<Lanes> mask, SelectionReceivers.Workspace workspace)
    {
        var least = workspace.Least;
        var most = workspace.Most;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            most[j, j] = least[j, j] = problem.Uplink[j].Inner(mask, problem.Uplink[j]).Real;
            workspace.Receivers[j].SetScaled(1 / Math.Sqrt(least[j, j]), mask, problem.Uplink[j]);
            for (var r = 0; r < j; r++)
            {
                // Gains go through the cosine of the channels' angle, so that no product of two of them underflows.
                var overlap = problem.Uplink[j].Inner(mask, problem.Uplink[r]);
                var norms = Math.Sqrt(least[j, j]) * Math.Sqrt(least[r, r]);
                var cosine = Math.Sqrt(Times(1 / norms, overlap).AbsSquared());
                var error = Tolerances.Margin.OfSum(problem.Antennas);
                var low = Math.Max(0, cosine - error);
                var high = cosine + error;
                least[j, r] = low * low * least[r, r];
                least[r, j] = low * low * least[j, j];
                most[j, r] = high * high * least[r, r];
                most[r, j] = high * high * least[j, j];
            }
        }

        return 0;
    }

    /// <summary>G_jj = A_j and G_jr = |C_jr|²/A_j, with A_j = C_jj.</summary>
    [MethodImpl(HotAtFirstCall)]
    public override void FillGains(
        ScaledProblem problem, Span<LaneComplex> overlaps, Lanes cancellation, Span<Lanes> gains, NullingBatch.Workspace workspace)
    {
        var users = problem.UplinkUsers;

        // C_jr is off by at most rounding · cancellation · √(A_j A_r).
        var error = Tolerances.Margin.OfSum(2 * problem.Antennas) * cancellation;
        var allowance = error * error * (1 / Tolerances.Margin.ScreenOverlap);
        for (var j = 0; j < users; j++)
        {
            var own = overlaps[(j * users) + j].Re;
            var inverseRoot = Lanes.One / Vector512.Sqrt(own);
            for (var r = 0; r < users; r++)
            {
                var heard = (inverseRoot * overlaps[(Math.Max(j, r) * users) + Math.Min(j, r)]).AbsSquared();
                var margin = allowance * overlaps[(r * users) + r].Re;
                var shaded = (heard * (1 - Tolerances.Margin.ScreenOverlap)) - margin;
                gains[(j * users) + r] = r == j ? own : Vector512.MaxNative(shaded, Lanes.Zero);
            }
        }
    }

    [MethodImpl(Hot)]
    public override Lanes InversePathWeight(int j, Span<LaneComplex> overlaps, in BatchGains gains, Span<Lanes> psi) =>
        overlaps[(j * psi.Length) + j].Re / Vector512.MaxNative(psi[j], All(Tolerances.Dual.LeastMultiplier));

    public override RelaxedGains GainsAt(ScaledProblem problem, scoped Span<Lanes> s, RelaxedGains.Workspace workspace) =>
        new(MrcGains.At(problem, s, workspace.Mrc));

    public override int UsersWhoPayForLeaks(ScaledProblem problem) =>
        problem.UplinkUsers - problem.Costs.Uplink.AsSpan().Count(0);

    /// <summary>A_j²/(c_j γ_j).</summary>
    public override double LeakPerWatt(ScaledProblem problem, Region region, int j, int modelled, ImmutableArray<double> costs) =>
        LargestOverlap(problem, region, j, j, costs[j]);
}
