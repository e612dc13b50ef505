using FdDas.OneSelection;
using FdDas.OneSelection.Batch;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Search;

/// <summary>
/// Prices any selections: eight at a time where the screen encloses their power, and otherwise exactly.
/// </summary>
internal static class SelectionPowers
{
    /// <summary>The selections are flips from having no antenna on.</summary>
    [MethodImpl(Hot)]
    public static SelectionPrice[] Of(ScaledProblem problem, FlipSets selections, SearchWorkspace workspace)
    {
        var prices = new SelectionPrice[selections.Count];
        var screen = new SelectionScreen(problem, selections, AntennaPrices.Lowest(problem), workspace.Screen);
        for (var first = 0; first < prices.Length; first += Width)
        {
            var (lower, upper, isDecided) = SelectionScreen.CanEnclose(problem) ? screen.Enclose(first) : default;
            for (var lane = 0; lane < Math.Min(Width, prices.Length - first); lane++)
            {
                prices[first + lane] = isDecided.AsInt64()[lane] != 0
                    ? Price(lower[lane], upper[lane])
                    : Exactly(problem, selections.Selection(first + lane, workspace.Selection), workspace);
            }
        }

        return prices;
    }

    private static SelectionPrice Exactly(
        ScaledProblem problem, ReadOnlySpan<bool> selection, SearchWorkspace workspace)
    {
        var verdict = ExactSolver.Solve(problem, selection, double.PositiveInfinity, workspace.Solver);
        return Price(verdict.LowerBound, verdict.Power);
    }

    private static SelectionPrice Price(double bound, double power) =>
        new(double.IsFinite(power) ? new Watts(power) : None, new(Math.Min(bound, power)));
}
