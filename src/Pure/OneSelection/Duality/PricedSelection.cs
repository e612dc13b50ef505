using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Duality;

/// <summary>One selection as its receivers leave it: all that beams and powers depend on.</summary>
internal readonly ref struct SelectionChannels(UplinkGains gains, SignalPaths paths)
{
    public UplinkGains Gains { get; } = gains;

    public SignalPaths Paths { get; } = paths;
}

/// <summary>The dual at given prices and, if <see cref="HasPolicy"/>, the beams and powers that attain it.</summary>
internal readonly ref struct PricedSolution(
    FixedPoint dual, QrInverse inverse, bool hasPolicy, PricedSelection.Workspace workspace)
{
    public FixedPoint Dual { get; } = dual;

    public QrInverse Inverse { get; } = inverse;

    public bool HasPolicy { get; } = hasPolicy;

    /// <summary>The power of each antenna, then of each uplink user, then the load of each shared cap.</summary>
    public ReadOnlySpan<double> Usage => workspace.Usage.Values;

    /// <summary>The scale p_k of each beam, then each P_j.</summary>
    public ReadOnlySpan<double> Powers => workspace.Powers;

    /// <summary>What it was solved at: d_l with the shared caps' multipliers, then π_j.</summary>
    public ReadOnlySpan<double> Prices => workspace.Prices;

    /// <summary>w_k/√p_k, by rows.</summary>
    public ComplexRows Directions => workspace.Beams;

    /// <summary>Writes w_k.</summary>
    public void CopyBeam(int k, ComplexSpan beam) => beam.SetScaled(Math.Sqrt(workspace.Powers[k]), workspace.Beams[k]);

    /// <summary>The share of antenna l's price in D_ll, which errors add to.</summary>
    public double PriceShare(int l) =>
        double.IsFinite(Prices[l]) ? Prices[l] * Square(workspace.InverseRootPrice[l]) : 1;

    /// <summary>The second derivatives of the dual in the prices.</summary>
    [MethodImpl(Hot)]
    public BeamCurvature Curvature(ScaledProblem problem, scoped SignalPaths paths, BeamCurvature.Workspace room)
    {
        for (var t = 0; t < problem.Users; t++)
            workspace.ScaledPaths[t].SetScaled(Math.Sqrt(Dual.Y[t]), workspace.InverseRootPrice.Vectors, paths[t]);
        for (var t = problem.DownlinkUsers; t < problem.Users; t++)
        {
            Inverse.Direction(Dual, t, workspace.Directions[t]);
            workspace.PriceShares[t - problem.DownlinkUsers] = Dual.Y[t] > 0 ? workspace.Floor[t] / Dual.Y[t] : 0;
        }

        var beams = new BeamGeometry(workspace.ScaledPaths, workspace.Directions, workspace.Powers)
        {
            ErrorShares = paths.HasErrors ? Inverse.ErrorPrices(Dual.Y) : null,
        };
        return BeamCurvature.Of(problem, Dual, beams, workspace.PriceShares, room);
    }
}

/// <summary>One selection without caps, at given prices: minimises Σ d_l |w_kl|² + Σ π_j P_j under C1 and C2.</summary>
internal static class PricedSelection
{
    /// <summary>
    /// Prices are each antenna's own, infinite where it may not radiate; then π_j for each user; then the multiplier of
    /// each shared cap.
    /// </summary>
    [MethodImpl(Hot)]
    public static PricedSolution Solve(
        ScaledProblem problem,
        SelectionChannels channels,
        scoped ReadOnlySpan<double> prices,
        scoped ReadOnlySpan<double> start,
        double ceiling,
        Workspace workspace)
    {
        prices[..workspace.Prices.Length].CopyTo(workspace.Prices);
        problem.Caps.AddSurcharges(prices[workspace.Prices.Length..], workspace.Prices);
        workspace.Prices.AsSpan(0, problem.Antennas).CopyTo(workspace.InverseRootPrice.Values);
        foreach (ref var price in workspace.InverseRootPrice.Vectors)
            price = Vector512.GreaterThan(price, Lanes.Zero) & (Lanes.One / Vector512.Sqrt(price));

        var map = Map(problem, channels, prices[problem.Antennas..], workspace);
        var inverse = new QrInverse(channels.Paths, workspace.InverseRootPrice.Vectors, workspace.Qr);
        var dual = DualFixedPoint.Solve(
            map, inverse, start, ceiling, Tolerances.Dual.Exact, problem.Deadline, workspace.FixedPoint);
        if (dual.Outcome != FixedPointOutcome.Converged)
            return new(dual, inverse, hasPolicy: false, workspace);

        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            inverse.Direction(dual, k, workspace.Directions[k]);
            workspace.Beams[k].SetScaled(1, workspace.InverseRootPrice.Vectors, workspace.Directions[k]);
        }

        return new(dual, inverse, TryFindPowers(problem, channels, workspace), workspace);
    }

    [MethodImpl(Hot)]
    private static InterferenceMap Map(
        ScaledProblem problem,
        scoped SelectionChannels channels,
        scoped ReadOnlySpan<double> prices,
        Workspace workspace)
    {
        var downlink = problem.DownlinkUsers;
        for (var k = 0; k < downlink; k++)
        {
            workspace.ScaledPaths[k].SetScaled(1, workspace.InverseRootPrice.Vectors, channels.Paths[k]);
            workspace.Floor[k] = problem.DownlinkTarget[k] / workspace.ScaledPaths[k].NormSquared();
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var need = problem.UplinkTarget[j] / channels.Gains.AtBest(j, j);
            var coupling = workspace.Coupling.AsSpan(j * problem.Users, problem.Users);
            workspace.Floor[downlink + j] = need * prices[j];
            for (var k = 0; k < downlink; k++)
                coupling[k] = need * problem.Cross(j, k);
            for (var r = 0; r < problem.UplinkUsers; r++)
                coupling[downlink + r] = r == j ? 0 : need * channels.Gains.AtBest(r, j);
        }

        workspace.Noise.AsSpan().Fill(1);
        return new()
        {
            DownlinkTargets = problem.DownlinkTarget.AsSpan(),
            Floor = workspace.Floor,
            UplinkCoupling = workspace.Coupling,
            Noise = workspace.Noise,
        };
    }

    /// <summary>
    /// Meets C1 and C2 along the beams as they were computed, with every gain at its worst within rounding.
    /// So errors cost power, never feasibility, and a null that rests on the last digits is not believed.
    /// </summary>
    [MethodImpl(Hot)]
    private static bool TryFindPowers(ScaledProblem problem, SelectionChannels channels, Workspace workspace)
    {
        var downlink = problem.DownlinkUsers;
        var matrix = workspace.PowerControl;
        for (var k = 0; k < downlink; k++)
        {
            var beam = workspace.Beams[k];
            var sizes = workspace.BeamSizes.Vectors;
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] = beam.Size(i);
            for (var t = 0; t < problem.Users; t++)
            {
                var amplitude = Math.Sqrt(channels.Paths[t].Inner(beam).AbsSquared());
                var error = Tolerances.Margin.OfSum(problem.Antennas) * Dot(channels.Paths.Sizes(t), sizes);
                var worst = t == k ? Math.Max(0, amplitude - error) : amplitude + error;
                matrix[t, k] = t == k ? worst * worst / problem.DownlinkTarget[k] : -worst * worst;
            }

            if (!channels.Paths.HasErrors)
                continue;
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] = beam.AbsSquared(i) * (1 + Tolerances.Margin.SumOverAntennas);
            for (var t = 0; t < problem.Users; t++)
                matrix[t, k] -= Dot(channels.Paths.MostErrorNoise(t), sizes);
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            for (var t = 0; t < problem.Users; t++)
                matrix[t, downlink + j] = t < downlink
                    ? -problem.Cross(j, t)
                    : -channels.Gains.AtWorst(t - downlink, j);
            matrix[downlink + j, downlink + j] = channels.Gains.AtWorst(j, j) / problem.UplinkTarget[j];
        }

        if (!matrix.TryFactor(out var factors))
            return false;
        workspace.Powers.AsSpan().Fill(1);
        factors.Solve(workspace.Powers);
        SumUsage(problem, workspace);
        return System.Array.TrueForAll(workspace.Powers, power => double.IsFinite(power));
    }

    [MethodImpl(Hot)]
    private static void SumUsage(ScaledProblem problem, Workspace workspace)
    {
        var usage = workspace.Usage.Vectors;
        usage.Clear();
        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            var beam = workspace.Beams[k];
            for (var i = 0; i < beam.Re.Length; i++)
                usage[i] = Fma(All(workspace.Powers[k]), beam.AbsSquared(i), usage[i]);
        }

        workspace.Powers.AsSpan(problem.DownlinkUsers).CopyTo(workspace.Usage.Values[problem.Antennas..]);
        problem.Caps.SumLoads(workspace.Usage.Values, workspace.Usage.Values[workspace.Prices.Length..]);
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly DualFixedPoint.Workspace FixedPoint = new(problem.Users);
        public readonly QrInverse.Workspace Qr = new(problem);
        public readonly Row InverseRootPrice = new(problem.Antennas);
        public readonly Row BeamSizes = new(problem.Antennas);
        public readonly Row Usage = new(problem.Antennas + problem.UplinkUsers + problem.Caps.Shared.Length);
        public readonly ComplexRows ScaledPaths = new(problem.Users, problem.Antennas);
        public readonly ComplexRows Directions = new(problem.Users, problem.Antennas);
        public readonly ComplexRows Beams = new(problem.DownlinkUsers, problem.Antennas);
        public readonly MMatrix PowerControl = new(problem.Users);
        public readonly double[] Prices = new double[problem.Antennas + problem.UplinkUsers];
        public readonly double[] Floor = new double[problem.Users];
        public readonly double[] Noise = new double[problem.Users];
        public readonly double[] Coupling = new double[problem.UplinkUsers * problem.Users];
        public readonly double[] Powers = new double[problem.Users];
        public readonly double[] PriceShares = new double[problem.UplinkUsers];
    }
}
