namespace FdDas.Goals.Rate;

/// <summary>A search of boxes between two nodes.</summary>
/// <param name="Best">The best policy.</param>
/// <param name="Bound">No policy with these links has a greater value; minus infinity if there is none.</param>
/// <param name="Work">What it has taken.</param>
internal sealed record BoxState(RatedPolicy Best, double Bound, Work Work);

/// <summary>Branch and bound on the users' SINRs, greatest bound first.</summary>
internal static class BoxSearch
{
    /// <summary>
    /// With more open boxes than this, the newest is taken first. That stack stays short, so memory is bounded.
    /// </summary>
    private const int MostQueued = 100_000;

    /// <summary>The state after each node, computed on demand, until every box is closed.</summary>
    public static IEnumerable<BoxState> Steps(RateProblem rates, Links links, RatedPolicy known)
    {
        var gap = rates.Options.GapOrDefault;
        var workspace = new BoxBounding.Workspace(rates, links);
        var incumbent = new BoxIncumbent(known, known.Value);
        var queue = new PriorityQueue<BoxNode, double>();
        var stack = new Stack<BoxNode>([BoxNode.Root(rates)]);
        var work = default(Work);
        while (stack.TryPop(out var node) || queue.TryDequeue(out node, out _))
        {
            (var children, incumbent, var evaluations) = BoxBounding.Expand(rates, links, node, incumbent, workspace);
            work += new Work(0, evaluations, 1, 0);
            foreach (var child in children)
            {
                if (queue.Count < MostQueued)
                    queue.Enqueue(child, -child.Bound);
                else
                    stack.Push(child);
            }

            var open = queue.TryPeek(out var first, out _) ? first.Bound : double.NegativeInfinity;
            foreach (var stacked in stack)
                open = Math.Max(open, stacked.Bound);
            var cutoff = incumbent.Cutoff(gap);
            yield return new(incumbent.Best, Math.Max(open, cutoff), work);
            if (open <= cutoff)
                break;
        }
    }
}
