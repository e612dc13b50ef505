using FdDas.Bounds;
using FdDas.Goals.Targets;
using FdDas.OneSelection;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Scheduling;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;

namespace FdDas.Goals;

/// <summary>Whether some policy meets a problem's targets within the limit on total power.</summary>
/// <param name="Answer">What is known.</param>
/// <param name="Found">Such a policy, if the targets are met.</param>
internal sealed record TargetTrial(Feasibility Answer, Incumbent Found)
{
    /// <summary>The search as it stood before it found the policy. What it has closed stays closed at higher targets.</summary>
    public SearchTree? Tree { get; private init; }

    public Option<Policy> Policy => Found.Findings(0).Policy;

    /// <summary>Empty where only rounding can leave a trial undecided.</summary>
    public static string WhyUndecided(ScaledProblem problem) => ReceiverModel.Of(problem).FollowsBeams ? MmseSolver.WhyOpen : "";

    public static TargetTrial OnSelection(GoalRun run, ScaledProblem problem, ReadOnlySpan<bool> selection, ExactSolver.Workspace workspace)
    {
        run.Add(new(1, 0, 0, 0));
        return OnSelection(problem, selection, run.Options.PowerLimit, workspace);
    }

    public static TargetTrial OnSelection(ScaledProblem problem, ReadOnlySpan<bool> selection, double limit, ExactSolver.Workspace workspace)
    {
        var answer = ExactSolver.Answer(problem, selection, limit, workspace);
        var bound = answer.Verdict.LowerBound;
        var trial = Of(Incumbent.None.Or(problem, selection, answer), bound > limit || double.IsPositiveInfinity(bound), limit);
        if (trial.Answer != Feasibility.Undecided || !SelectionCells.Apply(problem))
            return trial;
        var cells = SelectionCells.Search(problem, selection, limit, new(problem));
        return Of(cells.Best, cells.Bound >= limit, limit);
    }

    /// <summary>By SCA and then so many nodes of branch and bound, or by going on with an earlier trial's search.</summary>
    public static TargetTrial OnAnySelection(GoalRun run, ScaledProblem problem, long nodes, SearchTree? earlier, Action onRound)
    {
        var limit = run.Options.PowerLimit;
        var workers = new Workers<SearchWorkspace>(run.Budget.Threads, () => new(problem));
        var tree = earlier;
        if (tree is null)
        {
            var sca = Sca.Run(problem, Incumbent.None, new() { LocalSearch = double.IsFinite(limit) }, run.Budget, workers.Own);
            run.Add(sca.Findings.Work);
            if (Of(sca.Best, sca.Root.IsInfeasible || sca.Root.Bound > limit, limit) is { Answer: not Feasibility.Undecided } decided)
                return decided;
            var root = RootNode.Of(problem, sca.Root, sca.Best, BoundRules.All, workers.Own);
            tree = SearchTree.From(root, Incumbent.None, new(0, Math.Min(limit, problem.Ceiling)));
        }

        var last = tree.Work.Nodes + Math.Min(Math.Min(nodes, run.NodesLeft), long.MaxValue - tree.Work.Nodes);
        foreach (var next in new TreeSearch(problem, last, run.Budget, workers, SearchListener.Silent).Rounds(tree))
        {
            run.Add(next.Work.Since(tree.Work));
            onRound();

            // That round closed regions for being dearer than the policy, so it does not count.
            if (Of(next.Best, false, limit) is { Answer: Feasibility.Met } met)
                return met with { Tree = tree };
            tree = next;
        }

        return Of(Incumbent.None, !tree.IsOpen && tree.Bound >= tree.Aim.Cutoff, limit);
    }

    private static TargetTrial Of(Incumbent best, bool isRefuted, double limit) => best.Exists && best.Power <= limit
        ? new(Feasibility.Met, best)
        : new(isRefuted ? Feasibility.Refuted : Feasibility.Undecided, Incumbent.None);
}
