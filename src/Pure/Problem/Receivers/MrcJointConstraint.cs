using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>Where the term of uplink users j &gt; r is linearised.</summary>
/// <param name="Ratio">t = C_jr/√(A_j A_r).</param>
/// <param name="Balance">θ = √(A_r/A_j).</param>
internal readonly record struct JointPair(Complex Ratio, double Balance);

/// <summary>A tangent of the joint constraint, times its multiplier.</summary>
/// <param name="Weights">v, scaled by the root of the multiplier.</param>
/// <param name="Pairs">In the order (1, 0), (2, 0), (2, 1) and so on.</param>
internal sealed record JointMultipliers(ImmutableArray<double> Weights, ImmutableArray<JointPair> Pairs);

/// <summary>
/// A convex constraint on all uplink users together, where E_j sees one rival at a time. Divide each C2 by its P_j,
/// weight it, and use x + 1/x ≥ 2 on each pair: every feasible selection has vᵀMv ≥ 0 for all v ≥ 0, with
/// <code>M_jj = A_j − γ_j/Pmax_j,   M_jr = −√(γ_j γ_r) |C_jr|²/√(A_j A_r).</code>
/// vᵀMv is concave in s, and its tangent gives Tangent·s ≥ Least. The tightest v is M's Perron vector.
/// Rows and columns are scaled to average antennas.
/// </summary>
internal readonly ref struct MrcJointConstraint
{
    /// <summary>
    /// Keeps the eigenvector's share of the curvature finite where eigenvalues meet; in average antennas.
    /// </summary>
    private const double Softness = 0.05;

    private const int MostRounds = 12;
    private const int BendsPerPair = 3;

    private readonly ScaledProblem problem;
    private readonly Workspace workspace;

    private MrcJointConstraint(ScaledProblem problem, Workspace workspace)
    {
        this.problem = problem;
        this.workspace = workspace;
    }

    public Span<Lanes> Tangent => workspace.Tangent.Vectors;

    /// <summary>For each entry of the tangent, the sum of the sizes of its terms.</summary>
    public Span<Lanes> Sizes => workspace.Sizes.Vectors;

    /// <summary>Σ v_j² γ_j/Pmax_j.</summary>
    public double Least
    {
        get
        {
            var least = 0.0;
            for (var j = 0; j < Users; j++)
                least += Perron[j] * Perron[j] * problem.LeastGain(j) / problem.GainUnit(j);
            return least;
        }
    }

    private int Users => problem.UplinkUsers;

    private double[] Perron => workspace.Perron;

    /// <summary>With two users E_j is already exact, and with very many the pairs cost more than they give.</summary>
    public static bool Applies(ScaledProblem problem) =>
        ReceiverModel.Of(problem).IsMatched && problem.UplinkUsers is >= 3 and <= 24;

    [MethodImpl(Hot)]
    public static MrcJointConstraint At(ScaledProblem problem, scoped Span<Lanes> s, Workspace workspace)
    {
        var constraint = new MrcJointConstraint(problem, workspace);
        constraint.FillMatrix(s);
        var eigenvalue = constraint.FindPerronVector();
        constraint.FillTangent();
        constraint.FillResponses(eigenvalue);
        return constraint;
    }

    public JointMultipliers Times(double multiplier)
    {
        var weights = new double[Users];
        for (var j = 0; j < Users; j++)
            weights[j] = Perron[j] * Math.Sqrt(multiplier / problem.GainUnit(j));
        return new(Frozen(weights), [.. workspace.Pairs]);
    }

    /// <summary>Adds price times column a of minus the eigenvalue's Hessian.</summary>
    [MethodImpl(Hot)]
    public void AddCurvature(int a, double price, Span<Lanes> column)
    {
        for (var j = 0; j < Users; j++)
            column.AddScaled(2 * price * workspace.Pulls[j, a], workspace.Responses[j]);
        for (var row = 0; row < BendsPerPair * workspace.Pairs.Length; row++)
            column.AddScaled(price * workspace.Bends[row, a], workspace.Bends[row]);
    }

    [MethodImpl(Inline)]
    private double PairWeight(int j, int r) =>
        Math.Sqrt(problem.UplinkTarget[j] / problem.GainUnit(j))
        * Math.Sqrt(problem.UplinkTarget[r] / problem.GainUnit(r));

    [MethodImpl(Hot)]
    private void FillMatrix(Span<Lanes> s)
    {
        var strengths = workspace.Strengths;
        for (int j = 0, pair = 0; j < Users; j++)
        {
            var unit = problem.GainUnit(j);
            var strength = problem.Uplink[j].Inner(s, problem.Uplink[j]).Real;
            strengths[j] = Math.Max(strength, Tolerances.Relaxing.LeastStrength * unit);
            workspace.Matrix[j, j] = (strengths[j] - problem.LeastGain(j)) / unit;
            for (var r = 0; r < j; r++)
            {
                var overlap = problem.Uplink[j].Inner(s, problem.Uplink[r]);
                var mean = Math.Sqrt(strengths[j]) * Math.Sqrt(strengths[r]);
                workspace.Pairs[pair++] = new(overlap / mean, mean / strengths[j]);
                workspace.Matrix[j, r] = workspace.Matrix[r, j] = -PairWeight(j, r) * overlap.AbsSquared() / mean;
            }
        }
    }

    /// <summary>
    /// Noda's inverse iteration, which keeps v positive. Returns a lower estimate of the least eigenvalue.
    /// </summary>
    [MethodImpl(Hot)]
    private double FindPerronVector()
    {
        Perron.AsSpan().Fill(1 / Math.Sqrt(Users));
        var lowest = double.NegativeInfinity;
        for (var round = 0; round < MostRounds; round++)
        {
            var previous = lowest;
            lowest = LeastRatio();
            if (lowest - previous < Tolerances.Relaxing.Eigenvalue)
                break;
            if (!TryFactor(lowest - Tolerances.Relaxing.EigenvalueShift, out var shifted))
                break;
            shifted.Solve(Perron);
            var norm = 0.0;
            foreach (var entry in Perron)
                norm += entry * entry;
            foreach (ref var entry in Perron.AsSpan())
                entry /= Math.Sqrt(norm);
        }

        return lowest;
    }

    /// <summary>min_j (Mv)_j/v_j.</summary>
    [MethodImpl(Inline)]
    private double LeastRatio()
    {
        var least = double.PositiveInfinity;
        for (var j = 0; j < Users; j++)
        {
            var product = 0.0;
            for (var r = 0; r < Users; r++)
                product += workspace.Matrix[j, r] * Perron[r];
            least = Math.Min(least, product / Perron[j]);
        }

        return least;
    }

    private bool TryFactor(double shift, out MFactors factors)
    {
        for (var j = 0; j < Users; j++)
        {
            for (var r = 0; r < Users; r++)
                workspace.Shifted[j, r] = workspace.Matrix[j, r] - (j == r ? shift : 0);
        }

        return workspace.Shifted.TryFactor(out factors);
    }

    /// <summary>Pull j is the gradient of (Mv)_j, and the tangent is Σ v_j · pull j.</summary>
    [MethodImpl(Hot)]
    private void FillTangent()
    {
        var sizes = Sizes;
        sizes.Clear();
        for (var j = 0; j < Users; j++)
        {
            var pull = workspace.Pulls[j];
            for (var i = 0; i < pull.Length; i++)
                pull[i] = Perron[j] / problem.GainUnit(j) * problem.Uplink[j].AbsSquared(i);
            sizes.AddScaled(Perron[j], pull);
        }

        for (int j = 1, pair = 0; j < Users; j++)
        {
            for (var r = 0; r < j; r++)
                AddPair(j, r, pair++);
        }

        Tangent.Clear();
        for (var j = 0; j < Users; j++)
            Tangent.AddScaled(Perron[j], workspace.Pulls[j]);
    }

    /// <summary>With g = √(A_j A_r): |C|²/g ≥ 2 Re(conj(t) C) − |t|² g, and g ≤ (θ A_j + A_r/θ)/2.</summary>
    [MethodImpl(Hot)]
    private void AddPair(int j, int r, int pair)
    {
        var first = problem.Uplink[j];
        var second = problem.Uplink[r];
        var (t, balance) = workspace.Pairs[pair];
        var weight = PairWeight(j, r);
        var both = 2 * Perron[j] * Perron[r] * weight;
        var bend = Math.Sqrt(2 * both / (balance * workspace.Strengths[j]));
        for (var i = 0; i < first.Re.Length; i++)
        {
            var overlap = first.ConjugateTimes(second, i);
            var ofFirst = first.AbsSquared(i) * (balance / 2);
            var ofSecond = second.AbsSquared(i) * (0.5 / balance);
            var mean = ofFirst + ofSecond;
            var slope = weight * ((2 * overlap.Along(t)) - (t.AbsSquared() * mean));
            workspace.Pulls[j][i] -= Perron[r] * slope;
            workspace.Pulls[r][i] -= Perron[j] * slope;
            Sizes[i] += both * ((2 * SizeOf(t) * overlap.Size()) + (t.AbsSquared() * mean));
            workspace.Bends[BendsPerPair * pair][i] = bend * (overlap.Re - (t.Real * mean));
            workspace.Bends[(BendsPerPair * pair) + 1][i] = bend * (overlap.Im - (t.Imaginary * mean));
            workspace.Bends[(BendsPerPair * pair) + 2][i] = bend * Math.Sqrt(t.AbsSquared() / 2) * (ofFirst - ofSecond);
        }
    }

    /// <summary>How v turns as s moves: the pulls across v, through the shifted inverse of M.</summary>
    [MethodImpl(Hot)]
    private void FillResponses(double eigenvalue)
    {
        for (var j = 0; j < Users; j++)
        {
            workspace.Pulls[j].AddScaled(-Perron[j], Tangent);
            workspace.Pulls[j].CopyTo(workspace.Responses[j]);
        }

        if (TryFactor(eigenvalue - Softness, out var shifted))
            shifted.Solve(workspace.Responses);
    }

    internal sealed class Workspace(int users, int antennas)
    {
        public readonly double[] Strengths = new double[users];
        public readonly double[] Perron = new double[users];
        public readonly double[,] Matrix = new double[users, users];
        public readonly JointPair[] Pairs = new JointPair[users * (users - 1) / 2];
        public readonly MMatrix Shifted = new(users);
        public readonly Row Tangent = new(antennas);
        public readonly Row Sizes = new(antennas);
        public readonly Rows Pulls = new(users, antennas);
        public readonly Rows Responses = new(users, antennas);
        public readonly Rows Bends = new(BendsPerPair * users * (users - 1) / 2, antennas);
    }
}
