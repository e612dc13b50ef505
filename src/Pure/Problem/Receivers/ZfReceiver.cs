using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Receivers;

/// <summary>Zero forcing: each receiver nulls the other uplink users, but not self-interference.</summary>
internal sealed class ZfReceiver : ReceiverModel
{
    /// <summary>v_j is the part of S u_j that is orthogonal to the other users' channels.</summary>
    [MethodImpl(Hot)]
    public override double FillReceivers(ScaledProblem problem, Span<Lanes> mask, SelectionReceivers.Workspace workspace)
    {
        var gains = NullingGains.At(problem, Nulling.Exact, mask, workspace.Nulling);
        var uncertainty = double.MinNumber(1, gains.Uncertainty);
        var leftover = Square(Tolerances.Margin.OfSum(problem.Antennas));
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var own = gains.Residual(j).Inner(mask, gains.Residual(j)).Real;
            workspace.Receivers[j].SetScaled(own > 0 ? 1 / Math.Sqrt(own) : 0, mask, gains.Residual(j));
            for (var r = 0; r < problem.UplinkUsers; r++)
            {
                workspace.Least[j, r] = r == j ? own * Math.Max(0, 1 - (4 * uncertainty)) : 0;
                workspace.Most[j, r] = r == j ? gains.Gain(j) : leftover * gains.Strength(r);
            }
        }

        return uncertainty;
    }

    public override void FillGains(
        ScaledProblem problem, Span<LaneComplex> overlaps, Lanes cancellation, Span<Lanes> gains, NullingBatch.Workspace workspace) =>
        NullingBatch.FillGains(problem, Nulling.Exact, overlaps, cancellation, gains, workspace);

    /// <summary>
    /// ZF's leak paths are those of MRC times C⁻¹. In terms of MRC's paths, its Y⁻¹ is therefore
    /// C diag(1/(ψ_r E_r)) C, which is at most a diagonal matrix. This is that matrix's entry j.
    /// </summary>
    [MethodImpl(Hot)]
    public override Lanes InversePathWeight(int j, Span<LaneComplex> overlaps, in BatchGains gains, Span<Lanes> psi)
    {
        var users = psi.Length;
        var sum = Lanes.Zero;
        for (var r = 0; r < users; r++)
        {
            var rounding = Tolerances.Nulling.Overlap * overlaps[(j * users) + j].Re * overlaps[(r * users) + r].Re;
            var overlap = overlaps[(Math.Max(j, r) * users) + Math.Min(j, r)].AbsSquared() + rounding;
            sum += overlap / Vector512.MaxNative(psi[r] * gains[r, r], All(Tolerances.Dual.LeastMultiplier));
        }

        return users * sum;
    }

    public override RelaxedGains GainsAt(ScaledProblem problem, scoped Span<Lanes> s, RelaxedGains.Workspace workspace) =>
        new(NullingGains.At(problem, Nulling.Exact, s, workspace.Nulling));

    /// <summary>Each user's leak is a mixture of all their paths, so one whose watt is free spoils the bound.</summary>
    public override int UsersWhoPayForLeaks(ScaledProblem problem) =>
        problem.Costs.Uplink.AsSpan().Contains(0) ? 0 : problem.UplinkUsers;

    /// <summary>
    /// The leaks are C⁻¹ times MRC's, and user r's cost c_r γ_r each, so the bound needs C diag(1/(c γ)) C. That is at
    /// most its own diagonal times the number of users.
    /// </summary>
    public override double LeakPerWatt(ScaledProblem problem, Region region, int j, int modelled, ImmutableArray<double> costs)
    {
        var sum = 0.0;
        for (var r = 0; r < problem.UplinkUsers; r++)
            sum += LargestOverlap(problem, region, j, r, costs[r]);
        return modelled * sum;
    }
}
