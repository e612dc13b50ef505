namespace FdDas.Problem.Selections;

/// <summary>
/// A region as a cut sees it. The cut is least at the centre, and flipping antenna l from there costs |slope_l|.
/// A flip is named by its rank: cheapest first, unless they are ordered anew.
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

    /// <summary>The same flips, ranked by these keys, which are sorted too.</summary>
    public RankedFlips OrderedBy(double[] keys)
    {
        var order = new int[Count];
        for (var rank = 0; rank < order.Length; rank++)
            order[rank] = rank;
        keys.AsSpan().Sort(order.AsSpan());
        return this with
        {
            Antennas = Frozen(System.Array.ConvertAll(order, rank => Antennas[rank])),
            Costs = Frozen(System.Array.ConvertAll(order, rank => Costs[rank])),
        };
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

    /// <summary>The same count, of only the sets that leave from so many to so many antennas on.</summary>
    [MethodImpl(Hot)]
    public double EstimateSets(double slack, int fewestActive, int mostActive)
    {
        // Row i counts the sets with i free antennas on.
        const int Length = CostSteps + 1;
        var most = Math.Min(Count, mostActive - Region.FewestActive);
        if (most < 0)
            return 0;
        var ways = new double[(most + 1) * Length];
        ways.AsSpan(0, Length).Fill(1);
        for (var rank = 0; rank < Count; rank++)
        {
            var steps = Costs[rank] > 0 ? (int)Math.Min(Length, Math.Round(CostSteps * (Costs[rank] / slack))) : 0;
            var whenOff = Centre[Antennas[rank]] ? steps : 0;
            var whenOn = steps - whenOff;
            for (var on = Math.Min(most, rank + 1); on >= 0; on--)
            {
                for (var spent = CostSteps; spent >= 0; spent--)
                {
                    var at = (on * Length) + spent;
                    ways[at] = (spent >= whenOff ? ways[at - whenOff] : 0)
                        + (on > 0 && spent >= whenOn ? ways[at - Length - whenOn] : 0);
                }
            }
        }

        var sum = 0.0;
        for (var on = Math.Max(0, fewestActive - Region.FewestActive); on <= most; on++)
            sum += ways[(on * Length) + CostSteps];
        return sum;
    }
}
