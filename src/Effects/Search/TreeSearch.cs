using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search.Heuristics;
using FdDas.Search.Tree;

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

/// <summary>Advances a <see cref="SearchTree"/>: plan a round, search it on the threads, merge it.</summary>
internal sealed class TreeSearch(
    ScaledProblem problem, long nodeLimit, Budget budget, Workers<SearchWorkspace> workers, IEvidenceSink? sink)
{
    /// <summary>The tree after each round, computed on demand, until it is closed or a limit is reached.</summary>
    public IEnumerable<SearchTree> Rounds(SearchTree tree)
    {
        while (tree.IsOpen && MayGoOn(tree))
            yield return tree = AfterRound(tree);
    }

    public bool MayGoOn(SearchTree tree) => tree.Work.Nodes < nodeLimit && !budget.IsSpent;

    public StopReason WhyStopped(SearchTree tree) => tree switch
    {
        { IsOpen: true } => tree.Work.Nodes >= nodeLimit ? StopReason.NodeLimit : budget.Reason,
        { IsSettled: true } => StopReason.Completed,
        _ => StopReason.NumericalTrouble,
    };

    /// <summary>The local search is the first job, since it may be the longest.</summary>
    private SearchTree AfterRound(SearchTree tree)
    {
        var round = tree.NextRound(nodeLimit);
        var walks = tree.TabuRun is { IsOver: false } ? 1 : 0;
        var done = workers.Run<object>(walks + round.Subtrees.Length, (workspace, i) => i < walks
            ? budget.Last(tree.TabuRun!.Steps(problem, round.WalkSteps, workspace))
            : Explore(round.Subtrees[i - walks], round.Quota, tree.Gap, workspace));
        var searched = done.OfType<Explored>().ToArray();
        foreach (var step in searched.SelectMany(one => one.Steps))
            sink?.Add(step);
        var merged = tree.After(round, System.Array.ConvertAll(searched, one => one.Subtree));
        return done[0] is TabuRun moved ? merged.After(moved) : merged;
    }

    private Explored Explore(Subtree subtree, long quota, double gap, SearchWorkspace workspace)
    {
        var steps = new List<byte[]>();
        while (!subtree.Open.IsEmpty && subtree.Work.Nodes < quota && !budget.IsSpent)
        {
            var expansion = Expanding.Expand(problem, subtree.Deepest, subtree.Best, gap, workspace);
            if (sink is not null)
                steps.Add(sink.Encode(expansion.Evidence!, workspace));
            subtree = subtree.After(expansion);
        }

        return new(subtree, steps);
    }

    private sealed record Explored(Subtree Subtree, List<byte[]> Steps);
}
