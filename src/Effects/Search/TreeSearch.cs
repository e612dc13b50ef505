using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search.Heuristics;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>Advances a <see cref="SearchTree"/>: plan a round, search it on the threads, merge it.</summary>
internal sealed class TreeSearch(
    ScaledProblem problem, long nodeLimit, Budget budget, Workers<SearchWorkspace> workers, SearchListener listener)
{
    /// <summary>Tabu search gets a fixed share of the work, as most trees never need it.</summary>
    private const int NodesPerTabuStep = 16;

    /// <summary>SCA's tabu search, which goes on beside the rounds.</summary>
    public TabuRun? Tabu { get; set; }

    /// <summary>The tree after each round, computed on demand, until it is closed or a limit is reached.</summary>
    public IEnumerable<SearchTree> Rounds(SearchTree tree)
    {
        while (tree.IsOpen && MayGoOn(tree))
            yield return tree = AfterRound(tree);
    }

    public bool MayGoOn(SearchTree tree) => tree.Work.Nodes < nodeLimit && !budget.IsSpent;

    public StopReason WhyStopped(SearchTree tree) =>
        !tree.IsOpen ? tree.Aim.WhyClosed(tree.Bound, tree.Best.Power)
        : tree.Work.Nodes >= nodeLimit ? StopReason.NodeLimit
        : budget.Reason;

    /// <summary>The tree with whatever the rest of the tabu search finds.</summary>
    public SearchTree AfterTabu(SearchTree tree) => Tabu is null ? tree : Merged(tree, TabuSteps(long.MaxValue, workers.Own));

    /// <summary>The tabu search is the first job, since it may be the longest.</summary>
    private SearchTree AfterRound(SearchTree tree)
    {
        var round = tree.NextRound(nodeLimit);
        var tabuJobs = Tabu is null || Tabu.IsOver(problem) ? 0 : 1;
        var done = workers.Run<object>(tabuJobs + round.Subtrees.Length, (workspace, i) => i < tabuJobs
            ? TabuSteps(1 + (round.Subtrees.Length * round.Quota / NodesPerTabuStep), workspace)
            : Explore(round.Subtrees[i - tabuJobs], round.Quota, tree.Aim, workspace));
        var searched = done.OfType<Explored>().ToArray();
        foreach (var record in searched.SelectMany(one => one.Heard))
            record();
        var merged = tree.After(round, System.Array.ConvertAll(searched, one => one.Subtree));
        return done[0] is TabuRun moved ? Merged(merged, moved) : merged;
    }

    private TabuRun TabuSteps(long most, SearchWorkspace workspace) => budget.Last(Tabu!.Steps(problem, most, workspace));

    private SearchTree Merged(SearchTree tree, TabuRun moved)
    {
        var work = new Work(moved.State.Selections - Tabu!.State.Selections, 0, 0, 0);
        Tabu = moved;
        return tree with { Best = tree.Best.Or(moved.State.Best), Work = tree.Work + work };
    }

    private Explored Explore(Subtree subtree, long quota, Aim aim, SearchWorkspace workspace)
    {
        var heard = new List<Action>();
        while (!subtree.Open.IsEmpty && subtree.Work.Nodes < quota && !budget.IsSpent)
        {
            var expansion = Expanding.Expand(problem, subtree.Deepest, subtree.Best, aim, workspace);
            heard.Add(listener.Hear(expansion.Evidence, workspace));
            subtree = subtree.After(expansion);
        }

        return new(subtree, heard);
    }

    private sealed record Explored(Subtree Subtree, List<Action> Heard);
}
