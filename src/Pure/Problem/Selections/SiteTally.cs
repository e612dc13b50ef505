namespace FdDas.Problem.Selections;

/// <summary>
/// The paying sites as a region leaves them. For an undecided site, y is the mean of s over its free antennas. That is
/// at most 1 if the site is awake, and 0 if it sleeps.
/// </summary>
/// <param name="Region">The region.</param>
/// <param name="Awake">The sites that it has awake.</param>
/// <param name="Undecided">Those that may wake or sleep.</param>
internal sealed record SiteTally(Region Region, ImmutableArray<PayingSite> Awake, ImmutableArray<PayingSite> Undecided)
{
    /// <summary>How many of the undecided must wake.</summary>
    public int FewestToWake => Math.Max(0, Region.Sites.Fewest - Awake.Length);

    /// <summary>How many of them may.</summary>
    public int MostToWake => Math.Min(Undecided.Length, Region.Sites.Most - Awake.Length);

    /// <summary>False only if the region has no selection.</summary>
    public bool IsPossible => FewestToWake <= MostToWake;

    /// <summary>Whether the count of awake sites rules anything out.</summary>
    public bool IsCounted => FewestToWake > 0 || MostToWake < Undecided.Length;

    [MethodImpl(Hot)]
    public static SiteTally Of(ImmutableArray<PayingSite> sites, Region region)
    {
        var awake = ImmutableArray.CreateBuilder<PayingSite>();
        var undecided = ImmutableArray.CreateBuilder<PayingSite>();
        foreach (var site in sites)
        {
            if (site.Count(region, Decision.On) > 0 || region.Sites.Awake.Contains(site.Number))
                awake.Add(site);
            else if (site.Count(region, Decision.Free) > 0)
                undecided.Add(site);
        }

        return new(region, awake.DrainToImmutable(), undecided.DrainToImmutable());
    }

    /// <summary>
    /// At most the sites' power. Each site that must still wake costs at least the cheapest one's power, and what a site
    /// costs beyond that is charged on its y.
    /// </summary>
    [MethodImpl(Hot)]
    public LinearBound Power()
    {
        var cheapest = FewestToWake > 0 && !Undecided.IsEmpty ? Undecided.Min(site => site.Power) : 0;
        var constant = cheapest * FewestToWake;
        foreach (var site in Awake)
            constant += site.Power;
        return new(constant, Shared(site => site.Power - cheapest));
    }

    /// <summary>Σ y − <see cref="MostToWake"/>, which is at most zero. Where all may wake, it is loosened so that it never binds.</summary>
    public LinearBound Excess() => new(MostToWake < Undecided.Length ? -MostToWake : -MostToWake - 1, Shared(_ => 1));

    /// <summary>Σ y at a fractional s.</summary>
    public double Woken(ReadOnlySpan<double> point) => new LinearBound(0, Shared(_ => 1)).At(point);

    /// <summary>The region with every undecided site asleep or awake, if the count leaves no other choice.</summary>
    public Region Settled() =>
        MostToWake == 0 ? Undecided.Aggregate(Region, (region, site) => site.Asleep(region))
        : FewestToWake == Undecided.Length ? Undecided.Aggregate(Region, (region, site) => site.Woken(region))
        : Region;

    /// <summary>The slopes in s of Σ weight · y.</summary>
    [MethodImpl(Hot)]
    private ImmutableArray<double> Shared(Func<PayingSite, double> weight)
    {
        var slope = new double[Region.Decisions.Length];
        foreach (var site in Undecided)
        {
            var share = weight(site) / site.Count(Region, Decision.Free);
            foreach (var l in site.Antennas)
                slope[l] = Region.IsFree(l) ? share : 0;
        }

        return Frozen(slope);
    }
}
