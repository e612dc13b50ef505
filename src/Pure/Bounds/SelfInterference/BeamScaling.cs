using FdDas.Bounds.Perspective;
using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// Fits the strength of each of a cut's beams to one selection. The cut holds Σ_k 2 w_k − p_k, where w_k = ν_k σ_k with
/// σ_k linearised, and p_k = Σ_l s_l |x_kl|²/d_l. Multiplying each ν_k by 1 + u_k multiplies p_k and beam k's cost of
/// self-interference L_k by τ_k, with τ = N (1 + u)². N inverts the matrix that gives (ν/ν⁰)² from τ. With q = Nᵀp,
/// <code>power(s) ≥ cut(s) + Σ_k 2 u_k (w_k − q_k) − u_k² q_k + τ_k L_k     for any u ≥ −1.</code>
/// Its quantities are each w_k − q_k and then each q_k, in units of the slack. The default value leaves u at 0.
/// </summary>
internal readonly ref struct BeamScaling
{
    /// <summary>
    /// A stronger beam makes every further antenna look better. So the share of the best u that is taken starts where
    /// the slack is this much of the cost of self-interference, and grows as fast as that ratio.
    /// </summary>
    private const float LeastRatio = 0.4f;

    private const float MostShare = 0.8f;
    private const float LeastChange = -0.5f;
    private const float MostChange = 1;

    private readonly Workspace workspace;

    private BeamScaling(int beams, Workspace workspace)
    {
        Beams = beams;
        this.workspace = workspace;
    }

    /// <summary>How many beams it scales: all, or none.</summary>
    public int Beams { get; }

    public int Count => 2 * Beams;

    /// <summary>The default value if the cut has no beams, or if rounding could spoil N.</summary>
    [MethodImpl(Hot)]
    public static BeamScaling Of(ScaledProblem problem, DownlinkMultipliers downlink, Workspace workspace)
    {
        var users = problem.DownlinkUsers;
        for (var k = 0; k < users; k++)
        {
            for (var t = 0; t < users; t++)
            {
                var share = Times(1 / downlink.Nu[k], downlink.Z[(k * users) + t]).AbsSquared();
                workspace.Coupling[k, t] = t == k ? problem.DownlinkTarget[k] * share : -share;
                workspace.Inverse[k, t] = t == k ? 1 : 0;
            }

            if (!(workspace.Coupling[k, k] < Tolerances.Margin.MostCoupling))
                return default;
        }

        if (!workspace.Coupling.TryFactor(out var factors))
            return default;
        factors.Solve(workspace.Inverse);
        var shade = 1 - Tolerances.Margin.OfFloatSum(users);
        for (var k = 0; k < users; k++)
        {
            for (var t = 0; t < users; t++)
                workspace.Mixing[(k * users) + t] = (float)workspace.Inverse[k, t] * shade;
        }

        return new(users, workspace);
    }

    /// <summary>Writes its quantities, from the first.</summary>
    [MethodImpl(Hot)]
    public void FillTerms(
        ScaledProblem problem,
        CutMultipliers cut,
        RankedFlips flips,
        in LeakCentre centre,
        double slack,
        AffineTerms terms)
    {
        var size = 0.0;
        for (var k = 0; k < Beams; k++)
        {
            var beam = centre.Beam(k);
            for (var i = 0; i < beam.Re.Length; i++)
            {
                var inversePrice = centre.InversePrice.Vectors[i];
                var mayRadiate = Vector512.GreaterThan(inversePrice, Lanes.Zero);
                workspace.Savings[k][i] = mayRadiate & (beam.AbsSquared(i) / inversePrice);
            }

            size += SizeOfTerms(problem, cut, k, centre.InversePrice.Vectors) / slack;
        }

        var slope = workspace.Slope.Vectors;
        for (var k = 0; k < Beams; k++)
        {
            slope.Clear();
            for (var t = 0; t < Beams; t++)
                slope.AddScaled(workspace.Inverse[t, k], workspace.Savings[t]);
            terms.Set(Beams + k, flips, 0, slope, size);
            foreach (ref var entry in slope)
                entry = -entry;
            var constant = AddNoise(problem, cut, k, cut.Downlink.Nu[k] / slack, slope.Scalars());
            terms.Set(k, flips, constant, slope, size);
        }
    }

    /// <summary>
    /// Chooses u in sixteen selections, and fills its weights. Each beam's L_k is replaced by its τ_k.
    /// </summary>
    [MethodImpl(Inline)]
    public void FillWeights(
        ReadOnlySpan<Floats> quantities, Floats ratio, Span<Floats> weights, Span<Floats> leaksThenScales)
    {
        if (Beams == 0)
        {
            leaksThenScales.Fill(Floats.One);
            return;
        }

        var share = Clamp(ratio - Vector512.Create(LeastRatio), 0, MostShare);
        var squares = workspace.Squares[0][..Beams];
        for (var k = 0; k < squares.Length; k++)
        {
            var leak = leaksThenScales[k] * workspace.Mixing[(k * Beams) + k];
            var best = (quantities[k] + leak) / (quantities[Beams + k] - leak);
            var change = Clamp(share * best, LeastChange, MostChange);
            weights[k] = change + change;
            weights[Beams + k] = -change * change;
            squares[k] = (Floats.One + change) * (Floats.One + change);
        }

        for (var k = 0; k < squares.Length; k++)
        {
            var mixing = workspace.Mixing.AsSpan(k * Beams, squares.Length);
            var scale = Floats.Zero;
            for (var t = 0; t < squares.Length; t++)
                scale = Fma(Vector512.Create(mixing[t]), squares[t], scale);
            leaksThenScales[k] = scale;
        }
    }

    /// <summary>
    /// Adds the slopes of factor · σ_k, and returns its constant. With the cut's powers P_j and gains e_j,
    /// σ_k ≥ σ⁰ + Σ_j |g_jk|² P_j (1 − P_j e_j·s/γ_j)/(2σ⁰).
    /// </summary>
    [MethodImpl(Hot)]
    private static double AddNoise(ScaledProblem problem, CutMultipliers cut, int k, double factor, Span<double> slope)
    {
        var noise = NoiseAmplitude(problem, cut, k);
        var constant = factor * noise;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var power = cut.Uplink[j].Power;
            var gain = cut.Uplink[j].Gain;
            var heard = factor * problem.Cross(j, k) * power / (2 * noise);
            var perGain = heard * power / problem.UplinkTarget[j];
            constant += heard;
            for (var l = 0; l < gain.Length; l++)
                slope[l] -= perGain * gain[l];
        }

        return constant;
    }

    /// <summary>σ⁰.</summary>
    private static double NoiseAmplitude(ScaledProblem problem, CutMultipliers cut, int k)
    {
        var noise = 1.0;
        for (var j = 0; j < problem.UplinkUsers; j++)
            noise += problem.Cross(j, k) * cut.Uplink[j].Power;
        return Math.Sqrt(noise);
    }

    /// <summary>The size of the terms of w_k, and of those that h_k brings to every beam. They may cancel.</summary>
    [MethodImpl(Hot)]
    private static double SizeOfTerms(ScaledProblem problem, CutMultipliers cut, int k, Span<Lanes> inversePrices)
    {
        var users = problem.DownlinkUsers;
        var largestGain = 1.0;
        for (var j = 0; j < problem.UplinkUsers; j++)
            largestGain = Math.Max(largestGain, cut.Uplink[j].Power * cut.Uplink[j].GainSize / problem.UplinkTarget[j]);
        var size = cut.Downlink.Nu[k] * NoiseAmplitude(problem, cut, k) * largestGain;
        var strength = problem.Downlink[k].Inner(inversePrices, problem.Downlink[k]).Real;
        for (var t = 0; t < users; t++)
            size += cut.Downlink.Z[(k * users) + t].AbsSquared() * strength;
        return size;
    }

    internal sealed class Workspace(int beams, int antennas)
    {
        public readonly MMatrix Coupling = new(beams);

        /// <summary>N.</summary>
        public readonly Rows Inverse = new(beams, beams);

        /// <summary>N by rows, rounded down so far that no τ_k comes out too large.</summary>
        public readonly float[] Mixing = new float[beams * beams];
        public readonly Rows Savings = new(beams, antennas);
        public readonly Row Slope = new(antennas);
        public readonly Grid<Floats> Squares = new(1, beams);
    }
}
