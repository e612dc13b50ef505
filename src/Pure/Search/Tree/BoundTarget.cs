namespace FdDas.Search.Tree;

/// <summary>
/// The next bound to prove, for a search that will not finish. Enumerations close whole regions and leave the least
/// open bound where it was, so a search that is stopped has little to show. Searching to a lower cutoff is
/// exponentially quicker, and proves that cutoff. A height is its place from the first bound (0) to the incumbent (1).
/// </summary>
/// <param name="Height">Of the next search.</param>
/// <param name="Step">By which that is above the last.</param>
/// <param name="LastCost">What the last search took, in any unit; zero before the first.</param>
internal sealed record BoundTarget(double Height, double Step, double LastCost)
{
    /// <summary>Each search should take this many times the last, so that all earlier ones cost half of it.</summary>
    private const double Growth = 3;

    private const double LeastStep = 0.01;
    private const double MostStep = 0.15;

    /// <summary>A search is planned to use no more than this share of what is left.</summary>
    private const double Caution = 0.75;

    public static BoundTarget Start { get; } = new(0.3, 0.1, 0);

    /// <summary>Near the top, the search to the gap itself is no dearer.</summary>
    public bool IsAtTop => Height + (Step / 2) >= 1;

    /// <summary>The tree with the cutoff at this height above a bound.</summary>
    public SearchTree Lowered(SearchTree tree, double firstBound) =>
        tree with { Aim = tree.Aim with { Cutoff = double.Lerp(firstBound, tree.Cutoff, Height) } };

    /// <summary>The cost is taken to grow exponentially with the height.</summary>
    public BoundTarget After(double cost, double left)
    {
        var wanted = Math.Log(Math.Min(Growth, Caution * left / cost));
        var seen = Math.Log(cost / LastCost);
        var step = double.IsFinite(seen) && seen > 0 ? Step * wanted / seen : Step;
        step = double.IsNaN(step) ? LeastStep : Math.Clamp(step, LeastStep, MostStep);
        return new(Height + step, step, cost);
    }
}
