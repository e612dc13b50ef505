using FdDas.Bounds.Perspective;
using FdDas.Bounds.SelfInterference;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Listing;

/// <summary>The selections under a cut, and what is needed to decide them.</summary>
/// <param name="Flips">The region as the cut sees it.</param>
/// <param name="Slack">The cutoff less the cut's least value.</param>
/// <param name="Leaks">For the leak filter.</param>
/// <param name="Prices">For the screen.</param>
internal sealed record UnderCut(RankedFlips Flips, double Slack, LeakPricing Leaks, AntennaPrices Prices)
{
    /// <summary>The cut's multipliers, if it is the convex relaxation's.</summary>
    public CutMultipliers? Multipliers { get; init; }

    /// <summary>What may rule them out.</summary>
    public BoundRules Rules { get; init; } = BoundRules.All;
}

/// <summary>When an enumeration gives up.</summary>
/// <param name="Survivors">The most selections that it may keep.</param>
/// <param name="Visits">The most sets of flips that it may look at.</param>
internal readonly record struct Effort(int Survivors, int Visits)
{
    public static Effort Unlimited => new(int.MaxValue, int.MaxValue);

    [MethodImpl(Inline)]
    public bool IsExceededBy(int survivors, int visits) => survivors > Survivors || visits > Visits;
}

/// <summary>The selections of a region that its cut and self-interference do not rule out.</summary>
/// <param name="Selections">In the order in which they were met.</param>
/// <param name="IsComplete">False if the effort ran out, and these are only the first.</param>
/// <param name="Visits">How many sets of flips were looked at.</param>
internal sealed record Survivors(FlipSets Selections, bool IsComplete, int Visits);

/// <summary>Lists the selections under a cut, through the leak filter where that applies.</summary>
internal static class Enumeration
{
    /// <summary>Fewer flips are quicker to screen than to filter.</summary>
    private const int FewestToFilter = 3;

    /// <summary>Dear flips rank higher, since a branch that takes one has little slack left.</summary>
    private const double CostWeight = 0.4;

    /// <summary>Whether self-interference will thin out the selections under the cut.</summary>
    public static bool CanFilter(ScaledProblem problem, UnderCut under) =>
        LeakLayout.For(problem).Leaks > 0
        && !under.Leaks.AreFree
        && under.Flips.Count >= FewestToFilter
        && under.Flips.Count <= LeakPolynomial.MostFlips
        && double.IsFinite(under.Slack);

    /// <summary>Every selection that may cost no more than the cut's least value plus the slack.</summary>
    [MethodImpl(Hot)]
    public static Survivors Survivors(ScaledProblem problem, UnderCut under, Effort most, Workspace workspace)
    {
        var sides = problem.SideConstraints;
        var found = new FlipSets.Builder(workspace.Found);
        if (CanFilter(problem, under))
        {
            var shape = LeakShape.For(problem);
            var centre = new LeakCentre(problem, under.Flips, under.Leaks, shape, workspace.Leak.Centre);
            if (centre.TryFill(under.Slack))
            {
                var flips = CalmestFirst(under.Flips, centre, under.Slack);
                var filter = Filter(problem, under with { Flips = flips }, centre, workspace);
                return FilteredWalk.Run(sides, flips, filter, under.Slack, most, workspace.Walk, found);
            }
        }

        return PlainWalk.Run(sides, under.Flips, under.Slack, most, workspace.Walk, found);
    }

    /// <summary>The leak filter around a centre that has been filled.</summary>
    [MethodImpl(Hot)]
    public static LeakFilter Filter(
        ScaledProblem problem, UnderCut under, scoped in LeakCentre centre, Workspace workspace)
    {
        var polynomial = LeakModel.Polynomial(problem, under.Flips, centre, workspace.Leak);
        var refit = under.Multipliers is { } cut
            ? CutRefit.Of(problem, cut, under.Flips, centre, under.Slack, workspace.Refit)
            : default;
        return new(polynomial, refit, under.Flips.Costs.AsSpan(), under.Slack, workspace.Filter);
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

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly FlipSets.Workspace Found = new();

        /// <summary>The antennas that the walk has flipped.</summary>
        public readonly short[] Walk = new short[problem.Antennas];

        private readonly int room = LeakPolynomial.RoomFor(problem);
        private readonly LeakLayout layout = LeakLayout.For(problem);

        public LeakModel.Workspace Leak => field ??= new(problem, layout, room, layout.Count);

        public CutRefit.Workspace Refit => field ??= new(problem, layout.Beams, room);

        public LeakFilter.Workspace Filter =>
            field ??= new(layout, room, layout.Count + CutRefit.MostQuantities(layout.Beams));
    }
}
