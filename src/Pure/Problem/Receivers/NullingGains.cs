using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>
/// ZF or MMSE at any s, without self-interference. Let E_j = γ_j/P_j and ρ_j = u_j + Σ_{r≠j} t_jr u_r. For any t,
/// every feasible selection has
/// <code>
/// E_j ≤ Σ_l s_l |ρ_jl|²  under ZF,
/// E_j ≤ Σ_l s_l |ρ_jl|² + Σ_{r≠j} |t_jr|² E_r/γ_r  under any receiver.
/// </code>
/// Solved for E, these give rows e_j with P_j ≥ γ_j/(e_j·s). With the best t, the receiver is Sρ_j and that is exact.
/// </summary>
internal readonly ref struct NullingGains
{
    private readonly ScaledProblem problem;
    private readonly NullingWeights weights;
    private readonly Workspace workspace;

    private NullingGains(ScaledProblem problem, NullingWeights weights, Workspace workspace)
    {
        this.problem = problem;
        this.weights = weights;
        this.workspace = workspace;
    }

    /// <summary>How far Sρ_j, at unit norm, may be from the exact receiver.</summary>
    public double Uncertainty => Tolerances.Margin.OfGram(problem.Antennas, problem.UplinkUsers) * weights.Conditioning;

    [MethodImpl(Hot)]
    public static NullingGains At(ScaledProblem problem, Nulling nulling, scoped Span<Lanes> s, Workspace workspace)
    {
        var gains = new NullingGains(problem, NullingWeights.At(problem, nulling, s, workspace.Weights), workspace);
        for (var j = 0; j < problem.UplinkUsers; j++)
            gains.FillResidual(j);
        var isSolved = nulling == Nulling.Exact || gains.TrySolveForGains();
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            // Where rounding has spoilt t, t = 0 still gives a row.
            var tangent = gains.Tangent(j);
            var isUsable = workspace.IsUsable[j] = isSolved && double.IsFinite(Dot(tangent, s));
            for (var i = 0; !isUsable && i < tangent.Length; i++)
                tangent[i] = problem.Uplink[j].AbsSquared(i);
            workspace.Gains[j] = Dot(tangent, s) * (1 + Tolerances.Margin.SumOverAntennas);
        }

        return gains;
    }

    /// <summary>At least e_j·s.</summary>
    public double Gain(int j) => workspace.Gains[j];

    /// <summary>A_j.</summary>
    public double Strength(int j) => weights.Strength(j);

    /// <summary>e_j, which has no negative term.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Tangent(int j) => workspace.Tangents[j];

    /// <summary>ρ_j, on all antennas.</summary>
    [MethodImpl(Inline)]
    public ComplexSpan Residual(int j) => workspace.Residuals[j];

    /// <summary>The t_jr that e_j rests on.</summary>
    [MethodImpl(Hot)]
    public Rival[] Rivals(int j)
    {
        var rivals = new Rival[workspace.IsUsable[j] ? problem.UplinkUsers - 1 : 0];
        for (var i = 0; i < rivals.Length; i++)
        {
            var r = i < j ? i : i + 1;
            rivals[i] = new(r, weights[j, r], Share: 0);
        }

        return rivals;
    }

    /// <summary>Entry (a, a) of −∇²E_j, at fixed powers of the other users.</summary>
    [MethodImpl(Hot)]
    public double Curvature(int j, int a)
    {
        var own = workspace.Residuals[j, a].AbsSquared();
        var projection = -weights.InverseDiagonal(j) * own;
        for (var r = 0; r < problem.UplinkUsers; r++)
            projection +=
                weights.InverseDiagonal(r) * (workspace.Residuals[r, a] * Complex.Conjugate(problem.Uplink[r, a])).Real;
        return 2 * own * Math.Max(0, projection);
    }

    /// <summary>
    /// Adds price times column a of −∇²E_j. Entry b is 2 Re(conj(ρ_ja) Π_ab ρ_jb), where Π projects on the others.
    /// </summary>
    [MethodImpl(Hot)]
    public void AddCurvature(int j, int a, double price, Span<Lanes> column)
    {
        var residual = Residual(j);
        var own = workspace.Residuals[j, a];
        var mix = workspace.Mix[0];
        mix.SetScaled(-weights.InverseDiagonal(j) * own.AbsSquared(), residual);
        for (var r = 0; r < problem.UplinkUsers; r++)
        {
            var weight = Times(weights.InverseDiagonal(r), own * Complex.Conjugate(workspace.Residuals[r, a]));
            mix.AddScaled(weight, problem.Uplink[r]);
        }

        for (var i = 0; i < mix.Re.Length; i++)
            column[i] = Fma(All(2 * price), mix.ConjugateTimes(residual, i).Re, column[i]);
    }

    /// <summary>The terms of ρ_jl may cancel, so its size is raised by their rounding.</summary>
    [MethodImpl(Hot)]
    private void FillResidual(int j)
    {
        var residual = Residual(j);
        var row = Tangent(j);
        residual.Clear();
        row.Clear();
        for (var r = 0; r < problem.UplinkUsers; r++)
        {
            var weight = weights[j, r];
            residual.AddScaled(weight, problem.Uplink[r]);
            for (var i = 0; i < row.Length; i++)
                row[i] = Fma(All(SizeOf(weight)), problem.Uplink[r].Size(i), row[i]);
        }

        var rounding = All(Tolerances.Margin.OfSum(problem.UplinkUsers));
        for (var i = 0; i < row.Length; i++)
        {
            var size = Fma(rounding, row[i], Vector512.Sqrt(residual.AbsSquared(i)));
            row[i] = size * size;
        }
    }

    [MethodImpl(Hot)]
    private bool TrySolveForGains()
    {
        const double Raise = 1 + Tolerances.Margin.UplinkTargets;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            for (var r = 0; r < problem.UplinkUsers; r++)
                workspace.Coupling[j, r] = r == j ? 1 : -Raise * weights[j, r].AbsSquared() / problem.UplinkTarget[r];
        }

        if (!workspace.Coupling.TryFactor(out var factors))
            return false;
        factors.Solve(workspace.Tangents);
        return true;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly NullingWeights.Workspace Weights = new(problem.UplinkUsers);
        public readonly ComplexRows Residuals = new(problem.UplinkUsers, problem.Antennas);
        public readonly Rows Tangents = new(problem.UplinkUsers, problem.Antennas);
        public readonly double[] Gains = new double[problem.UplinkUsers];
        public readonly bool[] IsUsable = new bool[problem.UplinkUsers];
        public readonly MMatrix Coupling = new(problem.UplinkUsers);
        public readonly ComplexRows Mix = new(1, problem.Antennas);
    }
}
