using FdDas.Problem.Selections;

namespace FdDas.Bounds.Listing;

/// <summary>A depth-first walk over all sets of flips within a slack. Flips go cheapest first, and ranks fall.</summary>
internal ref struct PlainWalk
{
    private readonly SideConstraints sides;
    private readonly RankedFlips flips;
    private readonly Effort most;
    private readonly Span<short> walk;
    private readonly FlipSets.Builder found;

    /// <summary>How many flips below each rank switch an antenna off.</summary>
    private readonly int[] droppingBelow;

    private int visits;

    private PlainWalk(SideConstraints sides, RankedFlips flips, Effort most, Span<short> walk, FlipSets.Builder found)
    {
        this.sides = sides;
        this.flips = flips;
        this.most = most;
        this.walk = walk;
        this.found = found;
        droppingBelow = new int[flips.Count + 1];
        for (var rank = 0; rank < flips.Count; rank++)
            droppingBelow[rank + 1] = droppingBelow[rank] + (flips.Centre[flips.Antennas[rank]] ? 1 : 0);
    }

    /// <summary>The walk is scratch space for one set's antennas.</summary>
    [MethodImpl(Hot)]
    public static Survivors Run(
        SideConstraints sides, RankedFlips flips, double slack, Effort most, Span<short> walk, FlipSets.Builder found)
    {
        var run = new PlainWalk(sides, flips, most, walk, found);
        var isComplete = run.Visit(0, flips.Count, slack, flips.Centre.AsSpan().Count(true));
        return new(found.Around(flips.Centre), isComplete, run.visits);
    }

    /// <summary>
    /// Visits the set of this depth, which has so many antennas active, with any flips of the lower ranks added.
    /// False if it gave up.
    /// </summary>
    [MethodImpl(Hot)]
    private bool Visit(int depth, int lower, double slack, int active)
    {
        if (sides.Admits(active))
            found.Add(walk[..depth]);
        visits++;
        if (most.IsExceededBy(found.Count, visits))
            return false;
        while (lower > 0 && flips.Costs[lower - 1] > slack)
            lower--;
        var fewest = active - droppingBelow[lower];
        if (fewest > sides.MostActive || fewest + lower < sides.FewestActive)
            return true;
        for (var rank = 0; rank < lower; rank++)
        {
            var antenna = walk[depth] = (short)flips.Antennas[rank];
            if (!Visit(depth + 1, rank, slack - flips.Costs[rank], active + (flips.Centre[antenna] ? -1 : 1)))
                return false;
        }

        return true;
    }
}
