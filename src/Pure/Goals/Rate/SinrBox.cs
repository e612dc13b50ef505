using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Rate;

/// <summary>
/// The policies whose SINRs lie between two corners. Each user's term of the bound is w ln(1 + γ) − aγ, where a is the
/// least that a unit of its SINR costs anywhere in the box.
/// </summary>
/// <param name="Weights">w.</param>
/// <param name="Low">The lower corner.</param>
/// <param name="High">The upper corner, which may be infinite.</param>
internal readonly record struct SinrBox(ImmutableArray<double> Weights, double[] Low, double[] High) : IDemand
{
    private const int NewtonSteps = 4;

    public static SinrBox Whole(RateProblem rates) =>
        new(rates.Weights, [.. rates.Targets], [.. rates.Targets.Select(_ => double.PositiveInfinity)]);

    /// <summary>The SINR at which a user's term is greatest: water-filling, within the box.</summary>
    [MethodImpl(Inline)]
    public double At(int user, double cost)
    {
        var level = (Weights[user] / cost) - 1;
        return level > High[user] ? High[user] : level > Low[user] ? level : Low[user];
    }

    /// <summary>The width of a side, as ln(1 + γ).</summary>
    public double Width(int user) => Math.Log((1 + High[user]) / (1 + Low[user]));

    /// <summary>The sum of the greatest terms.</summary>
    [MethodImpl(Hot)]
    public double Greatest(double[] costs)
    {
        var sum = 0.0;
        for (var t = 0; t < costs.Length; t++)
        {
            var sinr = At(t, costs[t]);
            sum += (Weights[t] * Math.Log(1 + sinr) * (1 + Tolerances.Margin.Cut)) - Costs.Charge(sinr, costs[t]);
        }

        return sum;
    }

    /// <summary>Without the SINRs at which one user's term is more than the slack below its greatest.</summary>
    [MethodImpl(Hot)]
    public SinrBox Narrowed(double[] costs, double slack)
    {
        double[] low = [.. Low], high = [.. High];
        for (var t = 0; t < costs.Length; t++)
        {
            if (Weights[t] == 0 || double.IsInfinity(costs[t]))
            {
                high[t] = Low[t];
                continue;
            }

            // With u = (1 + γ) a/w the term is w (ln u − u) and a constant, so both ends have u − ln u = level.
            var unit = costs[t] / Weights[t];
            var best = (1 + At(t, costs[t])) * unit;
            var level = (best - Math.Log(best) + (slack / Weights[t])) * (1 + Tolerances.Margin.Cut);
            low[t] = double.MaxNumber(low[t], (Root(level, Math.Exp(-level)) / unit * (1 - Tolerances.Margin.Cut)) - 1);
            high[t] = double.MinNumber(high[t], (Root(level, 2 * level) / unit * (1 + Tolerances.Margin.Cut)) - 1);
            low[t] = Math.Min(low[t], high[t]);
        }

        return new(Weights, low, high);
    }

    /// <summary>The parts below and above a SINR of one user.</summary>
    public (SinrBox Below, SinrBox Above) Split(int user, double sinr)
    {
        double[] low = [.. Low], high = [.. High];
        low[user] = high[user] = sinr;
        return (this with { High = high }, this with { Low = low });
    }

    /// <summary>u − ln u is convex, so Newton's steps from outside never cross the root.</summary>
    [MethodImpl(Inline)]
    private static double Root(double level, double outside)
    {
        var u = outside;
        for (var step = 0; step < NewtonSteps; step++)
            u -= (u - Math.Log(u) - level) / (1 - (1 / u));
        return u;
    }
}
