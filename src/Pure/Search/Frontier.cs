namespace FdDas.Search;

/// <summary>
/// The open nodes. They are taken least bound first, which raises the overall bound. Once the queue is full, newcomers go on a
/// stack that is emptied first; a depth-first stack cannot outgrow the tree's depth, so memory stays bounded.
/// </summary>
internal sealed class Frontier(int capacity)
{
    private readonly PriorityQueue<Node, (double Bound, long Order)> queue = new();
    private readonly System.Collections.Generic.Stack<(Node Node, double LeastBound)> stack = new();
    private long arrivals;

    public int Count => queue.Count + stack.Count;

    public double LeastBound => Math.Min(
        queue.TryPeek(out _, out var priority) ? priority.Bound : double.PositiveInfinity,
        stack.TryPeek(out var top) ? top.LeastBound : double.PositiveInfinity);

    public void Add(Node node)
    {
        if (queue.Count < capacity)
            queue.Enqueue(node, (node.Bound, -arrivals++));
        else
            stack.Push((node, stack.TryPeek(out var top) ? Math.Min(top.LeastBound, node.Bound) : node.Bound));
    }

    public Node Take() => stack.TryPop(out var top) ? top.Node : queue.Dequeue();
}
