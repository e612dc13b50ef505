using FdDas.Numerics;
using FdDas.Problem;

namespace FdDas.OneSelection.Duality;

/// <summary>The beams of a fixed point, by users: beam k is √Powers_k · D^−½ · Directions_k.</summary>
/// <param name="Paths">Ṽ = D^−½ V Y^½.</param>
/// <param name="Directions">X = ṼT.</param>
/// <param name="Powers">p_k.</param>
internal readonly record struct BeamGeometry(ComplexRows Paths, ComplexRows Directions, double[] Powers)
{
    /// <summary>B_t: the share of each antenna's price that is due to user t's errors; null without errors.</summary>
    public Rows? ErrorShares { get; init; }
}

/// <summary>
/// Second derivatives of the least priced power with respect to relative changes ε of the prices, by perturbation of
/// the beams' stationarity condition. For antennas a and b,
/// <code>∂²/∂ε_a∂ε_b = 2·shared(a, b) − 2[a = b] Σ_k p_k |X_ak|²,
/// shared(a, b) = Re(Σ_k p_k conj(X_ak) X_bk · (XṼᴴ)_ab) − R_a·δ_b − R_b·δ_a,</code>
/// where the response δ_a is the relative change of y that ε_a causes, and R_a is its effect on the beams.
/// </summary>
internal readonly ref struct BeamCurvature
{
    private readonly ScaledProblem problem;
    private readonly BeamGeometry beams;
    private readonly Workspace workspace;

    private BeamCurvature(ScaledProblem problem, BeamGeometry beams, Workspace workspace)
    {
        this.problem = problem;
        this.beams = beams;
        this.workspace = workspace;
    }

    /// <summary>Uplink user j's price comes after the antennas', and makes up its share of I_j.</summary>
    [MethodImpl(Hot)]
    public static BeamCurvature Of(
        ScaledProblem problem,
        scoped in FixedPoint dual,
        BeamGeometry beams,
        scoped ReadOnlySpan<double> uplinkPriceShares,
        Workspace workspace)
    {
        var downlink = problem.DownlinkUsers;
        for (var t = 0; t < workspace.Users; t++)
        {
            workspace.Response[t].Clear();
            workspace.Effect[t].Clear();
            for (var k = 0; k < downlink; k++)
            {
                var projection = Projection(dual, t, k);
                workspace.Weights[(t * downlink) + k] = t == k ? -projection / problem.DownlinkTarget[k] : projection;
            }
        }

        for (var k = 0; k < downlink; k++)
        {
            var own = dual.T(k, k).Real;
            var scale = All(1 / (own * (1 - own)));
            var direction = beams.Directions[k];
            for (var i = 0; i < direction.Re.Length; i++)
                workspace.Response[k][i] = scale * direction.AbsSquared(i);
        }

        for (var j = 0; j < uplinkPriceShares.Length; j++)
            workspace.Response[downlink + j, problem.Antennas + j] = uplinkPriceShares[j];
        dual.Linearisation.Solve(workspace.Response);
        for (var t = 0; t < workspace.Users; t++)
            FillEffect(t, downlink, dual, beams, workspace);
        return new(problem, beams, workspace);
    }

    /// <summary>Sets a column to factor · shared(a, ·).</summary>
    [MethodImpl(Hot)]
    public void Fill(int a, double factor, Span<Lanes> column)
    {
        column.Clear();
        if (a < problem.Antennas)
        {
            var mix = workspace.Mix[0];
            var projection = workspace.Projection[0];
            mix.Clear();
            projection.Clear();
            for (var k = 0; k < problem.DownlinkUsers; k++)
            {
                var weight = Times(factor * beams.Powers[k], Complex.Conjugate(beams.Directions[k, a]));
                mix.AddScaled(weight, beams.Directions[k]);
            }

            for (var t = 0; t < workspace.Users; t++)
                projection.AddScaled(Complex.Conjugate(beams.Directions[t, a]), beams.Paths[t]);
            for (var i = 0; i < mix.Re.Length; i++)
                column[i] = Fma(mix.Re[i], projection.Re[i], mix.Im[i] * projection.Im[i]);
        }

        var known = column[..workspace.Response.Vectors];
        for (var t = 0; t < workspace.Users; t++)
        {
            known.AddScaled(-factor * workspace.Effect[t, a], workspace.Response[t]);
            known.AddScaled(-factor * workspace.Response[t, a], workspace.Effect[t]);
        }
    }

    /// <summary>(ṼᴴX)_tk = (1 − T)_tk.</summary>
    [MethodImpl(Inline)]
    private static Complex Projection(in FixedPoint dual, int t, int k) => (t == k ? 1 : 0) - dual.T(t, k);

    [MethodImpl(Hot)]
    private static void FillEffect(int t, int downlink, in FixedPoint dual, in BeamGeometry beams, Workspace workspace)
    {
        var mix = workspace.Mix[0];
        var direction = beams.Directions[t];
        var effect = workspace.Effect[t];
        var weights = workspace.Weights;
        mix.Clear();
        for (var k = 0; k < downlink; k++)
            mix.AddScaled(Times(beams.Powers[k], Complex.Conjugate(weights[(t * downlink) + k])), beams.Directions[k]);
        for (var i = 0; i < mix.Re.Length; i++)
            effect[i] = Fma(mix.Re[i], direction.Re[i], mix.Im[i] * direction.Im[i]);

        var throughErrors = workspace.ThroughErrors.AsSpan();
        throughErrors.Clear();
        if (beams.ErrorShares is { } shares)
            AddErrors(shares, t, downlink, beams, workspace);
        for (var r = 0; r < workspace.Users; r++)
        {
            var sum = Complex.Zero;
            for (var k = 0; k < downlink; k++)
            {
                var weight = Times(beams.Powers[k], Complex.Conjugate(weights[(t * downlink) + k]));
                sum += weight * weights[(r * downlink) + k];
            }

            effect.AddScaled((0.5 * (sum * Projection(dual, t, r)).Real) + throughErrors[r], workspace.Response[r]);
        }
    }

    /// <summary>
    /// With errors, a change of y_t also changes the prices by B_t. That adds A B_t to its effect C_t, where A is minus
    /// half the Hessian at fixed y, and B_r·(C_t + ½ A B_t) for each response r.
    /// </summary>
    [MethodImpl(Hot)]
    private static void AddErrors(in Rows shares, int t, int downlink, in BeamGeometry beams, Workspace workspace)
    {
        var moved = workspace.Mix[0];
        var bend = workspace.Projection[0].Re;
        bend.Clear();
        for (var k = 0; k < downlink; k++)
        {
            var direction = beams.Directions[k];
            moved.SetScaled(1, shares[t], direction);
            for (var r = 0; r < workspace.Users; r++)
                moved.AddScaled(-beams.Paths[r].Inner(shares[t], direction), beams.Directions[r]);
            for (var i = 0; i < bend.Length; i++)
                bend[i] = Fma(All(beams.Powers[k]), direction.ConjugateTimes(moved, i).Re, bend[i]);
        }

        var effect = workspace.Effect[t][..bend.Length];
        for (var r = 0; r < workspace.Users; r++)
            workspace.ThroughErrors[r] = Dot(shares[r], effect) + (0.5 * Dot(shares[r], bend));
        effect.AddScaled(1, bend);
    }

    /// <summary>For a fixed point of so many users, and so many prices.</summary>
    internal sealed class Workspace(ScaledProblem problem, int users, int prices)
    {
        public readonly int Users = users;
        public readonly Rows Response = new(users, prices);
        public readonly Rows Effect = new(users, prices);
        public readonly ComplexRows Mix = new(1, problem.Antennas);
        public readonly ComplexRows Projection = new(1, problem.Antennas);
        public readonly double[] ThroughErrors = new double[users];
        public readonly Complex[] Weights = new Complex[users * problem.DownlinkUsers];
    }
}
