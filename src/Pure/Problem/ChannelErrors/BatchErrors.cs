using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Problem.ChannelErrors;

/// <summary>
/// Channel errors in a batch. They make each lane's prices d_l = c_D + ρ_l + Σ_t y_t b_tl follow its multipliers, so
/// its Gram matrix is summed afresh in each round. Errors at the antennas are counted only under MRC.
/// </summary>
internal readonly ref struct BatchErrors
{
    private const double Shade = 1 - Tolerances.Margin.ScreenTargets;

    private readonly ScaledProblem problem;
    private readonly ScaledErrors variances;
    private readonly Support support;
    private readonly Workspace workspace;

    /// <summary>The support's weights are s_l.</summary>
    public BatchErrors(ScaledProblem problem, ScaledErrors variances, Support support, Workspace workspace)
    {
        this.problem = problem;
        this.variances = variances;
        this.support = support;
        this.workspace = workspace;
    }

    private int NoisyReceivers => ReceiverModel.Of(problem).IsMatched ? problem.UplinkUsers : 0;

    /// <summary>
    /// Finds each receiver's weights |v_jm|², and adds the uplink channels' errors to its gains. Fills the multiplier
    /// λ_j = μ_j A_j/γ_j of each user's cap, and returns Σ λ_j Pmax_j.
    /// </summary>
    [MethodImpl(Hot)]
    public Lanes AddToUplink(in BatchGains gains, ErrorCharges? charges, Span<Lanes> lambda)
    {
        var antennas = support.Antennas;
        var sum = Lanes.Zero;
        lambda.Clear();
        for (var j = 0; j < NoisyReceivers; j++)
        {
            var weights = workspace.Weights[j];
            var perStrength = All(Shade) / gains[j, j];
            for (var i = 0; i < antennas.Length; i++)
                weights[i] = problem.Uplink[j, antennas[i]].AbsSquared() * support.Weights[i] * perStrength;
            if (charges?.Multipliers[j] is > 0 and var mu)
            {
                lambda[j] = Vector512.Abs(gains[j, j]) * (mu / problem.UplinkTarget[j]);
                sum += lambda[j] * (problem.UplinkCap[j] / Shade);
            }

            for (var r = 0; r < problem.UplinkUsers; r++)
            {
                var noise = Lanes.Zero;
                for (var i = 0; i < antennas.Length; i++)
                    noise = Fma(weights[i], All(variances.Uplink[r, antennas[i]]), noise);
                gains.Add(j, r, r == j ? -problem.UplinkTarget[j] * noise : noise);
            }
        }

        return sum;
    }

    /// <summary>Sums the leak paths and each b_jl, once for the batch.</summary>
    [MethodImpl(Hot)]
    public void FillPaths(in BatchReceivers receivers, in SelectionBatch batch)
    {
        var antennas = support.Antennas;
        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            var path = workspace.Paths[k];
            for (var i = 0; i < antennas.Length; i++)
                path[i] = LaneComplex.Of(problem.Downlink[k, antennas[i]]);
        }

        for (var j = 0; j < BatchReceivers.LeakPaths(problem); j++)
            workspace.Sizes[0][j] =
                receivers.LeakPath(j, batch, support, 1, workspace.Paths[problem.DownlinkUsers + j]);
        for (var j = 0; j < NoisyReceivers; j++)
        {
            var noise = workspace.Noise[j][..antennas.Length];
            noise.Clear();
            for (var m = 0; m < antennas.Length; m++)
            {
                var weight = workspace.Weights[j][m];
                var errors = variances.Leak[antennas[m]].Scalars();
                for (var i = 0; i < noise.Length; i++)
                    noise[i] = Fma(weight, All(errors[antennas[i]]), noise[i]);
            }
        }
    }

    /// <summary>Fills VᴴSD⁻¹V at these multipliers, and the squared size of each leak path's terms.</summary>
    [MethodImpl(Hot)]
    public void FillGram(ReadOnlySpan<double> rho, ReadOnlySpan<Lanes> y, Span<LaneComplex> gram, Span<Lanes> pathSizes)
    {
        var antennas = support.Antennas;
        var inverse = workspace.InversePrices[0][..antennas.Length];
        var largest = Lanes.Zero;
        for (var i = 0; i < inverse.Length; i++)
        {
            var l = antennas[i];
            var price = All(problem.Costs.Downlink + rho[l]);
            for (var k = 0; k < problem.DownlinkUsers; k++)
                price = Fma(y[k], All(Shade * variances.Downlink[k, l]), price);
            for (var j = 0; j < NoisyReceivers; j++)
                price = Fma(y[problem.DownlinkUsers + j], workspace.Noise[j][i], price);
            inverse[i] = problem.Caps.Antenna[l] > 0 ? support.Weights[i] / price : Lanes.Zero;
            largest = Vector512.Max(largest, inverse[i]);
        }

        var count = problem.DownlinkUsers + BatchReceivers.LeakPaths(problem);
        var priced = workspace.Priced[0][..antennas.Length];
        for (var t = 0; t < count; t++)
        {
            var path = workspace.Paths[t];
            for (var i = 0; i < priced.Length; i++)
                priced[i] = inverse[i] * path[i];
            for (var r = 0; r <= t; r++)
                gram[(t * count) + r] = LaneComplex.Inner(priced, workspace.Paths[r]);
            if (t >= problem.DownlinkUsers)
                pathSizes[t - problem.DownlinkUsers] = largest * workspace.Sizes[0][t - problem.DownlinkUsers];
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Grid<Lanes> Weights = new(problem.UplinkUsers, problem.Antennas);
        public readonly Grid<Lanes> Noise = new(problem.UplinkUsers, problem.Antennas);
        public readonly Grid<LaneComplex> Paths = new(problem.Users, problem.Antennas);
        public readonly Grid<LaneComplex> Priced = new(1, problem.Antennas);
        public readonly Grid<Lanes> InversePrices = new(1, problem.Antennas);
        public readonly Grid<Lanes> Sizes = new(1, problem.UplinkUsers);
    }
}
