using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.Model.Solutions;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Scheduling;
using FdDas.Search.Heuristics;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>What tight SCA leaves for the methods that start from it.</summary>
/// <param name="Findings">Its policy, bound and trace.</param>
/// <param name="Best">Its selection.</param>
/// <param name="Root">The relaxation's minimum.</param>
/// <param name="Tabu">The tabu search, with any steps that were left out.</param>
internal sealed record ScaOutcome(Findings Findings, Incumbent Best, RootRelaxation Root, TabuRun? Tabu)
{
    /// <summary>Branch and bound before its first node, with SCA's policy, bound and work.</summary>
    public SearchTree Tree(ScaledProblem problem, Aim aim, BoundRules rules, SearchWorkspace workspace) =>
        SearchTree.From(RootNode.Of(problem, Root, Best, rules, workspace), Best, aim) with { Bound = Root.Bound, Work = Findings.Work };
}

/// <summary>SCA on the tight formulation. Its work is fixed, so the same input gives the same answer.</summary>
internal sealed class Sca
{
    private const int DefaultIterations = 20;

    private const string Exhausted =
        "Selections were slow to solve, so the search used up its allowance of work early. --method bnb searches on.";

    private readonly ScaledProblem problem;
    private readonly SolveOptions options;
    private readonly Budget budget;
    private readonly SearchWorkspace workspace;
    private readonly RootRelaxation root;
    private readonly SiteChoice sites;
    private readonly TraceLog trace;

    private Sca(
        ScaledProblem problem, SolveOptions options, Budget budget, SearchWorkspace workspace, RootRelaxation root)
    {
        this.problem = problem;
        this.options = options;
        this.budget = budget;
        this.workspace = workspace;
        this.root = root;
        sites = budget.Last(SiteChoice.Steps(problem, root, workspace));
        trace = new(budget);
    }

    public static ScaOutcome Run(
        ScaledProblem problem,
        Incumbent start,
        SolveOptions options,
        Budget budget,
        SearchWorkspace workspace,
        int mostSteps = int.MaxValue)
    {
        var root = budget.Last(RootRelaxation.Stretches(problem, workspace));
        var outcome = From(root, problem, start, options, budget, workspace, mostSteps);
        if (!root.HasDiverged || !outcome.Best.Exists || budget.IsSpent)
            return outcome;

        // A policy is a start at which the uplink holds.
        var again = budget.Last(RootRelaxation.Stretches(problem, outcome.Best, workspace));
        if (again.HasDiverged)
            return outcome;
        var second = From(again, problem, start, options, budget, workspace, mostSteps);
        return second.Best.Power <= outcome.Best.Power
            ? second
            : outcome with { Root = again, Findings = outcome.Findings with { LowerBound = new(again.Bound) } };
    }

    private static ScaOutcome From(
        RootRelaxation root,
        ScaledProblem problem,
        Incumbent start,
        SolveOptions options,
        Budget budget,
        SearchWorkspace workspace,
        int mostSteps)
    {
        if (root.IsInfeasible)
        {
            var findings = new Findings { LowerBound = new(root.Bound), Work = new(0, root.Evaluations, 0, 0) };
            return new(findings, Incumbent.None, root, null);
        }

        var sca = new Sca(problem, options, budget, workspace, root);
        var iterate = sca.Penalise();
        var steps = TabuSearch.MostSteps(problem);

        // Under errors a tree of cells finds a first policy sooner than a long repair does.
        var repaired = sca.Round(iterate, LiftedModel.Applies(problem) ? Math.Min(steps, mostSteps) : steps);
        var known = new SiteProgress(repaired with { Best = repaired.Best.Or(start) }, MoveRanking.Of(sca.sites), 0);
        if (options.LocalSearch && SiteSearch.Applies(problem))
            known = sca.MoveSites(known);
        var tabu = options.LocalSearch && known.State.Best.Exists ? sca.Improve(known, steps, mostSteps) : null;
        var improved = sca.Polish(tabu?.State ?? known.State);
        var found = sca.Findings(iterate, repaired, improved);
        return new(found with { Work = found.Work + new Work(0, known.Evaluations, 0, 0) }, improved.Best, root, tabu);
    }

    private ScaIterate Penalise()
    {
        var iterate = ScaIterate.Start(root, sites, StartingPoint.Of(options, problem.Antennas));
        if (options.Start.IsNone)
            Record(iterate);
        var limit = options.IterationLimit.IfNone(DefaultIterations);
        while (!iterate.HasConverged(problem) && iterate.Iteration < limit && !budget.IsSpent)
        {
            iterate = iterate.Next(problem, sites.Region, workspace);
            Record(iterate);
        }

        return iterate;
    }

    /// <summary>Through the grace after the time limit, roundings are tried until one is feasible.</summary>
    private TabuState Round(ScaIterate iterate, int steps)
    {
        var tries = Repair.Tries(problem, iterate.State.Point, MoveRanking.Of(sites), steps, workspace);
        var state = budget.Last(tries, mayStop: tried => tried.Best.Exists || tried.Steps > 0);
        Record("repair", 0, state.Best);
        return state;
    }

    private SiteProgress MoveSites(SiteProgress start)
    {
        var last = start;
        foreach (var now in budget.Within(SiteSearch.Steps(problem, root, start, workspace)))
        {
            if (now.State.Best.Power < last.State.Best.Power)
                Record("search", now.State.Steps - start.State.Steps, now.State.Best);
            last = now;
        }

        return last;
    }

    /// <summary>Under MMSE the search solved its selections only roughly.</summary>
    private TabuState Polish(TabuState state) => state.Best.Exists && ReceiverModel.Of(problem).FollowsBeams && !budget.IsSpent
        ? state with { Best = state.Best.Or(Incumbent.Of(problem, state.Best.Selection.AsSpan(), workspace.Solver)) }
        : state;

    /// <summary>Starts a tabu search of so many steps, and takes the first of them.</summary>
    private TabuRun Improve(SiteProgress known, int steps, int first)
    {
        var repaired = known.State;
        var atBest = TabuSearch.JumpTo(problem, repaired, repaired.Best.Selection.AsSpan(), workspace);
        var last = new TabuRun(known.Ranking, atBest, repaired.Steps + steps, root.Bound / (1 - options.Gap));
        foreach (var now in budget.Within(last.Steps(problem, first, workspace)))
        {
            if (now.State.Best.Power < last.State.Best.Power)
                Record("search", now.State.Steps - repaired.Steps, now.State.Best);
            last = now;
        }

        return last;
    }

    private Findings Findings(ScaIterate iterate, TabuState repaired, TabuState improved)
    {
        var wasCutShort = options.IterationLimit.IsSome && !iterate.HasConverged(problem);
        return improved.Best.Findings(root.Bound) with
        {
            PowerBeforeSearch = repaired.Best.UpperBound,
            FractionalPoint = iterate.IsBinary ? None : iterate.State.Point.ToArr(),
            Trace = trace.Steps,
            Notes = TabuSearch.IsExhausted(problem, improved) ? Array(Exhausted) : [],
            Work = new(improved.Selections, iterate.Evaluations, 0, iterate.Iteration),
            StopReason = budget.IsSpent ? budget.Reason
                : wasCutShort ? StopReason.IterationLimit
                : StopReason.Completed,
        };
    }

    private void Record(ScaIterate iterate) => trace.Record(new("sca", iterate.Iteration)
    {
        LowerBound = new Watts(root.Bound),
        Objective = double.IsFinite(iterate.Objective) ? new Watts(iterate.Objective) : None,
        Penalty = new Watts(iterate.Penalty),
        Fractionality = iterate.Fractionality,
    });

    private void Record(string phase, long step, Incumbent best) =>
        trace.Record(new(phase, step) { LowerBound = new Watts(root.Bound), UpperBound = best.UpperBound });
}
