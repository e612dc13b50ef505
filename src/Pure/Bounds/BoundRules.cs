namespace FdDas.Bounds;

/// <summary>The rules by which a search may close a region. Fewer rules make it slower, and never wrong.</summary>
internal sealed record BoundRules
{
    public static BoundRules All { get; } = new();

    /// <summary>Whether a region may be searched several times, each to a higher cutoff.</summary>
    public bool Revisits { get; init; } = true;

    /// <summary>The most sets of flips in one enumeration; none for a limit that is learnt as the search goes.</summary>
    public int? MostSets { get; init; }
}
