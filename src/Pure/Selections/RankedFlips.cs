namespace FdDas.Selections;

/// <summary>
/// A region as a cut sees it. The cut is least at the centre, and flipping antenna l from there costs |slope_l|.
/// A flip is named by its rank, cheapest first.
/// </summary>
/// <param name="Region">The region.</param>
/// <param name="Centre">Its cheapest selection.</param>
/// <param name="Antennas">Its free antennas, by rank.</param>
/// <param name="Costs">What flipping each costs, by rank.</param>
internal sealed record RankedFlips(
    Region Region, ImmutableArray<bool> Centre, ImmutableArray<int> Antennas, ImmutableArray<double> Costs)
{
    private const int CostSteps = 64;

    public int Count => Antennas.Length;

    [MethodImpl(Hot)]
    public static RankedFlips Of(Region region, LinearBound cut)
    {
        var antennas = new int[region.Decisions.AsSpan().Count(Decision.Free)];
        var costs = new double[antennas.Length];
        for (int l = 0, rank = 0; rank < antennas.Length; l++)
        {
            if (!region.IsFree(l))
                continue;
            antennas[rank] = l;
            costs[rank++] = Math.Abs(cut.Slope[l]);
        }

        costs.AsSpan().Sort(antennas.AsSpan());
        return new(region, cut.Centre(region), Frozen(antennas), Frozen(costs));
    }

    /// <summary>About how many sets of flips cost at most the slack: a knapsack count in steps of 1/64 of it.</summary>
    [MethodImpl(Hot)]
    public double EstimateSets(double slack)
    {
        Span<double> ways = stackalloc double[CostSteps + 1];
        ways.Fill(1);
        foreach (var cost in Costs)
        {
            var steps = cost > 0 ? (int)Math.Round(CostSteps * (cost / slack)) : 0;
            for (var spent = CostSteps; spent >= steps; spent--)
                ways[spent] += ways[spent - steps];
        }

        return ways[CostSteps];
    }
}
