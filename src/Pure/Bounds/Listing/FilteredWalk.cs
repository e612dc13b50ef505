using FdDas.Bounds.SelfInterference;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Listing;

/// <summary>
/// A depth-first walk over sets of flips, through a <see cref="LeakFilter"/>. At each set the filter names the further
/// flips that matter, and rules out all that has none of them. Branch i takes the i-th of those, and none after it.
/// </summary>
internal ref struct FilteredWalk
{
    private readonly SideConstraints sides;
    private readonly RankedFlips flips;
    private readonly LeakFilter filter;
    private readonly Effort most;
    private readonly Span<short> walk;
    private readonly FlipSets.Builder found;

    /// <summary>The flips that switch an antenna off.</summary>
    private readonly RankSet dropping;

    private readonly RankSet all;
    private int visits;

    private FilteredWalk(
        SideConstraints sides,
        RankedFlips flips,
        LeakFilter filter,
        Effort most,
        Span<short> walk,
        FlipSets.Builder found)
    {
        this.sides = sides;
        this.flips = flips;
        this.filter = filter;
        this.most = most;
        this.walk = walk;
        this.found = found;
        for (var rank = 0; rank < flips.Count; rank++)
        {
            all = all.With(rank);
            dropping = flips.Centre[flips.Antennas[rank]] ? dropping.With(rank) : dropping;
        }
    }

    /// <summary>The walk is scratch space for one set's antennas.</summary>
    [MethodImpl(Hot)]
    public static Survivors Run(
        SideConstraints sides,
        RankedFlips flips,
        LeakFilter filter,
        double slack,
        Effort most,
        Span<short> walk,
        FlipSets.Builder found)
    {
        var run = new FilteredWalk(sides, flips, filter, most, walk, found);
        var isComplete = run.Visit(0, 0, run.all, slack, flips.Centre.AsSpan().Count(true));
        return new(found.Around(flips.Centre), isComplete, run.visits);
    }

    /// <summary>
    /// Visits the set of this depth and last rank, which has so many antennas active, with any of the open flips
    /// added. False if it gave up.
    /// </summary>
    [MethodImpl(Hot)]
    private bool Visit(int depth, int last, RankSet open, double slack, int active)
    {
        if (sides.Admits(active) && !filter.RulesOut(depth, last, slack))
            found.Add(walk[..depth]);
        visits++;
        if (most.IsExceededBy(found.Count, visits))
            return false;
        open = filter.Affordable(open, slack);
        var fewest = active - (open & dropping).Count;
        if (open.IsEmpty || fewest > sides.MostActive || fewest + open.Count < sides.FewestActive)
            return true;

        var branches = filter.Enter(depth, last, open, slack);
        filter.Branch(depth, last, branches, slack);
        for (open -= branches; !branches.IsEmpty; branches = branches.Rest)
        {
            var rank = branches.First;
            var antenna = walk[depth] = (short)flips.Antennas[rank];
            var left = slack - flips.Costs[rank];
            if (left >= 0 && !Visit(depth + 1, rank, open, left, active + (flips.Centre[antenna] ? -1 : 1)))
                return false;
            open = open.With(rank);
        }

        return true;
    }
}
