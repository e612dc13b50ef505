using FdDas.OneSelection;
using FdDas.OneSelection.Batch;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Search;

/// <summary>The exact solver's verdict on one selection of a list, and what its bound rests on.</summary>
internal readonly record struct ExactVerdict(int Index, SelectionVerdict Verdict, SelectionEvidence? Evidence);

/// <summary>What became of a list of selections.</summary>
/// <param name="Best">The best of them and the incumbent.</param>
/// <param name="LeastBound">A lower bound on every selection that was evaluated.</param>
/// <param name="Count">How many were priced; fewer than all if the effort or the time ran out.</param>
/// <param name="Exact">The verdicts on those that the screen could not rule out.</param>
internal sealed record Evaluated(Incumbent Best, double LeastBound, int Count, ImmutableArray<ExactVerdict> Exact);

/// <summary>
/// Decides selections against an incumbent: eight at a time by the screen, then one at a time by the exact solver.
/// A selection that neither settles keeps its proven bound in the result.
/// </summary>
internal static class Evaluating
{
    /// <summary>What an exact solve costs, in screened selections.</summary>
    private const int ExactSolveEffort = 30;

    /// <summary>Effort is counted in screened selections.</summary>
    [MethodImpl(Hot)]
    public static Evaluated Run(
        ScaledProblem problem,
        FlipSets selections,
        AntennaPrices prices,
        Incumbent incumbent,
        Aim aim,
        int mostEffort,
        SearchWorkspace workspace)
    {
        var least = double.PositiveInfinity;
        if (selections.Count == 0)
            return new(incumbent, least, 0, []);
        var screen = new SelectionScreen(problem, selections, prices, workspace.Screen);
        var exact = new List<ExactVerdict>();
        var first = 0;
        for (; first < selections.Count && first + (ExactSolveEffort * exact.Count) <= mostEffort; first += Width)
        {
            if (problem.Deadline.HasPassed)
                break;
            var bounds = screen.Bounds(first, Math.Min(incumbent.Power, aim.Cutoff));
            for (var index = first; index < Math.Min(first + Width, selections.Count); index++)
            {
                var bound = problem.InfiniteAboveCeiling(bounds[index - first]);
                var cutoff = Math.Min(incumbent.Power, aim.Cutoff);
                if (bound <= cutoff && bound < double.PositiveInfinity && !problem.Deadline.HasPassed)
                {
                    var selection = selections.Selection(index, workspace.Selection);
                    var answer = ExactSolver.Answer(problem, selection, cutoff, workspace.Solver);
                    exact.Add(new(index, answer.Verdict, answer.Evidence(cutoff)));
                    bound = Math.Max(bound, answer.Verdict.LowerBound);
                    incumbent = incumbent.Or(problem, selection, answer);
                }

                least = Math.Min(least, bound);
            }
        }

        return new(incumbent, least, Math.Min(first, selections.Count), Frozen(exact.ToArray()));
    }
}
