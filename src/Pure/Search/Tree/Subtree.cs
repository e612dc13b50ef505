namespace FdDas.Search.Tree;

/// <summary>A depth-first search below one node, between two steps: the unit that threads share out.</summary>
/// <param name="Open">The nodes left unvisited, deepest last.</param>
/// <param name="ClosedBound">A bound on every selection below the root that <paramref name="Open"/> leaves out.</param>
/// <param name="Best">The incumbent.</param>
/// <param name="Work">What it has taken.</param>
internal sealed record Subtree(ImmutableArray<Node> Open, double ClosedBound, Incumbent Best, Work Work)
{
    /// <summary>The limit after its last enumeration.</summary>
    public SetLimit? Learnt { get; private init; }

    /// <summary>The node to expand next.</summary>
    public Node Deepest => Learnt is { } limit ? Open[^1] with { SetLimit = limit } : Open[^1];

    public static Subtree Below(Node root, Incumbent incumbent) =>
        new([root], double.PositiveInfinity, incumbent, default);

    /// <summary>The deepest node is replaced by its children.</summary>
    public Subtree After(Expansion expansion) => new(
        [.. Open.AsSpan()[..^1], .. expansion.Children.Reverse()],
        Math.Min(ClosedBound, expansion.ClosedBound),
        expansion.Best,
        Work + expansion.Work)
    {
        Learnt = expansion.Learnt ?? Learnt,
    };
}
