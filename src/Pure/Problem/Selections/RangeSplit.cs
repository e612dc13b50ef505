namespace FdDas.Problem.Selections;

/// <summary>A split of some quantity of a policy into a lower and an upper part.</summary>
internal abstract record RangeSplit
{
    /// <summary>At most so many paying sites are awake, or more.</summary>
    public sealed record OfAwakeSites(int Count) : RangeSplit;

    /// <summary>The site sleeps, or is awake.</summary>
    public sealed record OfSite(PayingSite Site) : RangeSplit;

    /// <summary>A variable of a cell is at most this value, or at least.</summary>
    public sealed record OfVariable(int Variable, double At) : RangeSplit;
}

/// <summary>The part that was taken at a split, and at those before it.</summary>
internal sealed record RangeChoice(RangeSplit Split, bool IsAbove, RangeChoice? Earlier);
