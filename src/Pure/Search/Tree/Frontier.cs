namespace FdDas.Search.Tree;

/// <summary>
/// The open nodes. They are taken least bound first, which raises the overall bound. Once the queue is full, newcomers
/// go on a stack that is emptied first; a depth-first stack cannot outgrow the tree's depth, so memory stays bounded.
/// </summary>
internal sealed record Frontier(int Capacity)
{
    /// <summary>Least bound first, and among equals the newest.</summary>
    private static readonly Comparer<Entry> Order = Comparer<Entry>.Create((a, b) =>
        a.Node.Bound != b.Node.Bound ? a.Node.Bound.CompareTo(b.Node.Bound) : b.Arrival.CompareTo(a.Arrival));

    public int Count { get; private init; }

    public double LeastBound => Math.Min(
        Queue.Min?.Node.Bound ?? double.PositiveInfinity, Overflow?.LeastBound ?? double.PositiveInfinity);

    /// <summary>Whether it has lost a fifth of its greatest size.</summary>
    public bool IsShrinking => 5L * Count < 4L * Peak;

    /// <summary>The node to take next.</summary>
    public Node First => Overflow?.Node ?? Queue.Min!.Node;

    private ImmutableSortedSet<Entry> Queue { get; init; } = ImmutableSortedSet.Create<Entry>(Order);

    private Stacked? Overflow { get; init; }

    private long Arrivals { get; init; }

    private int Peak { get; init; }

    public Frontier With(Node node)
    {
        var added = Queue.Count < Capacity
            ? this with { Queue = Queue.Add(new(node, Arrivals)), Arrivals = Arrivals + 1 }
            : this with { Overflow = new(node, Overflow) };
        return added with { Count = Count + 1, Peak = Math.Max(Peak, Count + 1) };
    }

    public Frontier WithoutFirst() => Overflow is null
        ? this with { Queue = Queue.Remove(Queue.Min!), Count = Count - 1 }
        : this with { Overflow = Overflow.Below, Count = Count - 1 };

    private sealed record Entry(Node Node, long Arrival);

    private sealed record Stacked(Node Node, Stacked? Below)
    {
        public double LeastBound { get; } = Math.Min(Node.Bound, Below?.LeastBound ?? double.PositiveInfinity);
    }
}
