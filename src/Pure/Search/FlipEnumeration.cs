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
    private const int CostSteps = 64;

    private readonly int[] antennas = new int[problem.Antennas];
    private readonly double[] costs = new double[problem.Antennas];
    private readonly int[] flips = new int[problem.Antennas];
    private readonly int[] walk = new int[problem.Antennas];
    private readonly bool[] centre = new bool[problem.Antennas];
    private readonly LeakFilter[] filters = [.. Enumerable.Range(0, LeakModel.Groups(problem)).Select(group => new LeakFilter(new(problem, group)))];
    private readonly FlipQuadratic quadratic = new();
    private Region region;
    private Lanes laneCosts;
    private int free, centreCount;
    private long mostEffort;

    /// <summary>Whether self-interference will thin out the selections before they reach the judge.</summary>
    public bool CanFilter => filters.Length > 0 && free is >= LeakFilter.LaneFlips and <= LeakFilter.MostFlips;

    [MethodImpl(Hot)]
    public void Load(Region loaded, ReadOnlySpan<double> slope)
    {
        (region, free, centreCount) = (loaded, 0, 0);
        for (var l = 0; l < centre.Length; l++)
        {
            centre[l] = region.Decisions[l] == Decision.On || (region.Decisions[l] == Decision.Free && slope[l] < 0);
            centreCount += centre[l] ? 1 : 0;
            if (region.Decisions[l] == Decision.Free)
                (antennas[free], costs[free++]) = (l, Math.Abs(slope[l]));
        }

        costs.AsSpan(0, free).Sort(antennas.AsSpan(0, free));
    }

    /// <summary>About how many sets of flips cost no more than the slack: a knapsack count with costs rounded to 1/64 of it.</summary>
    [MethodImpl(Hot)]
    public double EstimateCount(double slack)
    {
        Span<double> ways = stackalloc double[CostSteps + 1];
        ways.Fill(1);
        foreach (var cost in costs.AsSpan(0, free))
        {
            var steps = cost > 0 ? (int)Math.Round(CostSteps * cost / slack) : 0;
            for (var spent = CostSteps; spent >= steps; spent--)
                ways[spent] += ways[spent - steps];
        }

        return ways[CostSteps];
    }

    /// <summary>Hands the judge every selection that may lie within the slack. False if it gave up, having passed the effort allowed.</summary>
    [MethodImpl(Hot)]
    public bool TryVisit(double slack, ComplexRows cutBeams, AntennaPrices prices, LeafJudge judge, long effort)
    {
        mostEffort = effort;
        judge.SetBase(centre, prices);
        if (!CanFilter || !double.IsFinite(slack))
            return Visit(free, 0, slack, judge);

        foreach (var filter in filters)
        {
            filter.Model.Load(region, centre, cutBeams, prices);
            filter.Load(cutBeams, antennas.AsSpan(0, free), costs, slack);
        }

        laneCosts = Lanes.Zero;
        for (var rank = 0; rank < LeakFilter.LaneFlips; rank++)
            laneCosts += costs[rank] * LeakFilter.HasFlip(rank);
        return VisitFiltered(free, 0, slack, judge);
    }

    [MethodImpl(Hot)]
    private bool Visit(int cheapest, int depth, double slack, LeafJudge judge)
    {
        if (!Offer(depth, 0, judge))
            return false;
        for (var i = 0; i < cheapest && costs[i] <= slack; i++)
        {
            walk[depth] = i;
            if (!Visit(i, depth + 1, slack - costs[i], judge))
                return false;
        }

        return true;
    }

    [MethodImpl(Hot)]
    private bool VisitFiltered(int cheapest, int depth, double slack, LeafJudge judge)
    {
        var room = All(slack) - laneCosts;
        foreach (var filter in filters)
            room -= filter.Step(walk.AsSpan(0, depth));
        for (var lanes = ~(int)Vector512.LessThan(room, Lanes.Zero).ExtractMostSignificantBits() & 0xFF; lanes != 0; lanes &= lanes - 1)
        {
            if (!Offer(depth, int.TrailingZeroCount(lanes), judge))
                return false;
        }

        while (cheapest > LeakFilter.LaneFlips && costs[cheapest - 1] > slack)
            cheapest--;
        for (var i = FirstOpenBranch(cheapest, depth, slack); i < cheapest; i++)
        {
            walk[depth] = i;
            if (!VisitFiltered(i, depth + 1, slack - costs[i], judge))
                return false;
        }

        return true;
    }

    /// <summary>Branch i adds flip i and any cheaper ones. The first few are often ruled out whole.</summary>
    [MethodImpl(Hot)]
    private int FirstOpenBranch(int cheapest, int depth, double slack)
    {
        const int First = LeakFilter.LaneFlips;
        if (cheapest < First + 3 || costs[First] + costs[First + 1] > slack)
            return First;
        var tried = Math.Min(cheapest, FlipQuadratic.MostFlips);
        quadratic.Reset(costs.AsSpan(0, tried));
        foreach (var filter in filters)
            filter.AddBranchBound(quadratic, walk.AsSpan(0, depth), tried);
        return Math.Max(First, quadratic.FlipsAbove(slack, tried));
    }

    /// <summary>Passes on the walk's flips together with those whose ranks are the bits of <paramref name="lane"/>.</summary>
    [MethodImpl(Hot)]
    private bool Offer(int depth, int lane, LeafJudge judge)
    {
        var (count, active) = (0, centreCount);
        for (; count < depth; count++)
            flips[count] = antennas[walk[count]];
        for (; lane != 0; lane &= lane - 1)
            flips[count++] = antennas[int.TrailingZeroCount(lane)];
        foreach (var antenna in flips.AsSpan(0, count))
            active += centre[antenna] ? -1 : 1;
        if (active >= problem.FewestActive)
            judge.Add(flips.AsSpan(0, count));
        return judge.Effort <= mostEffort;
    }
}
