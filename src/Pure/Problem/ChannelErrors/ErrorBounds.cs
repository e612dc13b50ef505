using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Problem.ChannelErrors;

/// <summary>
/// What errors in H_SI do to MRC throughout a region. User j's receiver hears the noise 1 + Σ_l b_jl p_l, where b_jl is
/// the mean of e_ml over the active antennas m, weighted by |u_jm|². Other receivers can shun the noisy antennas, and
/// get b = 0.
/// </summary>
/// <param name="Variances">The errors.</param>
/// <param name="Region">Where the bounds hold.</param>
/// <param name="LeastNoise">At most b_jl, by users.</param>
/// <param name="MostStrength">At least A_j.</param>
internal sealed record ErrorBounds(
    ScaledErrors Variances, Region Region, ImmutableArray<ImmutableArray<double>> LeastNoise, ImmutableArray<double> MostStrength)
{
    private const int Rounds = 4;

    /// <summary>Null without errors.</summary>
    [MethodImpl(Hot)]
    public static ErrorBounds? On(ScaledProblem problem, Region region)
    {
        if (problem.Errors is not { } errors)
            return null;
        var noise = new ImmutableArray<double>[problem.UplinkUsers];
        var most = new double[problem.UplinkUsers];
        var gains = new double[problem.Antennas];
        for (var j = 0; j < most.Length; j++)
        {
            var fixedOn = 0.0;
            for (var m = 0; m < gains.Length; m++)
            {
                gains[m] = region.Allows(m) ? ComplexVectors.AbsSquared(problem.Uplink[j, m]) : 0;
                most[j] += gains[m] * (1 + Tolerances.Margin.SumOverAntennas);
                fixedOn += region.IsFree(m) ? 0 : gains[m];
            }

            var least = Math.Max(fixedOn, problem.LeastGain(j));
            var row = new Lanes[errors.Leak.Vectors];
            for (var i = 0; i < row.Length && ReceiverModel.Of(problem).IsMatched && least > 0; i++)
                row[i] = LeastMean(errors.Leak, i, gains, region, least);
            noise[j] = Frozen(row.AsSpan().Scalars()[..gains.Length].ToArray());
        }

        return new(errors, region, Frozen(noise), Frozen(most));
    }

    /// <summary>
    /// Dinkelbach's iteration for eight l: a mean t falls by keeping just the free antennas below it. For any t, the
    /// mean is at least t + Σ |u_m|² (e_m − t)/A over those antennas, which is not positive, and A has a least value.
    /// </summary>
    [MethodImpl(Hot)]
    private static Lanes LeastMean(in Rows errors, int vector, double[] gains, Region region, double leastStrength)
    {
        var mean = All(double.MaxValue);
        for (var round = 0; ; round++)
        {
            var sum = Lanes.Zero;
            var strength = Lanes.Zero;
            for (var m = 0; m < gains.Length; m++)
            {
                var error = errors[m][vector];
                var gain = region.IsFree(m) ? Vector512.LessThan(error, mean) & All(gains[m]) : All(gains[m]);
                sum = Fma(gain, error, sum);
                strength += gain;
            }

            if (round == Rounds)
            {
                const double Shade = 1 - Tolerances.Margin.SumOverAntennas;
                var shortfall = Vector512.Min((Shade * sum) - (mean * strength), Lanes.Zero);
                var least = (Shade * mean) + (shortfall / (Shade * leastStrength));
                return Vector512.LessThan(mean, All(double.MaxValue)) & Vector512.MaxNumber(least, Lanes.Zero);
            }

            mean = Vector512.MinNumber(mean, sum / strength);
        }
    }
}
