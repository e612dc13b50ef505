using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.Bounds.Perspective;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>
/// Under MMSE with channel errors, the bound of the exact solver needs a policy to start from, and is weak where the errors
/// matter most. Cells need none: with the antennas fixed, only the noise at each site is left to split on. The cell of
/// least bound also says where to listen, which is a start for a policy.
/// </summary>
internal static class SelectionCells
{
    private const int MostCells = 600;

    public static bool Apply(ScaledProblem problem) => ReceiverModel.Of(problem).FollowsBeams && LiftedModel.Applies(problem);

    /// <summary>The exact solver's findings on a selection, with any higher bound or better policy that its cells give.</summary>
    public static Findings Narrow(ScaledProblem problem, Arr<int> active, Findings findings, Aim aim)
    {
        if (!Apply(problem))
            return findings;
        var power = findings.Policy.Bind(policy => Evaluation.Of(problem.Scenario, policy).ToOption())
            .Match(evaluation => evaluation.Power.Total.Value, double.PositiveInfinity);
        if (findings.LowerBound.Value >= aim.CutoffFor(power))
            return findings;
        var cells = Search(problem, problem.Mask(active), aim.CutoffFor(power), new(problem));
        var narrowed = findings with
        {
            Policy = cells.Best.Power < power ? cells.Best.Findings(0).Policy : findings.Policy,
            LowerBound = new(Math.Max(findings.LowerBound.Value, cells.Bound)),
            Work = findings.Work + new Work(0, 0, cells.Steps.Length, 0),
        };
        return narrowed.IsDecided ? narrowed with { StopReason = StopReason.Completed } : narrowed;
    }

    /// <summary>Searches the selections of least bound, until another would not raise the least.</summary>
    public static Settled Settle(ScaledProblem problem, FlipSets selections, Evaluated evaluated, Aim aim, SearchWorkspace workspace)
    {
        var settled = new Settled(aim.CutoffFor(evaluated.Best.Power), evaluated.Best, []);
        foreach (var (index, verdict, _) in evaluated.Exact.OrderBy(exact => exact.Verdict.LowerBound))
        {
            if (verdict.LowerBound >= settled.Bound)
                break;
            var cells = Search(problem, selections.Selection(index, new bool[problem.Antennas]), settled.Bound, workspace);
            var bound = Math.Min(settled.Bound, Math.Max(verdict.LowerBound, cells.Bound));
            settled = new(bound, settled.Best.Or(cells.Best), cells.Bound > verdict.LowerBound ? settled.Steps.AddRange(cells.Steps) : settled.Steps);
        }

        // Past the deadline, a selection may have been left out of the exact verdicts.
        return problem.Deadline.HasPassed ? settled with { Bound = evaluated.LeastBound } : settled;
    }

    /// <summary>Splits the cell of least bound until that passes the cutoff, or no split would raise it.</summary>
    public static Settled Search(ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, SearchWorkspace workspace)
    {
        var whole = new Cell(ImpliedLimits.None(workspace.LiftedModel), []);
        var relaxation = new CellRelaxation(whole, new(RelaxedState.AllOn(problem), BoundRules.All));
        var open = new PriorityQueue<Node, double>([(new(Region.Only(selection), 0, relaxation), 0)]);
        var steps = ImmutableArray.CreateBuilder<NodeEvidence>();
        var least = double.PositiveInfinity;
        Lifted? last = null;
        while (steps.Count < MostCells && !problem.Deadline.HasPassed && open.TryPeek(out var node, out _) && node.Bound < least)
        {
            open.Dequeue();
            var relaxed = node.Relaxation.Relax(problem, node.Region, cutoff, workspace);
            last = relaxed is OpenBound { Evidence: CellEvidence cell } && relaxed.Bound < least ? cell.Program : last;
            if (relaxed is OpenBound { CanTighten: true } loose)
            {
                var parts = loose.Branch(problem, node);
                open.EnqueueRange(parts.Select(part => (part, part.Bound)));
                steps.Add(new NodeEvidence.Split(node.Region, loose.Evidence, node.Region, parts));
                continue;
            }

            least = Math.Min(least, Math.Max(node.Bound, relaxed.Bound));
            steps.Add(new NodeEvidence.Closed(node.Region, relaxed.Evidence));
        }

        var bound = open.TryPeek(out _, out var first) ? Math.Min(least, first) : least;
        var best = bound < cutoff && last is not null ? PolicyNear(problem, selection, last, workspace) : Incumbent.None;
        return new(bound, best, steps.DrainToImmutable());
    }

    private static Incumbent PolicyNear(ScaledProblem problem, ReadOnlySpan<bool> selection, Lifted cell, SearchWorkspace workspace)
    {
        var model = workspace.LiftedModel;
        var uplink = (WhitenedUplink)model.Uplink;
        var clarities = Tabulate(problem.Antennas, m => 1 / uplink.Noise(model.GroupOf[m], cell.Point.AsSpan()));
        return Incumbent.None.Or(problem, selection, new(MmseSolver.FromClarities(problem, selection, clarities, workspace.Solver.Mmse)));
    }
}
