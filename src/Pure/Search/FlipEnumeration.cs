using FdDas.Beamforming;
using FdDas.Relaxation;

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
