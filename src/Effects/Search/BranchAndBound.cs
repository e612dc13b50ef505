using FdDas.Problem;
using FdDas.Scheduling;

namespace FdDas.Search;

/// <summary>The phases of branch and bound.</summary>
internal static class BranchAndBound
{
    /// <summary>Most trees are small, so SCA's tabu search takes only this many steps before the tree starts.</summary>
    private const int FirstTabuSteps = 25;

    /// <summary>A search that still grows after this share of its time limit turns to raising its bound.</summary>
    private const double TimeToGrow = 0.1;

    /// <summary>One that shrinks turns after this share.</summary>
    private const double TimeToShrink = 0.4;

    public static Findings Run(
        ScaledProblem problem, Incumbent start, SolveOptions options, Budget budget, SearchListener listener)
    {
        var workers = new Workers<SearchWorkspace>(budget.Threads, () => new(problem));
        var sca = Sca.Run(problem, start, options, budget, workers.Own, FirstTabuSteps);
        listener.Begin(sca.Root);
        var tree = sca.Tree(problem, Aim.Of(options), listener.Rules, workers.Own);
        var root = tree.Frontier.First;
        var search = new TreeSearch(problem, options.NodeLimit.IfNone(long.MaxValue), budget, workers, listener) { Tabu = sca.Tabu };
        var trace = new TreeTrace(budget, tree);
        if (options.TimeLimit.Case is TimeSpan limit && listener.Rules.Revisits)
        {
            tree = trace.Follow(search, tree, now => double.IsFinite(now.Cutoff)
                && budget.Elapsed > limit * (now.Frontier.IsShrinking ? TimeToShrink : TimeToGrow));
            tree = new BoundRaising(root, search, trace, limit, budget).Run(tree);
        }

        tree = trace.Follow(search, tree, _ => false);

        // A search that a node limit stops must not end worse than SCA alone.
        if (tree.IsOpen)
            tree = search.AfterTabu(tree);
        return tree.Best.Findings(tree.Bound) with
        {
            PowerBeforeSearch = sca.Findings.PowerBeforeSearch,
            Trace = sca.Findings.Trace + trace.Steps,
            Work = tree.Work,
            StopReason = search.WhyStopped(tree),
        };
    }
}
