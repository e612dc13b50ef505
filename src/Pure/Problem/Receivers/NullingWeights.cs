using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>How a receiver treats the other uplink users.</summary>
internal enum Nulling
{
    /// <summary>It hears none of them, as ZF.</summary>
    Exact,

    /// <summary>It weighs them against the noise, as MMSE.</summary>
    Regularised,
}

/// <summary>
/// The t that minimise ‖u_j + Σ_{r≠j} t_jr u_r‖²_S + Σ_{r≠j} |t_jr|²/P_r for each uplink user. ZF takes P_r = ∞, and
/// MMSE the least powers without self-interference. They only decide how tight <see cref="NullingGains"/> is.
/// </summary>
internal readonly ref struct NullingWeights
{
    private const int MostRounds = 20;

    private readonly ScaledProblem problem;
    private readonly Workspace workspace;

    private NullingWeights(ScaledProblem problem, Workspace workspace)
    {
        this.problem = problem;
        this.workspace = workspace;
    }

    /// <summary>Σ_j A_j T_jj, where T inverts the channels' Gram matrix. It bounds how errors in t grow.</summary>
    public double Conditioning
    {
        get
        {
            var sum = 0.0;
            for (var j = 0; j < Users; j++)
                sum += workspace.InverseNorms[j] > 0 ? Math.Abs(T(j, j).Real) : double.PositiveInfinity;
            return sum;
        }
    }

    private int Users => problem.UplinkUsers;

    /// <summary>t_jr, with t_jj = 1.</summary>
    public Complex this[int j, int r] =>
        r == j ? 1 : Times(Math.Sqrt(Strength(j)) * workspace.InverseNorms[r] / T(j, j).Real, T(r, j));

    [MethodImpl(Hot)]
    public static NullingWeights At(ScaledProblem problem, Nulling nulling, scoped Span<Lanes> s, Workspace workspace)
    {
        var weights = new NullingWeights(problem, workspace);
        weights.FillCosines(s);
        var isRegularised = nulling == Nulling.Regularised;
        workspace.Shares.AsSpan().Fill(isRegularised ? 1 : 0);
        weights.Invert();
        for (var round = 0; isRegularised && round < MostRounds && !problem.Deadline.HasPassed && weights.TryLowerShares(); round++)
            weights.Invert();
        return weights;
    }

    /// <summary>A_j.</summary>
    public double Strength(int j) => workspace.Strengths[j];

    /// <summary>T_jj for channels that are not normalised.</summary>
    public double InverseDiagonal(int j) => T(j, j).Real * Square(workspace.InverseNorms[j]);

    [MethodImpl(Inline)]
    private Complex T(int row, int column) => workspace.Inverse[(row * Users) + column];

    [MethodImpl(Hot)]
    private void FillCosines(Span<Lanes> s)
    {
        var inverseNorms = workspace.InverseNorms;
        for (var j = 0; j < Users; j++)
        {
            var strength = workspace.Strengths[j] = problem.Uplink[j].Inner(s, problem.Uplink[j]).Real;
            inverseNorms[j] = strength > Tolerances.Nulling.LeastStrength ? 1 / Math.Sqrt(strength) : 0;
            workspace.Cosines[(j * Users) + j] = 1;
            for (var r = 0; r < j; r++)
            {
                var cosine = Times(inverseNorms[j] * inverseNorms[r], problem.Uplink[j].Inner(s, problem.Uplink[r]));
                workspace.Cosines[(j * Users) + r] = cosine;
                workspace.Cosines[(r * Users) + j] = Complex.Conjugate(cosine);
            }
        }
    }

    /// <summary>With unit-norm channels, 1/P_r is user r's share E_r/A_r over γ_r.</summary>
    [MethodImpl(Hot)]
    private void Invert()
    {
        workspace.Cosines.CopyTo(workspace.Inverse, 0);
        for (var r = 0; r < Users; r++)
            workspace.Inverse[(r * Users) + r] += workspace.Shares[r] / problem.UplinkTarget[r];
        HermitianInverse.InPlace(workspace.Inverse, Users, Tolerances.Nulling.LeastPivot);
    }

    /// <summary>
    /// Power control for the present receivers. From above it converges quadratically; false once it has.
    /// </summary>
    [MethodImpl(Hot)]
    private bool TryLowerShares()
    {
        var shares = workspace.Shares;
        var next = workspace.NextShares;
        for (var j = 0; j < Users; j++)
        {
            var residual = 1 / T(j, j).Real;
            for (var r = 0; r < Users; r++)
            {
                var weight = T(r, j).AbsSquared() / Square(T(j, j).Real) / problem.UplinkTarget[r];
                workspace.PowerControl[j, r] = r == j ? 1 : -weight;
                residual -= weight * shares[r];
            }

            next[j] = Math.Max(0, residual);
        }

        if (!workspace.PowerControl.TryFactor(out var factors))
            return false;
        factors.Solve(next);
        var hasMoved = false;
        for (var j = 0; j < Users; j++)
        {
            if (!(next[j] > Tolerances.Nulling.LeastShare))
                return false;
            hasMoved |= next[j] < shares[j] * (1 - Tolerances.Nulling.Settled);
        }

        next.CopyTo(shares, 0);
        return hasMoved;
    }

    internal sealed class Workspace(int users)
    {
        public readonly double[] Strengths = new double[users];
        public readonly double[] InverseNorms = new double[users];
        public readonly double[] Shares = new double[users];
        public readonly double[] NextShares = new double[users];
        public readonly Complex[] Cosines = new Complex[users * users];
        public readonly Complex[] Inverse = new Complex[users * users];
        public readonly MMatrix PowerControl = new(users);
    }
}
