using FdDas.Bounds.Cells;
using FdDas.Problem;
using FdDas.Search.Heuristics;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>
/// The whole problem as a <see cref="Cell"/>, for a scenario that <see cref="LiftedModel.Applies"/> to.
/// </summary>
internal static class LiftedRoot
{
    /// <summary>
    /// It has no bound yet, so that cells are taken in the order of their own. The screen gets the prices that errors
    /// have at the incumbent.
    /// </summary>
    public static Node Of(ScaledProblem problem, RootRelaxation root, Incumbent best, SearchWorkspace workspace)
    {
        var guide = new MoveRanking(root.Proven.Cut.Power, root.State.Prices);
        var prices = best.Exists ? guide.Near(problem, best.Selection, workspace).Prices : guide.Prices;
        return new(root.Node.Region, root.State with { Prices = prices }, double.MinValue)
        {
            Cell = new(ImpliedLimits.None(workspace.LiftedModel), []),
        };
    }
}
