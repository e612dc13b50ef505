using FdDas.Problem.Selections;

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
