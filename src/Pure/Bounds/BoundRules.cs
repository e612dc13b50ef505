namespace FdDas.Bounds;

/// <summary>The rules by which a search may close a region. Fewer rules make it slower, and never wrong.</summary>
internal sealed record BoundRules
{
    public static BoundRules All { get; } = new();

    /// <summary>Whether the uplink's variables may be branched on, where channel errors matter.</summary>
    public bool UsesCells { get; init; } = true;

    /// <summary>Whether a region may be split on its awake sites.</summary>
    public bool SplitsSites { get; init; } = true;

    /// <summary>Whether a region may be searched several times, each to a higher cutoff.</summary>
    public bool Revisits { get; init; } = true;

    /// <summary>The most sets of flips in one enumeration; none for a limit that is learnt as the search goes.</summary>
    public int? MostSets { get; init; }

    /// <summary>The most uplink users whose self-interference is modelled.</summary>
    public int MostLeakUsers { get; init; } = int.MaxValue;

    /// <summary>The most free antennas for which it is.</summary>
    public int MostLeakFlips { get; init; } = int.MaxValue;

    /// <summary>θ, from 0 to 1: about how much of a centre's leak path is left in the selections around it.</summary>
    public double LeakPersistence { get; init; } = 0.9;

    /// <summary>Whether a cut's multipliers may be chosen anew for each selection.</summary>
    public bool RefitsCut { get; init; } = true;
}
