using FdDas.Bounds.Listing;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>
/// Splits on sites. A relaxation wakes many sites a little, and so gets the reach of all for the power of a few. The
/// first splits therefore settle how many are awake, and the next ones which.
/// </summary>
internal static class SiteBranching
{
    /// <summary>Sites are decided before any antenna, if a cut can miss this share of the slack in their power.</summary>
    private const double MissedShare = 0.25;

    public static bool IsDue(SiteTally sites, double slack)
    {
        var missed = 0.0;
        foreach (var site in sites.Undecided)
            missed += sites.IsCounted ? site.Power : site.Power - (site.Power / site.Count(sites.Region, Decision.Free));
        return missed > MissedShare * slack;
    }

    /// <summary>Two regions that share out the tally's, given the relaxation's s. Some site must be undecided.</summary>
    public static ImmutableArray<Region> Split(Costs costs, SiteTally sites, ImmutableArray<double> point)
    {
        var parts = sites.FewestToWake < sites.MostToWake ? ByCount(sites, point) : BySite(sites, point);
        return [.. parts.Select(part => SiteTally.Of(costs.Sites, part).Settled())];
    }

    /// <summary>At the number that the point wakes in all.</summary>
    private static Region[] ByCount(SiteTally sites, ImmutableArray<double> point)
    {
        var woken = sites.Woken(point.AsSpan());
        var toWake = sites.FewestToWake > 0 ? sites.FewestToWake : Math.Clamp((int)woken, 0, sites.MostToWake - 1);
        var count = sites.Awake.Length + toWake;
        var (region, split) = (sites.Region, new RangeSplit.OfAwakeSites(count));
        return
        [
            region.After(split, isAbove: false) with { Sites = region.Sites with { Most = count } },
            region.After(split, isAbove: true) with { Sites = region.Sites with { Fewest = count + 1 } },
        ];
    }

    /// <summary>On the site that the point uses most, since its loss raises the bound most.</summary>
    private static Region[] BySite(SiteTally sites, ImmutableArray<double> point)
    {
        var site = sites.Undecided.MaxBy(site => site.Antennas.Sum(l => point[l]))!;
        var split = new RangeSplit.OfSite(site);
        return [site.Woken(sites.Region).After(split, isAbove: true), site.Asleep(sites.Region).After(split, isAbove: false)];
    }
}

/// <summary>A bound of any relaxation, at a node that splits on its sites.</summary>
/// <param name="Bound">The least value of the cut.</param>
/// <param name="Evaluations">How often the relaxation was evaluated.</param>
/// <param name="Evidence">What the bound rests on.</param>
/// <param name="Under">The selections under the cut.</param>
/// <param name="Sites">As their region leaves them.</param>
/// <param name="Point">The relaxation's s.</param>
/// <param name="Cut">The cut.</param>
/// <param name="Inherited">The relaxation of both children.</param>
internal sealed record OpenSites(
    double Bound,
    long Evaluations,
    BoundEvidence Evidence,
    UnderCut Under,
    SiteTally Sites,
    ImmutableArray<double> Point,
    LinearBound Cut,
    INodeRelaxation Inherited) : OpenBound(Bound, Evaluations, Evidence, Under)
{
    public override ImmutableArray<Node> Branch(ScaledProblem problem, Node node) =>
    [
        .. SiteBranching.Split(problem.Costs, Sites, Point)
            .Select(region => node with { Region = region, Bound = Math.Max(node.Bound, Cut.LeastOn(region)), Relaxation = Inherited }),
    ];
}
