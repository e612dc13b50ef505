namespace FdDas.Problem.Selections;

/// <summary>What a region demands of the paying sites, beyond what its antennas say. A site is awake if one is active.</summary>
/// <param name="Awake">The numbers of sites that are awake, although none of their antennas need be fixed on.</param>
/// <param name="Fewest">At least so many paying sites are awake.</param>
/// <param name="Most">At most so many.</param>
internal sealed record SiteDecisions(ImmutableArray<int> Awake, int Fewest, int Most)
{
    public static SiteDecisions None { get; } = new([], 0, int.MaxValue);
}
