using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Rate;

/// <summary>
/// Each user's term of a box's bound: w ln(1 + γ) − a (γ_low + κ (γ − γ_low)), where a is the least that a unit of its
/// SINR costs in the box. κ counts what that costs the uplink in turn: its costs are affine in y, so they rise at least
/// as they do at the lower corner.
/// </summary>
/// <param name="Weights">w.</param>
/// <param name="Box">Where γ lies.</param>
/// <param name="Noise">κ: the noise and the uplink's interference that each user hears at the lower corner, at the least.</param>
internal readonly record struct BoxTerms(ImmutableArray<double> Weights, SinrBox Box, double[] Noise) : IDemand
{
    private const int NewtonSteps = 4;

    /// <summary>From the feedback among the uplink users alone. Any partial sum of it will do.</summary>
    [MethodImpl(Hot)]
    public static BoxTerms Of(RateProblem rates, SinrBox box, Rows coupling, scoped in Feedback uplink)
    {
        var received = uplink.Received(box.JustBelow(rates.Problem.DownlinkUsers));
        var noise = new double[received.Length];
        for (var t = 0; t < noise.Length; t++)
        {
            var heard = 0.0;
            for (var j = rates.Problem.DownlinkUsers; j < noise.Length; j++)
                heard += coupling[j, t] * received[j];
            noise[t] = 1 + (heard < Tolerances.Rates.MostFactor ? heard * (1 - Tolerances.Margin.Cut) : 0);
        }

        return new(rates.Weights, box, noise);
    }

    /// <summary>The SINR at which a user's term is greatest: water-filling, within the box.</summary>
    [MethodImpl(Inline)]
    public double Wanted(int user, double cost)
    {
        var level = (Weights[user] / (Noise[user] * cost)) - 1;
        return level > Box.High[user] ? Box.High[user] : level > Box.Low[user] ? level : Box.Low[user];
    }

    /// <summary>What the cost is multiplied by there.</summary>
    [MethodImpl(Inline)]
    public double At(int user, double cost) => Box.Low[user] + (Noise[user] * (Wanted(user, cost) - Box.Low[user]));

    /// <summary>The sum of the greatest terms.</summary>
    [MethodImpl(Hot)]
    public double Greatest(double[] costs)
    {
        var sum = 0.0;
        for (var t = 0; t < costs.Length; t++)
            sum += (Weights[t] * Math.Log(1 + Wanted(t, costs[t])) * (1 + Tolerances.Margin.Cut)) - Costs.Charge(At(t, costs[t]), costs[t]);
        return sum;
    }

    /// <summary>The box without the SINRs at which one user's term is more than the slack below its greatest.</summary>
    [MethodImpl(Hot)]
    public SinrBox Narrowed(double[] costs, double slack)
    {
        double[] low = [.. Box.Low], high = [.. Box.High];
        for (var t = 0; t < costs.Length; t++)
        {
            if (Weights[t] == 0 || double.IsInfinity(costs[t]))
            {
                high[t] = low[t];
                continue;
            }

            // With u = (1 + γ) κa/w the term is w (ln u − u) and a constant, so both ends have u − ln u = level.
            var unit = Noise[t] * costs[t] / Weights[t];
            var best = (1 + Wanted(t, costs[t])) * unit;
            var level = (best - Math.Log(best) + (slack / Weights[t])) * (1 + Tolerances.Margin.Cut);
            low[t] = double.MaxNumber(low[t], (Root(level, Math.Exp(-level)) / unit * (1 - Tolerances.Margin.Cut)) - 1);
            high[t] = double.MinNumber(high[t], (Root(level, 2 * level) / unit * (1 + Tolerances.Margin.Cut)) - 1);
            low[t] = Math.Min(low[t], high[t]);
        }

        return new(low, high);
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
