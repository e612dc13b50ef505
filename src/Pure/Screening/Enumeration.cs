using FdDas.Receiver;
using FdDas.Scaling;
using FdDas.Selections;

namespace FdDas.Screening;

/// <summary>The selections of a region that its cut and self-interference do not rule out.</summary>
/// <param name="Selections">In the order in which they were met.</param>
/// <param name="IsComplete">False if there are more than were allowed, and these are only the first.</param>
internal sealed record Survivors(FlipSets Selections, bool IsComplete);

/// <summary>
/// A depth-first walk over the sets of flips that cost no more than a slack. Ranks fall along a walk.
/// </summary>
internal readonly ref struct Enumeration
{
    /// <summary>Fewer flips are quicker to screen than to filter.</summary>
    private const int FewestToFilter = 3;

    /// <summary>Dear flips rank somewhat higher, since few of them fit into one walk.</summary>
    private const double CostWeight = 0.2;

    private readonly ScaledProblem problem;
    private readonly RankedFlips flips;
    private readonly LeakFilter filter;
    private readonly int most;
    private readonly Workspace workspace;
    private readonly FlipSets.Builder found;

    private Enumeration(ScaledProblem problem, RankedFlips flips, LeakFilter filter, int most, Workspace workspace)
    {
        this.problem = problem;
        this.flips = flips;
        this.filter = filter;
        this.most = most;
        this.workspace = workspace;
        found = new(workspace.Found);
    }

    /// <summary>Whether self-interference will thin out the selections under the cut.</summary>
    public static bool CanFilter(ScaledProblem problem, RankedFlips flips, double slack, bool isForProof) =>
        LeakLayout.For(problem, isForProof).Leaks > 0
        && flips.Count >= FewestToFilter
        && flips.Count <= (isForProof ? LeakPolynomial.MostFlipsInProofs : LeakPolynomial.MostFlips)
        && double.IsFinite(slack);

    /// <summary>Every selection that may cost no more than the cut's least value plus the slack.</summary>
    [MethodImpl(Hot)]
    public static Survivors Survivors(
        ScaledProblem problem,
        RankedFlips flips,
        LeakPricing pricing,
        double slack,
        int most,
        bool isForProof,
        Workspace workspace)
    {
        var filter = default(LeakFilter);
        if (CanFilter(problem, flips, slack, isForProof))
        {
            var shape = LeakShape.For(problem, isForProof);
            var centre = new LeakCentre(problem, flips, pricing, shape, workspace.Leak.Centre);
            if (centre.TryFill(slack))
            {
                flips = CalmestFirst(flips, centre, slack);
                var polynomial = LeakModel.Polynomial(problem, flips, centre, workspace.Leak);
                filter = new(polynomial, flips.Costs.AsSpan(), slack, workspace.Filter);
            }
        }

        for (var rank = 0; rank < flips.Count; rank++)
            workspace.OnBelow[rank + 1] = workspace.OnBelow[rank] + (flips.Centre[flips.Antennas[rank]] ? 1 : 0);
        var enumeration = new Enumeration(problem, flips, filter, most, workspace);
        var isComplete = enumeration.Visit(0, 0, flips.Count, slack, flips.Centre.AsSpan().Count(true));
        return new(enumeration.found.Around(flips.Centre), isComplete);
    }

    /// <summary>
    /// A branch is ruled out whole most easily if its flips move the leaks little, so those rank first.
    /// </summary>
    private static RankedFlips CalmestFirst(RankedFlips flips, in LeakCentre centre, double slack)
    {
        var keys = centre.Impacts();
        for (var rank = 0; rank < keys.Length; rank++)
            keys[rank] = (keys[rank] / Math.Sqrt(centre.Shape.Layout.Leaks)) + (CostWeight * flips.Costs[rank] / slack);
        return flips.OrderedBy(keys);
    }

    /// <summary>
    /// Visits the walk of this depth and last rank, which has so many antennas active, with any flips of the
    /// lower ranks added. False if it gave up.
    /// </summary>
    [MethodImpl(Hot)]
    private bool Visit(int depth, int last, int lower, double slack, int active)
    {
        var sides = problem.SideConstraints;
        var costs = flips.Costs.AsSpan();
        var onBelow = workspace.OnBelow;
        if (sides.Admits(active) && !(filter.Exists && filter.RulesOut(depth, last, slack)) && !TryKeep(depth))
            return false;
        while (lower > 0 && costs[lower - 1] > slack)
            lower--;
        var fewest = active - onBelow[lower];
        if (lower == 0 || fewest > sides.MostActive || fewest + lower < sides.FewestActive)
            return true;

        // A branch adds one flip and any of lower rank. The first few branches are often ruled out whole.
        var first = filter.Exists ? filter.Enter(depth, last, lower, slack) : 0;
        if (filter.Exists && first < lower)
            filter.Branch(depth, last, first, lower);
        for (var rank = first; rank < lower; rank++)
        {
            if (costs[rank] > slack)
                continue;
            workspace.Walk[depth] = (short)flips.Antennas[rank];
            var change = onBelow[rank + 1] > onBelow[rank] ? -1 : 1;
            if (!Visit(depth + 1, rank, rank, slack - costs[rank], active + change))
                return false;
        }

        return true;
    }

    [MethodImpl(Inline)]
    private bool TryKeep(int depth)
    {
        found.Add(workspace.Walk.AsSpan(0, depth));
        return found.Count <= most;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly FlipSets.Workspace Found = new();

        /// <summary>The antennas that the walk has flipped.</summary>
        public readonly short[] Walk = new short[problem.Antennas];

        /// <summary>How many flips below each rank switch an antenna off.</summary>
        public readonly int[] OnBelow = new int[problem.Antennas + 1];

        private readonly int room = LeakPolynomial.RoomFor(problem);
        private readonly LeakLayout plain = LeakLayout.For(problem, isForProof: false);
        private readonly LeakLayout proving = LeakLayout.For(problem, isForProof: true);

        public LeakModel.Workspace Leak => field ??= new(problem, new(plain.Users, proving.Beams), room, Quantities);

        public LeakFilter.Workspace Filter => field ??= new(plain.Users, room, Quantities);

        private int Quantities => Math.Max(plain.Count, proving.Count);
    }
}
