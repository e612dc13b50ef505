using FdDas.Numerics;

namespace FdDas.Goals.Rate;

/// <summary>The policies whose SINRs lie between two corners. The upper one may be infinite.</summary>
internal readonly record struct SinrBox(double[] Low, double[] High)
{
    public static SinrBox Whole(RateProblem rates) => new([.. rates.Targets], [.. rates.Targets.Select(_ => double.PositiveInfinity)]);

    /// <summary>
    /// The lower corner from one user on, and zeros before. It is shaded, so that multipliers which fit it pass the test
    /// at the corner itself in spite of rounding.
    /// </summary>
    public double[] JustBelow(int first)
    {
        var corner = new double[Low.Length];
        for (var t = first; t < corner.Length; t++)
            corner[t] = Low[t] * (1 - Tolerances.Rates.Undershoot);
        return corner;
    }

    /// <summary>The width of a side, as ln(1 + γ).</summary>
    public double Width(int user) => Math.Log((1 + High[user]) / (1 + Low[user]));

    /// <summary>The parts below and above a SINR of one user.</summary>
    public (SinrBox Below, SinrBox Above) Split(int user, double sinr)
    {
        double[] low = [.. Low], high = [.. High];
        low[user] = high[user] = Math.Clamp(sinr, Low[user], High[user]);
        return (this with { High = high }, this with { Low = low });
    }
}
