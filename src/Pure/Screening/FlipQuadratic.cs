using FdDas.Numerics;

namespace FdDas.Screening;

/// <summary>A quadratic function of up to 24 flips t ∈ {0, 1}: Constant + Σ Linear_m t_m + Σ_{l&lt;m} Pairs_ml t_m t_l.</summary>
internal sealed class FlipQuadratic
{
    public const int MostFlips = 3 * Width;

    public double Constant { get; set; }

    public Row Linear { get; } = new(MostFlips);

    public Rows Pairs { get; } = new(MostFlips, MostFlips);

    /// <summary>Starts again from the cut's own costs.</summary>
    [MethodImpl(Hot)]
    public void Reset(ReadOnlySpan<double> costs)
    {
        Constant = 0;
        costs.CopyTo(Linear.Values);
        for (var m = 0; m < costs.Length; m++)
        {
            foreach (ref var pairs in Pairs[m])
                pairs = Lanes.Zero;
        }
    }

    /// <summary>
    /// The largest count such that the function is above the level for every choice of that many first flips.
    /// Each negative pair is charged to its dearer flip, and the positive ones are dropped.
    /// </summary>
    [MethodImpl(Hot)]
    public int FlipsAbove(double level, int flips)
    {
        var bound = Constant;
        for (var m = 0; m < flips; m++)
        {
            var negative = Lanes.Zero;
            foreach (var pairs in Pairs[m][..VectorsFor(m)])
                negative += Vector512.Min(pairs, Lanes.Zero);
            bound += Math.Min(0, Linear[m] + Vector512.Sum(negative));
            if (!(bound > level))
                return m;
        }

        return flips;
    }
}
