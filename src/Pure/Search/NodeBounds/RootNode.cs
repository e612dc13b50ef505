using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Search.Heuristics;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>The whole problem as a node: the one place where a search's relaxation is chosen.</summary>
internal static class RootNode
{
    /// <summary>Errors that take less than this share of every uplink user's gain are left to the enumeration.</summary>
    private const double LeastGainLost = 0.01;

    public static Node Of(
        ScaledProblem problem, RootRelaxation root, Incumbent best, BoundRules rules, SearchWorkspace workspace)
    {
        var perspective = new PerspectiveRelaxation(root.State, rules);
        if (!LiftedModel.Applies(problem) || root.IsInfeasible || !AreCellsWorthwhile(best, workspace.LiftedModel))
            return new(root.Region, root.Bound, perspective) { MostToEnumerate = rules.MostSets ?? double.MaxValue };

        // The screen gets the prices that errors have at the incumbent.
        var ranking = new MoveRanking(root.Proven.Cut.Power, root.State.Prices);
        var prices = best.Exists ? ranking.Near(problem, best.Selection, workspace).Prices : ranking.Prices;
        var fallback = perspective with { Start = root.State with { Prices = prices } };

        // It has no bound yet, so that cells are taken in the order of their own.
        var whole = new Cell(ImpliedLimits.None(workspace.LiftedModel), []);
        var node = new Node(root.Region, double.MinValue, new CellRelaxation(whole, fallback));

        // Under MMSE the screen hardly sees errors, and each selection that passes it is slow to solve.
        return ReceiverModel.Of(problem).FollowsBeams ? node with { MostToEnumerate = Width } : node;
    }

    /// <summary>A cell costs ten times the plain relaxation, and under ZF and MMSE gains only what errors add to the uplink's noise.</summary>
    private static bool AreCellsWorthwhile(Incumbent best, LiftedModel model) =>
        model.Uplink is not WhitenedUplink uplink || best.Findings(0).Policy.ForAll(policy => uplink.GainLost(policy) > LeastGainLost);
}
