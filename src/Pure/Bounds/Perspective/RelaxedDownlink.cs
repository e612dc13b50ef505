using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Prices;

namespace FdDas.Bounds.Perspective;

/// <summary>
/// The downlink at a fractional s, without self-interference, charged d_l |w_kl|²/s_l. For any matrix Z with
/// ν_k² = Γ_k |Z_kk|² − Σ_{t≠k} |Z_kt|² ≥ 0 and x_k = Σ_t Z_tk h_t, Cauchy–Schwarz on C1 gives
/// <code>priced downlink power ≥ 2 Σ_k ν_k σ_k − Σ_l s_l Σ_k |x_kl|²/d_l</code>
/// at every s and every noise σ_k². So the bound does not rest on convergence; Z only decides how tight it is.
/// The default value has no solution, and stands for Z = 0.
/// </summary>
internal readonly ref struct RelaxedDownlink
{
    /// <summary>
    /// Multipliers this far inside the dual's feasible set can be turned into a Z in spite of rounding.
    /// </summary>
    private const double Inside = 0.9;

    private readonly Workspace workspace;
    private readonly FixedPoint dual;

    private RelaxedDownlink(FixedPoint dual, Workspace workspace)
    {
        this.dual = dual;
        this.workspace = workspace;
    }

    public bool IsSolved => workspace is not null;

    /// <summary>α; empty without a solution.</summary>
    public ReadOnlySpan<double> Alpha => dual.Y;

    public ReadOnlySpan<double> Nu => workspace.Nu;

    /// <summary>Σ_k |x_kl|²/d_l, or a little more: what antenna l saves for each unit of s_l.</summary>
    public Row Saving => workspace.Saving;

    /// <summary>Finds the best Z at s and these noises σ_k², from a warm start that may be empty.</summary>
    [MethodImpl(Hot)]
    public static RelaxedDownlink At(
        ScaledProblem problem,
        scoped Span<Lanes> s,
        scoped ReadOnlySpan<double> inversePrices,
        ReadOnlySpan<double> noise,
        scoped ReadOnlySpan<double> start,
        Workspace workspace)
    {
        var ceiling = Tolerances.Relaxing.BeyondUse * problem.PowerScale;
        var dual = Iterate(problem, s, inversePrices, noise, start, ceiling, workspace);
        return dual.Outcome == FixedPointOutcome.Converged ? From(problem, dual, noise, workspace) : default;
    }

    /// <summary>
    /// Where <see cref="At"/> finds no solution, a Z whose bound at s passes the ceiling, or is as high as can be
    /// found. The uplink is silent. It has no curvature.
    /// </summary>
    public static RelaxedDownlink Diverging(
        ScaledProblem problem, scoped Span<Lanes> s, AntennaPrices prices, double ceiling, Workspace workspace)
    {
        var noise = Enumerable.Repeat(1.0, problem.DownlinkUsers).ToArray();
        var beyond = Math.Min(ceiling / Inside, double.MaxValue);
        var dual = Iterate(problem, s, prices.Inverse.AsSpan(), noise, [], beyond, workspace);
        var alpha = System.Array.ConvertAll(dual.Certified.ToArray(), value => Inside * value);
        var inverse = new Complex[alpha.Length * alpha.Length];
        new GramInverse(workspace.Gram, problem.Antennas).Invert(alpha, inverse);
        return From(problem, dual with { Y = alpha, Inverse = inverse }, noise, workspace);
    }

    /// <summary>Z_tk = √α_t T_tk √p_k, and ν.</summary>
    [MethodImpl(Hot)]
    public DownlinkMultipliers Multipliers()
    {
        var users = dual.Y.Length;
        var z = new Complex[users * users];
        for (var t = 0; t < users; t++)
        {
            for (var k = 0; k < users; k++)
                z[(t * users) + k] = Times(Math.Sqrt(dual.Y[t]) * Math.Sqrt(workspace.Powers[k]), dual.T(t, k));
        }

        return new(Frozen(z), Frozen(Nu.ToArray()));
    }

    /// <summary>Half the Hessian in s.</summary>
    public BeamCurvature Curvature(ScaledProblem problem) => BeamCurvature.Of(
        problem, dual, new(workspace.Paths, workspace.Directions, workspace.Powers), [], workspace.Curvature);

    /// <summary>Antenna l's share of the users' signal space, (ṼTṼᴴ)_ll.</summary>
    [MethodImpl(Inline)]
    public double Leverage(int l)
    {
        var sum = 0.0;
        for (var k = 0; k < dual.Y.Length; k++)
            sum += ConjugateTimes(workspace.Paths[k, l], workspace.Directions[k, l]).Real;
        return sum;
    }

    [MethodImpl(Hot)]
    private static FixedPoint Iterate(
        ScaledProblem problem,
        scoped Span<Lanes> s,
        scoped ReadOnlySpan<double> inversePrices,
        ReadOnlySpan<double> noise,
        scoped ReadOnlySpan<double> start,
        double ceiling,
        Workspace workspace)
    {
        var users = problem.DownlinkUsers;
        var weights = workspace.Weights.Vectors;
        var inverseRootPrice = workspace.InverseRootPrice.Vectors;
        inversePrices.CopyTo(workspace.Weights.Values);
        for (var i = 0; i < s.Length; i++)
        {
            inverseRootPrice[i] = Vector512.Sqrt(weights[i]);
            weights[i] *= s[i];
        }

        for (var k = 0; k < users; k++)
        {
            for (var t = 0; t <= k; t++)
                workspace.Gram[(k * users) + t] = problem.Downlink[k].Inner(weights, problem.Downlink[t]);
            workspace.Floor[k] = problem.DownlinkTarget[k] / workspace.Gram[(k * users) + k].Real;
        }

        var map = new InterferenceMap
        {
            DownlinkTargets = problem.DownlinkTarget.AsSpan(),
            Floor = workspace.Floor,
            UplinkCoupling = [],
            Noise = noise,
        };
        var inverse = new GramInverse(workspace.Gram, problem.Antennas);
        return DualFixedPoint.Solve(
            map, inverse, start, ceiling, Tolerances.Dual.Relaxed, problem.Deadline, workspace.FixedPoint);
    }

    /// <summary>
    /// Scales the columns of Z so that ν_k = α_k σ_k, as at the optimum, then computes ν from Z itself.
    /// </summary>
    [MethodImpl(Hot)]
    private static RelaxedDownlink From(
        ScaledProblem problem, FixedPoint dual, scoped ReadOnlySpan<double> noise, Workspace workspace)
    {
        var users = problem.DownlinkUsers;
        var powers = workspace.Powers;
        for (var k = 0; k < users; k++)
        {
            for (var t = 0; t < users; t++)
                workspace.PowerControl[k, t] = Coupling(problem, dual, k, t);
            powers[k] = dual.Y[k] * noise[k];
        }

        if (!workspace.PowerControl.TryFactor(out var factors))
            return default;
        factors.Solve(powers);
        for (var k = 0; k < users; k++)
        {
            var sum = -Tolerances.Margin.SumOverUsers * Coupling(problem, dual, k, k) * powers[k];
            for (var t = 0; t < users; t++)
                sum += Coupling(problem, dual, k, t) * powers[t];
            if (!(sum >= 0 && powers[k] >= 0 && double.IsFinite(sum)))
                return default;
            workspace.Nu[k] = Math.Sqrt(dual.Y[k]) * Math.Sqrt(sum);
        }

        FillSaving(problem, dual, workspace);
        return new(dual, workspace);
    }

    [MethodImpl(Inline)]
    private static double Coupling(ScaledProblem problem, in FixedPoint dual, int k, int t) =>
        dual.T(k, t).AbsSquared() * (t == k ? problem.DownlinkTarget[k] : -1);

    /// <summary>
    /// The terms of x_kl may cancel, and leave an error δ. As 2|x|δ ≤ ε|x|² + δ²/ε, where the cut's margin covers ε,
    /// adding δ²/ε keeps the saving from being too small.
    /// </summary>
    [MethodImpl(Hot)]
    private static void FillSaving(ScaledProblem problem, in FixedPoint dual, Workspace workspace)
    {
        var users = problem.DownlinkUsers;
        var error = Tolerances.Margin.OfSum(users);
        var allowance = users * error * error / Tolerances.Margin.SumOverAntennas;
        var saving = workspace.Saving.Vectors;
        saving.Clear();
        for (var t = 0; t < users; t++)
        {
            var path = workspace.Paths[t];
            path.SetScaled(Math.Sqrt(dual.Y[t]), workspace.InverseRootPrice.Vectors, problem.Downlink[t]);
            var weight = 0.0;
            for (var k = 0; k < users; k++)
                weight += dual.T(t, k).AbsSquared() * workspace.Powers[k];
            for (var i = 0; i < saving.Length; i++)
                saving[i] = Fma(All(allowance * weight), path.AbsSquared(i), saving[i]);
        }

        for (var k = 0; k < users; k++)
        {
            var direction = workspace.Directions[k];
            direction.Clear();
            for (var t = 0; t < users; t++)
                direction.AddScaled(dual.T(t, k), workspace.Paths[t]);
            for (var i = 0; i < saving.Length; i++)
                saving[i] = Fma(All(workspace.Powers[k]), direction.AbsSquared(i), saving[i]);
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly DualFixedPoint.Workspace FixedPoint = new(problem.DownlinkUsers);
        public readonly BeamCurvature.Workspace Curvature = new(problem, problem.DownlinkUsers, problem.Antennas);
        public readonly Row Weights = new(problem.Antennas);
        public readonly Row InverseRootPrice = new(problem.Antennas);
        public readonly Row Saving = new(problem.Antennas);
        public readonly ComplexRows Paths = new(problem.DownlinkUsers, problem.Antennas);
        public readonly ComplexRows Directions = new(problem.DownlinkUsers, problem.Antennas);
        public readonly MMatrix PowerControl = new(problem.DownlinkUsers);
        public readonly Complex[] Gram = new Complex[problem.DownlinkUsers * problem.DownlinkUsers];
        public readonly double[] Floor = new double[problem.DownlinkUsers];
        public readonly double[] Powers = new double[problem.DownlinkUsers];
        public readonly double[] Nu = new double[problem.DownlinkUsers];
    }
}
