namespace FdDas.Search.Tree;

/// <summary>
/// The next bound to prove, for a search that will not finish. Enumerations close whole regions and leave the least
/// open bound where it was, so a search that is stopped has little to show. Searching to a lower cutoff is
/// exponentially quicker, and proves that cutoff. A height is its place from the first bound (0) to the incumbent (1).
/// Times are in any one unit.
/// </summary>
/// <param name="Height">Of the next search.</param>
/// <param name="Allowed">The time after which that is given up.</param>
internal sealed record BoundTarget(double Height, double Allowed)
{
    /// <summary>Only the last search counts, so each takes up to this many times the one before.</summary>
    private const double MostGrowth = 6;

    private const double FirstStep = 0.04, LeastStep = 0.005, MostStep = 0.2;

    /// <summary>The last search is planned to use this share of what is left.</summary>
    private const double Caution = 0.7;

    /// <summary>A search is allowed this many times what is expected of it, and at least this share of what is left.</summary>
    private const double Patience = 3, LeastShare = 0.1;

    /// <summary>A search that has used this share of what it is allowed is late, and at the second share too late.</summary>
    private const double Late = 0.65, TooLate = 0.95;

    /// <summary>A height that was given up is tried again from this far below.</summary>
    private const double Near = 0.04;

    /// <summary>The highest search that was finished.</summary>
    private double Proven { get; init; }

    /// <summary>What that took; zero before the first.</summary>
    private double ProvenTime { get; init; }

    /// <summary>How fast the logarithm of the time rose with the height. One quick search only halves it.</summary>
    private double Slope { get; init; }

    /// <summary>The lowest that was given up.</summary>
    private double TooHigh { get; init; } = double.PositiveInfinity;

    public static BoundTarget First(double left) => new(FirstStep, left);

    /// <summary>
    /// The height after so much time. A search that is late gives up more and more of its step: what it has closed stays
    /// closed, and the rest closes sooner.
    /// </summary>
    public double HeightAfter(double time) =>
        double.Lerp(Height, Proven, Math.Clamp(((time / Allowed) - Late) / (TooLate - Late), 0, 1));

    /// <summary>
    /// After a search has ended at this height. The time is taken to grow exponentially with the height, in as few even steps
    /// as use up what is left. Null if that is too little for a higher search.
    /// </summary>
    public BoundTarget? After(double reached, double time, double left)
    {
        if (reached < Height)
            return (this with { Proven = Math.Max(Proven, reached), TooHigh = Height }).Towards(1, MostGrowth * ProvenTime, left);
        var seen = ProvenTime > 0 ? Math.Log(time / ProvenTime) / (Height - Proven) : 0;
        var slope = Math.Max(seen, (seen + Slope) / 2);
        var whole = Math.Log(Caution * left / time);
        var growth = whole / Math.Max(1, Math.Ceiling(whole / Math.Log(MostGrowth)));
        var step = double.IsFinite(slope) && slope > 0 ? Math.Clamp(growth / slope, LeastStep, MostStep) : Height - Proven;
        return (this with { Proven = Height, ProvenTime = time, Slope = slope }).Towards(Height + step, time * Math.Exp(growth), left);
    }

    private BoundTarget? Towards(double planned, double expected, double left)
    {
        var highest = TooHigh - Proven is > Near and var rest ? Proven + (rest / 2) : 1;
        var height = Math.Min(1, Math.Min(planned, highest));
        var allowed = Math.Clamp(Patience * expected, LeastShare * left, left);
        return left > ProvenTime && height > Proven ? this with { Height = height, Allowed = allowed } : null;
    }
}
