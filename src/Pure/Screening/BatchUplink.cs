using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Screening;

/// <summary>Uplink power control under MRC for eight selections at once: the matrix with A_j/γ_j on its diagonal and −|C_jr|²/A_j off it.</summary>
internal sealed class BatchUplink(ScaledProblem problem)
{
    /// <summary>Targets are eased by this share, which is more than rounding can move a batch that the screen trusts.</summary>
    private const double Easing = 1e-8;

    private readonly int users = problem.UplinkUsers;
    private readonly Rows gains = new(problem.UplinkUsers, problem.UplinkUsers * Width);
    private readonly Rows factors = new(problem.UplinkUsers, problem.UplinkUsers * Width);
    private readonly Rows powers = new(1, problem.UplinkUsers * Width);

    /// <summary>A_j.</summary>
    public Lanes Strength(int j) => gains[j][j];

    /// <summary>Factors the matrix. Returns a mask of the lanes whose uplink can be served within its caps while the downlink is silent.</summary>
    [MethodImpl(Hot)]
    public Lanes Factor(Span<LaneComplex> overlap)
    {
        for (var j = 0; j < users; j++)
        {
            var inverse = Lanes.One / overlap[(j * users) + j].Re;
            for (var r = 0; r < users; r++)
            {
                gains[j][r] = r == j ? overlap[(j * users) + j].Re : overlap[(Math.Max(j, r) * users) + Math.Min(j, r)].AbsSquared() * inverse;
                factors[j][r] = gains[j][r] * (r == j ? (1 + Easing) / problem.UplinkTarget[j] : -1);
            }
        }

        var feasible = Lanes.AllBitsSet;
        var power = powers[0];
        power.Fill(Lanes.One);
        for (var k = 0; k < users; k++)
        {
            feasible &= Vector512.GreaterThan(factors[k][k], Lanes.Zero);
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
            feasible &= Vector512.LessThanOrEqual(power[i], All(problem.UplinkCap[i]));
        }

        return feasible;
    }

    /// <summary>The largest ψ that is dual feasible beside α, from the transposed system.</summary>
    [MethodImpl(Hot)]
    public void FindMultipliers(Span<Lanes> alpha, Span<Lanes> psi)
    {
        for (var j = 0; j < users; j++)
        {
            var sum = All(problem.UplinkCost[j]);
            for (var k = 0; k < alpha.Length; k++)
                sum = Fma(All(problem.Cross[j, k]), alpha[k], sum);
            for (var r = 0; r < j; r++)
                sum -= factors[r][j] * psi[r];
            psi[j] = sum * factors[j][j];
        }

        for (var j = users - 2; j >= 0; j--)
        {
            for (var r = j + 1; r < users; r++)
                psi[j] -= factors[r][j] * psi[r];
        }
    }

    /// <summary>
    /// How far a lane is from a feasible uplink, to guide repair: Σ log(needed/allowed) over the users who, after rounds
    /// of power control within the caps, still need more than they are allowed.
    /// </summary>
    [MethodImpl(Hot)]
    public Lanes Shortfall()
    {
        var shortfall = Lanes.Zero;
        var levels = powers[0];
        levels.Clear();
        for (var round = 0; round < 12; round++)
        {
            shortfall = Lanes.Zero;
            for (var j = 0; j < users; j++)
            {
                var alone = All(problem.UplinkTarget[j]) / gains[j][j];
                var heard = Lanes.One;
                for (var r = 0; r < users; r++)
                    heard = r == j ? heard : Fma(gains[j][r], levels[r], heard);
                var allowed = Vector512.MinNumber(All(problem.UplinkCap[j]), 10 * alone);
                levels[j] = Vector512.MinNumber(alone * heard, allowed);
                shortfall += Vector512.MinNumber(Vector512.Log(Vector512.Max(alone * heard / allowed, Lanes.One)), All(100));
            }
        }

        return shortfall;
    }
}
