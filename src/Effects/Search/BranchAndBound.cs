using FdDas.Bounds.Cells;
using FdDas.Bounds.SelfInterference;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>The phases of branch and bound.</summary>
internal static class BranchAndBound
{
    /// <summary>Most trees are small, so SCA's walk takes only this many steps before the tree starts.</summary>
    private const int FirstWalk = 25;

    /// <summary>A search that still grows after this share of its time limit turns to raising its bound.</summary>
    private const double TimeToGrow = 0.25;

    /// <summary>One that shrinks turns after this share.</summary>
    private const double TimeToShrink = 0.6;

    public static Findings Run(ScaledProblem problem, SolveOptions options, Budget budget, IEvidenceSink? sink = null)
    {
        var workers = new Workers<SearchWorkspace>(budget.Threads, () => new(problem));
        var search = new TreeSearch(problem, options.NodeLimit.IfNone(long.MaxValue), budget, workers, sink);
        var sca = Sca.Run(problem, options, budget, workers.Own, FirstWalk);
        sink?.Begin(sca.Root);
        var root = sink is null ? RootOf(problem, sca, workers.Own) : sca.Root.Node.ForProof();
        var tree = SearchTree.From(problem, root, sca.Best, sca.Findings.Work, options.Gap);
        tree = tree with { Bound = sca.Root.Bound, TabuRun = sca.TabuRun };
        var trace = new TreeTrace(budget, tree);

        if (sink is null && options.TimeLimit.Case is TimeSpan limit && LeakLayout.For(problem, false).Leaks > 0)
        {
            tree = trace.Follow(search, tree, now =>
                now.Best.Exists && budget.Elapsed > limit * (now.Frontier.IsShrinking ? TimeToShrink : TimeToGrow));
            tree = RaiseBound(tree, search, trace, limit, budget);
        }

        tree = trace.Follow(search, tree, _ => false);

        // A search that a node limit stops must not end worse than SCA alone.
        if (tree is { IsOpen: true, TabuRun: { } unfinished })
            tree = tree.After(budget.Last(unfinished.Steps(problem, long.MaxValue, workers.Own)));
        return tree.Best.Findings(problem, tree.Bound, workers.Own) with
        {
            PowerBeforeSearch = sca.Findings.PowerBeforeSearch,
            Trace = sca.Findings.Trace + trace.Steps,
            Work = tree.Work,
            StopReason = search.WhyStopped(tree),
        };
    }

    private static Node RootOf(ScaledProblem problem, ScaOutcome sca, SearchWorkspace workspace) =>
        LiftedModel.Applies(problem) && !sca.Root.IsInfeasible
            ? LiftedRoot.Of(problem, sca.Root, sca.Best, workspace)
            : sca.Root.Node;

    /// <summary>Searches copies of the tree to one level of a <see cref="BoundTarget"/> after another.</summary>
    private static SearchTree RaiseBound(
        SearchTree start, TreeSearch search, TreeTrace trace, TimeSpan limit, Budget budget)
    {
        var tree = start;
        var ladder = BoundTarget.Start;
        while (!ladder.IsAtTop && tree.IsOpen && search.MayGoOn(tree))
        {
            var began = budget.Elapsed;
            var rung = ladder.Rung(tree with { Bound = start.Bound }) with { Bound = tree.Bound };
            rung = trace.Follow(search, rung, _ => false);
            tree = tree with { Best = rung.Best, Bound = rung.Bound, Work = rung.Work, TabuRun = rung.TabuRun };
            ladder = ladder.After((budget.Elapsed - began).TotalSeconds, (limit - budget.Elapsed).TotalSeconds);
        }

        return tree;
    }
}
