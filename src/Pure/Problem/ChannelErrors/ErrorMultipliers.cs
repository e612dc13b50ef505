using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Receivers;

namespace FdDas.Problem.ChannelErrors;

/// <summary>Steers the multipliers of <see cref="ErrorCharges"/>. No bound rests on it.</summary>
internal static class ErrorMultipliers
{
    /// <summary>One step aims at no less than this share of the noise that the beams now cause.</summary>
    private const double LeastShare = 1.0 / 16;

    /// <summary>
    /// For given x and s, a Newton step on each μ_j, if that raises the bound by more than is worthwhile; otherwise the
    /// same charges. Antenna l radiates p_l = s_l saving_l/d_l, which falls with the square of d_l.
    /// </summary>
    [MethodImpl(Hot)]
    public static ErrorCharges Refined(
        ScaledProblem problem,
        ErrorCharges charges,
        ReadOnlySpan<double> rho,
        ReadOnlySpan<double> inversePrices,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> saving,
        double worthwhile)
    {
        var multipliers = charges.Multipliers.AsSpan().ToArray();
        var stiffness = new double[multipliers.Length];
        var inverse = inversePrices.ToArray();

        // Where next to no noise is certain, the step would be vast, and would swamp the prices of any other region.
        var most = problem.PowerScale * problem.Antennas;
        var gain = 0.0;
        for (var j = 0; j < multipliers.Length; j++)
        {
            var noise = charges.Bounds.LeastNoise[j];
            var heard = 0.0;
            var bend = 0.0;
            var room = -1.0;
            for (var l = 0; l < s.Length; l++)
            {
                var share = inverse[l] > 0
                    ? noise[l] * s[l] * saving[l] * inverse[l] * inverse[l] / inversePrices[l]
                    : 0;
                heard += share;
                bend += 2 * share * noise[l] * inverse[l];
                room += s[l] * problem.Uplink[j, l].AbsSquared() / problem.LeastGain(j);
            }

            var change = 2 * heard / bend * (Math.Sqrt(heard / Math.Max(room, LeastShare * heard)) - 1);
            change = double.IsFinite(change) ? Math.Max(change, -multipliers[j]) : -multipliers[j];
            change = Math.Min(change, most - multipliers[j]);
            if (change == 0)
                continue;
            multipliers[j] += change;
            stiffness[j] = multipliers[j] > 0 ? 1 / bend : 0;
            gain += change * (heard - room) / 2;
            for (var l = 0; l < s.Length; l++)
                inverse[l] /= 1 + (change * noise[l] * inverse[l]);
        }

        if (!(gain > worthwhile))
            return charges;
        return ErrorCharges.Of(problem, charges.Bounds, Frozen(multipliers), rho) with { Stiffness = Frozen(stiffness) };
    }

    /// <summary>Adds to column a of the Hessian how each μ_j answers a change of A_j.</summary>
    [MethodImpl(Hot)]
    public static void AddCurvature(ScaledProblem problem, ErrorCharges charges, int a, Span<Lanes> column)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            if (!(charges.Stiffness[j] > 0))
                continue;
            var weight = charges.Stiffness[j] * problem.Uplink[j, a].AbsSquared() / Square(problem.LeastGain(j));
            for (var i = 0; i < column.Length; i++)
                column[i] = Fma(All(weight), problem.Uplink[j].AbsSquared(i), column[i]);
        }
    }

    /// <summary>
    /// Adds, for each antenna, about what the bound misses while that is free: its weight in each receiver, times how
    /// far its own noise is from the receiver's.
    /// </summary>
    [MethodImpl(Hot)]
    public static ImmutableArray<double> WithShortfalls(
        ScaledProblem problem, ErrorCharges charges, Row s, Span<Lanes> radiated, ImmutableArray<double> curvatures)
    {
        var sums = curvatures.AsSpan().ToArray();
        for (var j = 0; j < problem.UplinkUsers && ReceiverModel.Of(problem).IsMatched; j++)
        {
            var strength = problem.Uplink[j].Inner(s.Vectors, problem.Uplink[j]).Real;
            var weight = charges.Multipliers[j] + (problem.Costs.Uplink[j] * problem.UplinkTarget[j] / strength);
            var charged = 0.0;
            for (var l = 0; l < sums.Length; l++)
                charged += charges.Bounds.LeastNoise[j][l] * radiated.Scalars()[l];
            for (var m = 0; m < sums.Length; m++)
            {
                var missed = Math.Abs(Dot(charges.Bounds.Variances.Leak[m], radiated) - charged);
                sums[m] += weight * missed * problem.Uplink[j, m].AbsSquared() / strength;
            }
        }

        return Frozen(sums);
    }
}
