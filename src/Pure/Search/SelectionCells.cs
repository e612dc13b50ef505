using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.Bounds.Perspective;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>What the cells of one selection show.</summary>
/// <param name="Bound">On its power; infinite if it has no policy.</param>
/// <param name="Best">A policy, if one was found.</param>
/// <param name="Steps">What became of each cell, a whole before its parts. Those that are left open keep their parent's bound.</param>
internal sealed record CellFindings(double Bound, Incumbent Best, ImmutableArray<NodeEvidence> Steps);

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
        var cells = Search(problem, problem.Mask(active), aim.CutoffFor(power));
        var narrowed = findings with
        {
            Policy = cells.Best.Power < power ? cells.Best.Findings(0).Policy : findings.Policy,
            LowerBound = new(Math.Max(findings.LowerBound.Value, cells.Bound)),
            Work = findings.Work + new Work(0, 0, cells.Steps.Length, 0),
        };
        return narrowed.IsDecided ? narrowed with { StopReason = StopReason.Completed } : narrowed;
    }

    /// <summary>Splits the cell of least bound until that passes the cutoff, or no split would raise it.</summary>
    public static CellFindings Search(ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff)
    {
        var workspace = new SearchWorkspace(problem);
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
