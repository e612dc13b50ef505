using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Batch;

/// <summary>Uplink power control in eight selections: the factors of the matrix with G_jj/γ_j and −G_jr.</summary>
internal readonly ref struct BatchUplink
{
    private const int PowerControlRounds = 12;

    /// <summary>In <see cref="Shortfall"/>, a user may spend this multiple of what it would need alone.</summary>
    private const double MostRaise = 10;

    private const double MostShortfall = 100;

    private readonly ScaledProblem problem;
    private readonly Workspace workspace;

    private BatchUplink(ScaledProblem problem, Lanes fails, Workspace workspace)
    {
        this.problem = problem;
        this.workspace = workspace;
        Fails = fails;
    }

    /// <summary>
    /// A mask of the lanes whose uplink cannot be served within its caps, even with a silent downlink.
    /// </summary>
    public Lanes Fails { get; }

    [MethodImpl(HotAtFirstCall)]
    public static BatchUplink Of(ScaledProblem problem, scoped in BatchGains gains, Workspace workspace)
    {
        var users = problem.UplinkUsers;
        var factors = workspace.Factors;
        for (var j = 0; j < users; j++)
        {
            for (var r = 0; r < users; r++)
                factors[j][r] = -gains[j, r];
            factors[j][j] = gains[j, j] * ((1 + Tolerances.Margin.ScreenTargets) / problem.UplinkTarget[j]);
        }

        var fails = Lanes.Zero;
        var power = workspace.Powers[0];
        power.Fill(Lanes.One);
        for (var k = 0; k < users; k++)
        {
            fails |= Vector512.LessThanOrEqual(gains[k, k], Lanes.Zero);
            fails |= Vector512.LessThanOrEqual(factors[k][k], Lanes.Zero);
            var inverse = factors[k][k] = Lanes.One / factors[k][k];
            for (var i = k + 1; i < users; i++)
            {
                var factor = factors[i][k] *= inverse;
                power[i] -= factor * power[k];
                for (var j = k + 1; j < users; j++)
                    factors[i][j] -= factor * factors[k][j];
            }
        }

        for (var i = users - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < users; j++)
                power[i] -= factors[i][j] * power[j];
            power[i] *= factors[i][i];
            fails |= Vector512.GreaterThan(power[i], All(problem.UplinkCap[i]));
        }

        return new(problem, fails, workspace);
    }

    /// <summary>
    /// How far a lane is from a feasible uplink, to guide repair: Σ log(needed/allowed) over the users who, after
    /// rounds of power control within the caps, still need more than they are allowed.
    /// </summary>
    [MethodImpl(Hot)]
    public static Lanes Shortfall(ScaledProblem problem, in BatchGains gains, Workspace workspace)
    {
        var shortfall = Lanes.Zero;
        var levels = workspace.Powers[0];
        levels.Clear();
        for (var round = 1; round <= PowerControlRounds; round++)
        {
            for (var j = 0; j < levels.Length; j++)
            {
                var alone = All(problem.UplinkTarget[j]) / gains[j, j];
                var heard = Lanes.One;
                for (var r = 0; r < levels.Length; r++)
                    heard = r == j ? heard : Fma(gains[j, r], levels[r], heard);
                var allowed = Vector512.MinNumber(All(problem.UplinkCap[j]), MostRaise * alone);
                levels[j] = Vector512.MinNumber(alone * heard, allowed);
                if (round < PowerControlRounds)
                    continue;
                var excess = Vector512.Log(Vector512.Max(alone * heard / allowed, Lanes.One));
                shortfall += Vector512.MinNumber(excess, All(MostShortfall));
            }
        }

        return shortfall;
    }

    /// <summary>The largest ψ with G_jj ψ_j/γ_j − Σ_{r≠j} G_rj ψ_r ≤ c_j + λ_j + Σ_k |g_jk|² α_k.</summary>
    [MethodImpl(Hot)]
    public void FillMultipliers(ReadOnlySpan<Lanes> lambda, ReadOnlySpan<Lanes> alpha, Span<Lanes> psi)
    {
        var factors = workspace.Factors;
        for (var j = 0; j < psi.Length; j++)
        {
            var sum = All(problem.Costs.Uplink[j]) + lambda[j];
            for (var k = 0; k < alpha.Length; k++)
                sum = Fma(All(problem.Cross(j, k)), alpha[k], sum);
            for (var r = 0; r < j; r++)
                sum -= factors[r][j] * psi[r];
            psi[j] = sum * factors[j][j];
        }

        for (var j = psi.Length - 2; j >= 0; j--)
        {
            for (var r = j + 1; r < psi.Length; r++)
                psi[j] -= factors[r][j] * psi[r];
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Rows Factors = new(problem.UplinkUsers, problem.UplinkUsers * Width);
        public readonly Rows Powers = new(1, problem.UplinkUsers * Width);
    }
}
