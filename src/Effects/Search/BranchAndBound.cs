using FdDas.Scaling;
using FdDas.Scheduling;

namespace FdDas.Search;

/// <summary>
/// Told the evidence for every bound of a search, a region before its parts, from one thread at a time.
/// </summary>
internal interface IEvidenceSink
{
    void Begin(RootRelaxation root);

    /// <summary>Turns evidence into what <see cref="Add"/> takes. Any thread may call it.</summary>
    byte[] Encode(NodeEvidence evidence, SearchWorkspace workspace);

    void Add(byte[] step);
}

/// <summary>
/// Drives a <see cref="SearchTree"/> from SCA's answer: plan a round, search it on the threads, merge it.
/// </summary>
internal static class BranchAndBound
{
    public static Solution Run(ScaledProblem problem, SolveOptions options, Budget budget, IEvidenceSink? sink = null)
    {
        var workers = new Workers<SearchWorkspace>(budget.Threads, () => new(problem));
        var sca = Sca.Run(problem, options, budget, workers.Own);
        sink?.Begin(sca.Root);
        var tree = SearchTree.From(problem, sca.Root.Node, sca.Best, sca.Findings.Work, options.Gap);
        var findings = Search(problem, tree, options.NodeLimit.IfNone(long.MaxValue), budget, workers, sink);
        return findings with
        {
            PowerBeforeSearch = sca.Findings.PowerBeforeSearch,
            Trace = sca.Findings.Trace + findings.Trace,
        };
    }

    public static Solution Search(
        ScaledProblem problem,
        SearchTree tree,
        long nodeLimit,
        Budget budget,
        Workers<SearchWorkspace> workers,
        IEvidenceSink? sink = null)
    {
        var trace = new TreeTrace(budget, tree);
        while (tree.IsOpen && tree.Work.Nodes < nodeLimit && !budget.IsSpent)
        {
            var round = tree.NextRound(nodeLimit);
            var gap = tree.Gap;
            var searched = workers.Run(
                round.Subtrees.Length,
                (workspace, i) => Explore(problem, round.Subtrees[i], round.Quota, gap, budget, workspace, sink));
            foreach (var step in searched.SelectMany(one => one.Steps))
                sink?.Add(step);
            tree = tree.After(round, searched.Select(one => one.Subtree));
            trace.Show(tree);
        }

        return tree.Best.Findings(problem, tree.Bound, workers.Own) with
        {
            Trace = trace.Steps,
            Work = tree.Work,
            StopReason = WhyStopped(tree, nodeLimit, budget),
        };
    }

    private static Explored Explore(
        ScaledProblem problem,
        Subtree subtree,
        long quota,
        double gap,
        Budget budget,
        SearchWorkspace workspace,
        IEvidenceSink? sink)
    {
        var steps = new List<byte[]>();
        while (!subtree.Open.IsEmpty && subtree.Work.Nodes < quota && !budget.IsSpent)
        {
            var expansion = Expanding.Expand(problem, subtree.Deepest, subtree.Best, gap, workspace);
            if (sink is not null)
                steps.Add(sink.Encode(expansion.Evidence, workspace));
            subtree = subtree.After(expansion);
        }

        return new(subtree, steps);
    }

    private static StopReason WhyStopped(SearchTree tree, long nodeLimit, Budget budget) => tree switch
    {
        { IsOpen: true } => tree.Work.Nodes >= nodeLimit ? StopReason.NodeLimit : budget.Reason,
        { IsSettled: true } => StopReason.Completed,
        _ => StopReason.NumericalTrouble,
    };

    private sealed record Explored(Subtree Subtree, List<byte[]> Steps);
}
