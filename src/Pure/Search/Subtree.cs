namespace FdDas.Search;

/// <summary>A depth-first search below one node, for a fixed amount of work: the unit that threads share out.</summary>
/// <param name="Open">The nodes left unvisited, deepest last.</param>
/// <param name="ClosedBound">A bound on every selection below the node that <paramref name="Open"/> does not cover.</param>
/// <param name="Best">The incumbent afterwards.</param>
/// <param name="Work">What it took.</param>
internal sealed record Subtree(IReadOnlyList<Node> Open, double ClosedBound, Incumbent Best, Work Work)
{
    public static Subtree Search(NodeExpander expander, Node root, Incumbent incumbent, long mostNodes, Func<bool> mustStop)
    {
        List<Node> open = [root];
        var (closed, work) = (double.PositiveInfinity, default(Work));
        while (open.Count > 0 && work.Nodes < mostNodes && !mustStop())
        {
            var expansion = expander.Expand(open[^1], incumbent);
            open.RemoveAt(open.Count - 1);
            for (var i = expansion.Children.Length - 1; i >= 0; i--)
                open.Add(expansion.Children[i]);
            (closed, incumbent) = (Math.Min(closed, expansion.ClosedBound), expansion.Best);
            work += new Work(expansion.Selections, expansion.Relaxations, 1, 0);
        }

        return new(open, closed, incumbent, work);
    }
}
