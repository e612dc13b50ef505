using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search.Heuristics;

namespace FdDas.Search;

/// <summary>
/// SCA with local search. Beyond the paper's model, where local search is known to fall short, a short branch and bound
/// follows. Its work is fixed too, so the same input gives the same answer.
/// </summary>
internal static class DefaultMethod
{
    /// <summary>The tree of a network with so few antennas mostly closes within its nodes.</summary>
    private const int FewAntennas = 12;

    private const int Nodes = 400;

    private const int NodesWithoutPolicy = 2000;

    public static Findings Run(ScaledProblem problem, Incumbent start, SolveOptions options, Budget budget)
    {
        var workers = new Workers<SearchWorkspace>(1, () => new(problem));
        var sca = Sca.Run(problem, start, options, budget, workers.Own);
        var isInDoubt = !sca.Best.Exists || problem.Antennas <= FewAntennas || LiftedModel.Applies(problem);
        if (!isInDoubt || problem.HasOnly(default) || !options.LocalSearch || sca.Root.IsInfeasible || budget.IsSpent)
            return sca.Findings;

        var limited = DualitySolver.Within(problem, TabuSearch.MostIterations(problem), workers.Own.Solver.Duality);
        var tree = sca.Tree(problem, Aim.Of(options), BoundRules.All, workers.Own);
        var scale = Math.Min(1, 2e4 / problem.SelectionCost);
        var search = new TreeSearch(limited, (long)Math.Ceiling(scale * NodesWithoutPolicy), budget, workers, SearchListener.Silent);
        var trace = new TreeTrace(budget, tree);
        tree = trace.Follow(search, tree, now => limited.Deadline.HasPassed || (now.Best.Exists && now.Work.Nodes >= scale * Nodes));
        var best = tree.Best.Findings(tree.Bound);
        return sca.Findings with
        {
            Policy = best.Policy,
            Multipliers = best.Multipliers,
            LowerBound = best.LowerBound,
            Trace = sca.Findings.Trace + trace.Steps,
            Work = tree.Work,
            StopReason = budget.IsSpent ? budget.Reason : sca.Findings.StopReason,
        };
    }
}
