using FdDas.Lifting;
using FdDas.Scaling;
using FdDas.Scheduling;
using FdDas.Solutions;

namespace FdDas.Search;

/// <summary>What tight SCA leaves for the methods that start from it.</summary>
/// <param name="Findings">Its policy, bound and trace.</param>
/// <param name="Best">Its selection.</param>
/// <param name="Root">The relaxation's minimum.</param>
/// <param name="FinishWalk">Takes the steps of local search that were left out; null if there are none.</param>
internal sealed record ScaOutcome(Solution Findings, Incumbent Best, RootRelaxation Root, Func<Walk?> FinishWalk);

/// <summary>SCA on the tight formulation. Its work is fixed, so the same input gives the same answer.</summary>
internal sealed class Sca
{
    private const int DefaultIterations = 20;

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
        SolveOptions options,
        Budget budget,
        SearchWorkspace workspace,
        int mostSteps = int.MaxValue)
    {
        var root = budget.Last(RootRelaxation.Stretches(problem, workspace));
        if (root.IsInfeasible)
        {
            var findings = new Solution { LowerBound = new(root.Bound), Work = new(0, root.Evaluations, 0, 0) };
            return new(findings, Incumbent.None, root, () => null);
        }

        var sca = new Sca(problem, options, budget, workspace, root);
        var iterate = sca.Penalise();
        var steps = LocalSearch.MostSteps(problem);

        // Under errors a tree of cells finds a first policy sooner than a long repair does.
        var repaired = sca.Round(iterate, LiftedModel.Applies(problem) ? Math.Min(steps, mostSteps) : steps);
        var isWalking = options.LocalSearch && repaired.Best.Exists;
        var improved = isWalking ? sca.Improve(repaired, Math.Min(steps, mostSteps)) : repaired;
        Walk? Finish() => isWalking ? budget.Last(sca.Steps(improved, steps - mostSteps)) : null;
        return new(sca.Findings(iterate, repaired, improved), improved.Best, root, Finish);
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

    /// <summary>Even past the time limit, roundings are tried until one is feasible.</summary>
    private Walk Round(ScaIterate iterate, int steps)
    {
        var tries = Repair.Tries(problem, iterate.State.Point, Guide.Of(sites), steps, workspace);
        var walk = budget.Last(tries, mayStop: tried => tried.Best.Exists || tried.Steps > 0);
        Record("repair", 0, walk.Best);
        return walk;
    }

    private IEnumerable<Walk> Steps(Walk from, int steps) =>
        LocalSearch.Improvements(problem, Guide.Of(sites), from, steps, root.Bound / (1 - options.Gap), workspace);

    private Walk Improve(Walk repaired, int steps)
    {
        var last = repaired;
        var atBest = LocalSearch.JumpTo(problem, repaired, repaired.Best.Selection.AsSpan(), workspace);
        foreach (var walk in budget.Within(Steps(atBest, steps)))
        {
            if (walk.Best.Power < last.Best.Power)
                Record("search", walk.Steps - repaired.Steps, walk.Best);
            last = walk;
        }

        return last;
    }

    private Solution Findings(ScaIterate iterate, Walk repaired, Walk improved)
    {
        var wasCutShort = options.IterationLimit.IsSome && !iterate.HasConverged(problem);
        return improved.Best.Findings(problem, root.Bound, workspace) with
        {
            PowerBeforeSearch = repaired.Best.UpperBound,
            FractionalPoint = iterate.IsBinary ? None : iterate.State.Point.ToArr(),
            Trace = trace.Steps,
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
