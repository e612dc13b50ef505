namespace FdDas.Problem.Selections;

/// <summary>A site that costs power while any of its antennas is active.</summary>
internal sealed record PayingSite(int Number, double Power, ImmutableArray<int> Antennas)
{
    public static ImmutableArray<PayingSite> AllOf(Antennas antennas) => antennas.SitePower.IsEmpty
        ? []
        : [
            .. from l in Enumerable.Range(0, antennas.Count)
               group l by antennas.SiteOf(l) into site
               let power = antennas.PowerOfSite(site.Key).Value
               where power > 0
               select new PayingSite(site.Key, power, [.. site]),
        ];

    /// <summary>For each antenna, the index of its site among these, or −1.</summary>
    public static int[] Places(ImmutableArray<PayingSite> sites, int antennas)
    {
        var places = new int[antennas];
        places.AsSpan().Fill(-1);
        for (var index = 0; index < sites.Length; index++)
        {
            foreach (var l in sites[index].Antennas)
                places[l] = index;
        }

        return places;
    }

    [MethodImpl(Inline)]
    public int ActiveIn(ReadOnlySpan<bool> selection)
    {
        var active = 0;
        foreach (var l in Antennas)
            active += selection[l] ? 1 : 0;
        return active;
    }

    public int Count(Region region, Decision decision)
    {
        var count = 0;
        foreach (var l in Antennas)
            count += region.Decisions[l] == decision ? 1 : 0;
        return count;
    }

    public Region Woken(Region region) => region with { Sites = region.Sites with { Awake = region.Sites.Awake.Add(Number) } };

    public Region Asleep(Region region) => Antennas.Aggregate(region, (rest, l) => rest.With(l, Decision.Off));
}
