namespace FdDas;

/// <summary>A cap on the power that several antennas radiate together: a site's, or the whole downlink's.</summary>
/// <param name="Site">None for the whole downlink.</param>
/// <param name="Antennas">In increasing order.</param>
/// <param name="Cap">Finite.</param>
internal sealed record SharedCap(Option<int> Site, ImmutableArray<int> Antennas, Watts Cap)
{
    /// <summary>Its key in a scenario file.</summary>
    public string Place => Site.IsSome ? "$.antennas.siteMaxPowerW" : "$.downlink.maxPowerW";

    /// <summary>The finite caps of the sites that have an antenna, by site, and then the whole downlink's.</summary>
    public static ImmutableArray<SharedCap> Of(Scenario scenario)
    {
        var antennas = scenario.Antennas;
        if (antennas.SiteMaxPower.IsEmpty && scenario.Downlink.MaxPower.IsNone)
            return [];
        var caps = new List<SharedCap>();
        if (!antennas.SiteMaxPower.IsEmpty)
        {
            foreach (var site in Enumerable.Range(0, antennas.Count).GroupBy(antennas.SiteOf).OrderBy(site => site.Key))
                caps.Add(new(site.Key, [.. site], antennas.CapOfSite(site.Key)));
        }

        foreach (var total in scenario.Downlink.MaxPower)
            caps.Add(new(None, [.. Enumerable.Range(0, antennas.Count)], total));
        return [.. caps.Where(cap => double.IsFinite(cap.Cap.Value))];
    }
}
