using FdDas.Beamforming;
using FdDas.Relaxation;
using FdDas.Scheduling;
using FdDas.Solutions;

namespace FdDas.Search;

/// <summary>What tight SCA leaves for the methods that start from it.</summary>
/// <param name="Findings">Its policy, bound and trace.</param>
/// <param name="Best">Its selection.</param>
/// <param name="Root">The whole problem as a node, with the relaxation's minimiser and bound.</param>
/// <param name="Cut">The cut behind that bound.</param>
internal sealed record ScaOutcome(Solution Findings, Incumbent Best, Node Root, LinearBound Cut);

/// <summary>SCA on the tight formulation: relax, penalise, repair, search. Its work is fixed, so the same input gives the same answer.</summary>
internal static class Sca
{
    private const int DefaultIterations = 20;

    public static ScaOutcome Run(ScaledProblem problem, SolveOptions options, Budget budget)
    {
        var trace = new List<TraceStep>();
        var relaxation = new RelaxationMinimiser(problem);
        var (root, cut, relaxed, evaluations) = RootRelaxation.Of(problem, () => budget.IsSpent);
        if (double.IsPositiveInfinity(root.Bound))
            return new(Incumbent.None.Findings(problem, root.Bound) with { Work = new(0, evaluations, 0, 0) }, Incumbent.None, root, cut);

        void Record(TraceStep step)
        {
            trace.Add(step with { LowerBound = new Watts(root.Bound) });
            budget.Report(trace[^1]);
        }

        var start = StartingPoint.Of(options, problem.Antennas).Match(point => root.Start with { Point = [.. point] }, () => root.Start);
        var iterate = new ScaIterate(0, start, 0, relaxed, 0);
        if (options.Start.IsNone)
            Record(Describe(iterate));
        while (!ScaStep.HasConverged(problem, iterate) && iterate.Iteration < options.IterationLimit.IfNone(DefaultIterations) && !budget.IsSpent)
            Record(Describe(iterate = ScaStep.Next(problem, relaxation, iterate)));

        var search = new LocalSearch(problem, cut, root.Start.Prices);
        RepairSelection(problem, search, Repair.Roundings(problem, iterate.State.Point, cut), budget);
        var repaired = search.Best;
        Record(new("repair", 0) { UpperBound = repaired.UpperBound });
        if (options.LocalSearch && repaired.Exists)
            Improve(problem, search, root.Bound / (1 - options.Gap), budget, Record);

        var findings = search.Best.Findings(problem, root.Bound) with
        {
            PowerBeforeSearch = repaired.UpperBound,
            FractionalPoint = iterate.IsBinary ? None : iterate.State.Point.ToArr(),
            Trace = trace.ToArr(),
            Work = new(search.Selections, evaluations + relaxation.Evaluations, 0, iterate.Iteration),
            StopReason = budget.IsSpent ? budget.Reason
                : options.IterationLimit.IsSome && !ScaStep.HasConverged(problem, iterate) ? StopReason.IterationLimit : StopReason.Completed,
        };
        return new(findings, search.Best, root, cut);
    }

    /// <summary>The best of the roundings; if none is feasible, a walk from the first until one selection is.</summary>
    private static void RepairSelection(ScaledProblem problem, LocalSearch search, IEnumerable<bool[]> roundings, Budget budget)
    {
        var candidates = roundings.ToArray();
        foreach (var candidate in candidates.TakeWhile(_ => !(budget.IsSpent && search.Best.Exists)))
            search.JumpTo(candidate);
        foreach (var start in new[] { candidates[0], candidates[^1] }.TakeWhile(_ => !search.Best.Exists))
        {
            search.JumpTo(start);
            for (var step = 0; step < LocalSearch.Steps(problem) && !search.Best.Exists && !budget.IsSpent; step++)
                search.Step();
        }
    }

    private static void Improve(ScaledProblem problem, LocalSearch search, double goodEnough, Budget budget, Action<TraceStep> record)
    {
        search.JumpTo(search.Best.Selection.AsSpan());
        for (var step = 1; step <= LocalSearch.Steps(problem) && search.Best.Power > goodEnough && !budget.IsSpent; step++)
        {
            var before = search.Best;
            search.Step();
            if (search.Best.Power < before.Power)
                record(new("search", step) { UpperBound = search.Best.UpperBound });
        }
    }

    private static TraceStep Describe(ScaIterate iterate) =>
        new("sca", iterate.Iteration) { Objective = new Watts(iterate.Objective), Penalty = new Watts(iterate.Penalty), Fractionality = iterate.Fractionality };
}
