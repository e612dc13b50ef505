using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Mmse;

/// <summary>All that a <see cref="CoupledBound"/> was computed from. Matrices go by rows, over the active antennas.</summary>
internal sealed record CoupledEvidence(
    double Bound, ImmutableArray<double> Rho, ImmutableArray<double> Lambda, ImmutableArray<double> Alpha, ImmutableArray<double> Powers)
    : SelectionEvidence
{
    public required ImmutableArray<Complex> Beams { get; init; }

    public required ImmutableArray<Complex> Receivers { get; init; }

    /// <summary>μ.</summary>
    public required ImmutableArray<Complex> Leaks { get; init; }

    /// <summary>t.</summary>
    public required double Share { get; init; }

    /// <summary>The w̃ near which Q is least.</summary>
    public required ImmutableArray<Complex> Trial { get; init; }
}

/// <summary>
/// A lower bound on one selection's power under any linear receivers, from any operating point. By duality the
/// receivers are the beams ṽ of a virtual downlink, so both sides obey <see cref="BeamCones"/>, and only the
/// <see cref="Coupling"/> between them is not convex. docs/receivers.md derives
/// <code>power ≥ circuits + 2 Σ α_k + Σ_j (2π_j + κ_j) P_j − Σ ρ_l Pmax_l − Σ λ_j Pmax_j + min Q,</code>
/// with κ_j = Σ_k α_k |g_jk|² and π_j = c_j + λ_j + κ_j. At a local optimum where Q is convex, it is that power.
/// </summary>
internal readonly ref struct CoupledBound(
    ScaledProblem problem, ReadOnlySpan<bool> selection, CoupledBound.Workspace workspace)
{
    /// <summary>Up to this ‖C‖ the multipliers of a local optimum are used whole.</summary>
    private const double MostCouplingAtOptimum = 0.998;

    /// <summary>Otherwise they shrink to this, since the minimum plunges as t‖C‖ nears 1.</summary>
    private const double MostCoupling = 0.95;

    private readonly ReadOnlySpan<bool> selection = selection;

    /// <summary>
    /// From a point that ignores self-interference. It need not be tight unless it passes the cutoff.
    /// </summary>
    public double FromQuiet(OperatingPoint point, double cutoff)
    {
        var anchor = AnchorAt(point);
        var mu = LeakMultipliers.AfterAvoiding(problem, selection, anchor, workspace.Multipliers);
        return Bound(point, anchor, mu, MostCoupling, cutoff);
    }

    public double FromOptimum(OperatingPoint point)
    {
        var anchor = AnchorAt(point);
        var mu = LeakMultipliers.AtOptimum(problem, selection, anchor, workspace.Multipliers);
        return Bound(point, anchor, mu, MostCouplingAtOptimum, double.PositiveInfinity);
    }

    [MethodImpl(Hot)]
    private Anchor AnchorAt(OperatingPoint point)
    {
        for (var l = 0; l < problem.Antennas; l++)
            workspace.InverseRootPrice[l] = 1 / Math.Sqrt(point.Prices[l]);
        for (var j = 0; j < problem.UplinkUsers; j++)
            workspace.Receivers[j].SetScaled(Math.Sqrt(point.Psi[j]), point.Receivers[j]);
        return new(point.Beams, workspace.Receivers, workspace.InverseRootPrice);
    }

    /// <summary>Zero where overflow, the deadline or a free and unlimited watt leaves no bound.</summary>
    [MethodImpl(Hot)]
    private double Bound(
        OperatingPoint point, in Anchor anchor, ReadOnlySpan<Complex> mu, double mostCoupling, double cutoff)
    {
        var positive = problem.Costs.Circuits(selection) + FillNoises(point);
        var charges = Charges(point);
        var constant = positive - charges - (Tolerances.Mmse.Rounding * (positive + charges));
        var coupling = new Coupling(problem, selection, anchor, mu, workspace.Coupling);
        if (problem.Deadline.HasPassed)
            return 0;
        var share = coupling.Norm <= mostCoupling ? 1 : MostCoupling / coupling.Norm;
        var quadratic = new CoupledQuadratic(coupling, share, Tangents(point, anchor), workspace.Quadratic);
        var bound = constant + quadratic.Least(cutoff - constant, Tolerances.Mmse.Bound * positive, problem.Deadline);
        if (!double.IsFinite(bound))
            return 0;
        if (!(bound <= workspace.Best?.Bound))
            workspace.Best = Evidence(point, anchor, mu, share, quadratic.Point, bound);
        return bound;
    }

    private CoupledEvidence Evidence(
        OperatingPoint point, in Anchor anchor, ReadOnlySpan<Complex> mu, double share, in ComplexRows trial, double bound)
    {
        var lambda = point.Prices[problem.Antennas..];
        for (var j = 0; j < lambda.Length; j++)
            lambda[j] -= problem.Costs.Uplink[j];
        return new(bound, [.. workspace.Rho], Frozen(lambda), [.. point.Alpha], [.. point.UplinkPowers])
        {
            Beams = OnActive(anchor.Beams, problem.DownlinkUsers),
            Receivers = OnActive(anchor.Receivers, problem.UplinkUsers),
            Leaks = [.. mu],
            Share = share,
            Trial = OnActive(trial, problem.DownlinkUsers),
        };
    }

    [MethodImpl(Hot)]
    private ImmutableArray<Complex> OnActive(in ComplexRows rows, int count)
    {
        var entries = new Complex[count * selection.Count(true)];
        for (int t = 0, next = 0; t < count; t++)
        {
            for (var l = 0; l < selection.Length; l++)
            {
                if (selection[l])
                    entries[next++] = rows[t, l];
            }
        }

        return Frozen(entries);
    }

    /// <summary>Fills 1 + Σ_j |g_jk|² P_j and π_j, and returns 2 Σ α_k + Σ_j (2π_j + κ_j) P_j.</summary>
    [MethodImpl(Hot)]
    private double FillNoises(OperatingPoint point)
    {
        var sum = 0.0;
        workspace.DownlinkNoise.AsSpan().Fill(1);
        foreach (var alpha in point.Alpha)
            sum += 2 * alpha;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var harm = 0.0;
            for (var k = 0; k < problem.DownlinkUsers; k++)
            {
                workspace.DownlinkNoise[k] += problem.Cross(j, k) * point.UplinkPowers[j];
                harm += point.Alpha[k] * problem.Cross(j, k);
            }

            workspace.UplinkNoise[j] = point.Prices[problem.Antennas + j] + harm;
            sum += ((2 * workspace.UplinkNoise[j]) + harm) * point.UplinkPowers[j];
        }

        return sum;
    }

    [MethodImpl(Hot)]
    private double Charges(OperatingPoint point)
    {
        var rho = workspace.Rho;
        for (var l = 0; l < rho.Length; l++)
            rho[l] = problem.DownlinkUsers > 0 && double.IsFinite(point.Prices[l]) ? point.Prices[l] - problem.Costs.Downlink : 0;
        var sum = problem.Caps.MostCharged(rho);
        for (var j = 0; j < problem.UplinkUsers; j++)
            sum += Costs.Charge(point.Prices[problem.Antennas + j] - problem.Costs.Uplink[j], problem.UplinkCap[j]);
        return sum;
    }

    [MethodImpl(Hot)]
    private LinearTerms Tangents(OperatingPoint point, in Anchor anchor)
    {
        var downlink = new BeamCones(problem.Downlink, problem.DownlinkTarget, problem.Errors?.Downlink);
        var uplink = new BeamCones(problem.Uplink, problem.UplinkTarget, problem.Errors?.Uplink);
        var scale = anchor.InverseRootPrice.Vectors;
        var mask = workspace.Mask.SetTo(selection);
        var room = workspace.Cones;
        var size = downlink.FillTangent(anchor.Beams, workspace.DownlinkNoise, point.Alpha, scale, workspace.X, room)
            + uplink.FillTangent(anchor.Receivers, workspace.UplinkNoise, point.UplinkPowers, mask, workspace.Y, room);
        return new(workspace.X, workspace.Y, size);
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly LeakMultipliers.Workspace Multipliers = new(problem);
        public readonly Coupling.Workspace Coupling = new(problem);
        public readonly CoupledQuadratic.Workspace Quadratic = new(problem);
        public readonly BeamCones.Workspace Cones = new(problem.Antennas);
        public readonly Row InverseRootPrice = new(problem.Antennas);
        public readonly Row Mask = new(problem.Antennas);
        public readonly ComplexRows Receivers = new(problem.UplinkUsers, problem.Antennas);
        public readonly ComplexRows X = new(problem.DownlinkUsers, problem.Antennas);
        public readonly ComplexRows Y = new(problem.UplinkUsers, problem.Antennas);
        public readonly double[] Rho = new double[problem.Antennas];
        public readonly double[] DownlinkNoise = new double[problem.DownlinkUsers];
        public readonly double[] UplinkNoise = new double[problem.UplinkUsers];

        /// <summary>The highest bound since this was last cleared.</summary>
        public CoupledEvidence? Best { get; set; }
    }
}
