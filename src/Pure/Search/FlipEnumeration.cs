using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Relaxation;
using FdDas.Screening;

namespace FdDas.Search;

/// <summary>
/// The selections of a region that a cut cannot rule out. The cut is least at the centre, where each free antenna follows the
/// sign of its slope; flipping antenna l from there costs |slope_l|, and only sets of flips within the slack remain.
/// </summary>
internal sealed class FlipEnumeration(ScaledProblem problem)
{
    private readonly int[] antennas = new int[problem.Antennas];
    private readonly double[] costs = new double[problem.Antennas];
    private readonly int[] flips = new int[problem.Antennas];
    private readonly bool[] centre = new bool[problem.Antennas];
    private readonly int[] walk = new int[problem.Antennas];
    private readonly LeakModel leaks = new(problem);
    private LeakFilter? filter;
    private Lanes laneCosts;
    private int free, fewest, most, centreCount;

    public ReadOnlySpan<bool> Centre => centre;

    [MethodImpl(Hot)]
    public void Load(Region region, ReadOnlySpan<double> slope)
    {
        (free, fewest, most, centreCount) = (0, region.Fewest, region.Most, 0);
        for (var l = 0; l < centre.Length; l++)
        {
            centre[l] = region.Decisions[l] == Decision.On || (region.Decisions[l] == Decision.Free && slope[l] < 0);
            centreCount += centre[l] ? 1 : 0;
            if (region.Decisions[l] == Decision.Free)
                (antennas[free], costs[free++]) = (l, Math.Abs(slope[l]));
        }

        costs.AsSpan(0, free).Sort(antennas.AsSpan(0, free));
    }

    /// <summary>Whether at most this many sets of flips cost no more than the slack.</summary>
    public bool HasAtMost(int limit, double slack) => Count(free, slack, limit) >= 0;

    public void Visit(double slack, LeafJudge judge) => Visit(free, 0, centreCount, slack, judge);

    /// <summary>Prepares <see cref="VisitFiltered(double, LeafJudge)"/>; false where the filter does not apply.</summary>
    [MethodImpl(Hot)]
    public bool TryLoadFilter(Region region, ComplexRows cutBeams, AntennaPrices prices, double slack)
    {
        if (!leaks.Applies || free < LeakFilter.LaneFlips || free > LeakFilter.MostFlips || !double.IsFinite(slack))
            return false;
        leaks.Load(region, centre, cutBeams, prices);
        (filter ??= new()).Load(leaks, cutBeams, antennas.AsSpan(0, free), costs, slack);
        laneCosts = Lanes.Zero;
        for (var rank = 0; rank < LeakFilter.LaneFlips; rank++)
            laneCosts += costs[rank] * LeakFilter.HasFlip(rank);
        return true;
    }

    /// <summary>Visits only the selections whose self-interference, too, may fit in the slack.</summary>
    public void VisitFiltered(double slack, LeafJudge judge) => VisitFiltered(free, 0, slack, judge);

    [MethodImpl(Hot)]
    private void VisitFiltered(int cheapest, int depth, double slack, LeafJudge judge)
    {
        if (depth > 0)
            filter!.Extend(walk.AsSpan(0, depth));
        Tune.Count++;
        for (var lanes = filter!.Survivors(depth, All(slack) - laneCosts); lanes != 0; lanes &= lanes - 1)
            Offer(depth, int.TrailingZeroCount(lanes), judge);
        for (var i = LeakFilter.LaneFlips; i < cheapest && costs[i] <= slack; i++)
        {
            walk[depth] = i;
            VisitFiltered(i, depth + 1, slack - costs[i], judge);
        }
    }

    [MethodImpl(Hot)]
    private void Offer(int depth, int lane, LeafJudge judge)
    {
        var (count, active) = (0, centreCount);
        for (; count < depth; count++)
            flips[count] = antennas[walk[count]];
        for (; lane != 0; lane &= lane - 1)
            flips[count++] = antennas[int.TrailingZeroCount(lane)];
        foreach (var antenna in flips.AsSpan(0, count))
            active += centre[antenna] ? -1 : 1;
        if (active >= fewest && active <= most)
            judge.Add(flips.AsSpan(0, count));
    }

    /// <summary>What is left of the limit after counting the sets among the cheapest flips; negative once it is passed.</summary>
    [MethodImpl(Hot)]
    private int Count(int cheapest, double slack, int limit)
    {
        var (affordable, total) = (0, 0.0);
        while (affordable < cheapest && (total += costs[affordable]) <= slack)
            affordable++;
        if (affordable >= 30)
            return -1;
        limit -= 1 << affordable;
        for (var i = affordable; i < cheapest && costs[i] <= slack && limit >= 0; i++)
            limit = Count(i, slack - costs[i], limit);
        return limit;
    }

    [MethodImpl(Hot)]
    private void Visit(int cheapest, int depth, int active, double slack, LeafJudge judge)
    {
        if (active >= fewest && active <= most)
            judge.Add(flips.AsSpan(0, depth));
        for (var i = 0; i < cheapest && costs[i] <= slack; i++)
        {
            flips[depth] = antennas[i];
            Visit(i, depth + 1, active + (centre[antennas[i]] ? -1 : 1), slack - costs[i], judge);
        }
    }
}
