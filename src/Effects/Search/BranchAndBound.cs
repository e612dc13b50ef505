using FdDas.Beamforming;
using FdDas.Scheduling;

namespace FdDas.Search;

/// <summary>
/// One search tree, explored in rounds. A round hands a fixed number of open nodes to the threads, each to be searched depth-first
/// for a fixed number of nodes against the round's incumbent, and merges the outcomes in order. Nothing depends on which thread
/// ran what, so under a node limit the answer is the same for any thread count.
/// </summary>
internal static class BranchAndBound
{
    private const int SubtreesPerRound = 64;
    private const int MostNodesPerSubtree = 32;

    /// <summary>Bytes that the queue of open nodes may take, at about ten for each antenna of a node.</summary>
    private const int QueueBytes = 64 << 20;

    public static Solution Run(ScaledProblem problem, SolveOptions options, Budget budget)
    {
        var sca = Sca.Run(problem, options, budget);
        return Search(problem, options, budget, sca, new Frontier(QueueBytes / (400 + (10 * problem.Antennas))));
    }

    public static Solution Search(ScaledProblem problem, SolveOptions options, Budget budget, ScaOutcome start, Frontier frontier)
    {
        var workers = new Workers<NodeExpander>(budget.Threads, () => new(problem, options.Gap));
        var (best, bound, closed, work) = (start.Best, start.Root.Bound, double.PositiveInfinity, start.Findings.Work);
        var (trace, nodeLimit) = (start.Findings.Trace.ToList(), options.NodeLimit.IfNone(long.MaxValue));
        var recorded = new TraceStep("bnb", 0);
        frontier.Add(start.Root);
        bool IsOpen() => frontier.Count > 0 && frontier.LeastBound <= NodeExpander.Cutoff(best, options.Gap) && double.IsFinite(frontier.LeastBound);

        while (IsOpen() && work.Nodes < nodeLimit && !budget.IsSpent)
        {
            // Subtrees start small, so that an improved incumbent reaches the others soon.
            var roots = new Node[(int)Math.Min(Math.Min(SubtreesPerRound, frontier.Count), nodeLimit - work.Nodes)];
            var quota = Math.Min(Math.Clamp(work.Nodes / (4 * SubtreesPerRound), 4, MostNodesPerSubtree), (nodeLimit - work.Nodes) / roots.Length);
            for (var i = 0; i < roots.Length; i++)
                roots[i] = frontier.Take();
            var incumbent = best;
            foreach (var subtree in workers.Run(roots.Length, (expander, i) => Subtree.Search(expander, roots[i], incumbent, quota, () => budget.IsSpent)))
            {
                (best, closed, work) = (best.Or(subtree.Best), Math.Min(closed, subtree.ClosedBound), work + subtree.Work);
                foreach (var node in subtree.Open)
                    frontier.Add(node);
            }

            // The earlier bound was proven too, so the larger of the two holds.
            bound = Math.Max(bound, Math.Min(closed, frontier.LeastBound));
            var step = new TraceStep("bnb", work.Nodes) { LowerBound = double.IsFinite(bound) ? new Watts(bound) : None, UpperBound = best.UpperBound };
            budget.Report(step);
            if (best.Power < incumbent.Power || work.Nodes > 1.1 * recorded.Iteration || !IsOpen() || work.Nodes >= nodeLimit || budget.IsSpent)
                trace.Add(recorded = step);
        }

        var isSettled = bound >= best.Power * (1 - Math.Max(options.Gap, 1e-6));
        return best.Findings(problem, bound) with
        {
            PowerBeforeSearch = start.Findings.PowerBeforeSearch,
            Trace = trace.ToArr(),
            Work = work,
            StopReason = IsOpen() ? work.Nodes >= nodeLimit ? StopReason.NodeLimit : budget.Reason
                : isSettled ? StopReason.Completed : StopReason.NumericalTrouble,
        };
    }
}
