using FdDas.Bounds.Cells;
using FdDas.Bounds.Listing;
using FdDas.Problem.Selections;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>
/// One step of branch and bound where channel errors matter: relax a <see cref="Cell"/> and narrow it; then enumerate
/// it, or split it on an antenna or on the limits of a variable.
/// </summary>
internal static class CellExpanding
{
    /// <summary>Where on the way from the point to the middle of its limits they are split.</summary>
    private const double TowardsMiddle = 0.2;

    /// <summary>Limits are not split once their width is this share of the upper one.</summary>
    private const double NarrowestShare = 1e-3;

    /// <summary>Null where the cell's numbers are out of range.</summary>
    [MethodImpl(Hot)]
    public static Expansion? Expand(Node node, Cell cell, Incumbent incumbent, double cutoff, SearchWorkspace workspace)
    {
        var model = workspace.LiftedModel;
        var level = Math.Min(cutoff, model.Problem.Ceiling);
        if (ImpliedLimits.Of(model, node.Region, cell.Limits, level) is not { } limits)
            return null;
        if (limits.IsEmpty)
            return new([], cutoff, incumbent, new(0, 0, 1, 0), null);
        var lifted = LiftedRelaxing.Relax(model, node.Region, cell with { Limits = limits }, level, workspace.Lifting);
        if (!double.IsFinite(lifted.Bound))
            return null;
        var closed = new Expansion([], cutoff, incumbent, new(0, lifted.Solves, 1, 0), null);
        return lifted.Bound > level ? closed : Divide(node, lifted, level - lifted.Bound, closed, workspace);
    }

    /// <summary>Adds what is left of an open cell to the expansion that closes all beyond the slack.</summary>
    [MethodImpl(Hot)]
    private static Expansion Divide(Node node, Lifted lifted, double slack, Expansion closed, SearchWorkspace workspace)
    {
        var model = workspace.LiftedModel;
        var problem = model.Problem;
        var cut = lifted.InSelection(problem.Antennas);
        var flips = RankedFlips.Of(cut.WithoutFlipsDearerThan(slack, node.Region), cut);
        var open = node with
        {
            Region = flips.Region,
            Bound = Math.Max(node.Bound, lifted.Bound),
            Cell = lifted.Cell with { Limits = lifted.Cell.Limits.Within(lifted.Power, slack) },
        };

        var reach = LiftedRelaxing.Reach(problem, lifted.Bound, slack);
        var missed = Shortfalls.Of(model, lifted, reach);
        var under = new UnderCut(flips, slack, lifted.LeakPricing(model), node.Start.Prices);
        var limit = Enumerating.Limit(problem, node, under);

        // A loose cut would let many selections outside the cell through.
        var isLoose = missed.Skip(problem.Antennas).Sum() > reach;
        if (!Enumerating.IsSmall(problem, under, isLoose ? Width : limit))
            return closed with { Children = Split(open, lifted, missed) };

        var (_, evaluated, isComplete, learnt) = Enumerating.Run(problem, node, under, closed.Best, workspace);
        var work = closed.Work + new Work(evaluated.Count, 0, 0, 0);
        var searched = closed with { Best = evaluated.Best, Work = work, Learnt = learnt };
        return isComplete
            ? searched with { ClosedBound = Math.Min(closed.ClosedBound, Math.Max(open.Bound, evaluated.LeastBound)) }
            : searched with { Children = Split(Enumerating.Retreated(problem, open, under), lifted, missed) };
    }

    /// <summary>On the antenna or other variable that the bound misses most. The node has a free antenna.</summary>
    private static ImmutableArray<Node> Split(Node node, Lifted lifted, double[] missed)
    {
        var antennas = node.Region.Decisions.Length;
        var cell = node.Cell!;
        var limits = cell.Limits;
        var chosen = node.Region.Decisions.IndexOf(Decision.Free);
        for (var v = 0; v < missed.Length; v++)
        {
            var isOpen = v < antennas ? node.Region.IsFree(v) : limits.Width(v) > NarrowestShare * limits.Upper[v];
            chosen = isOpen && missed[v] > missed[chosen] ? v : chosen;
        }

        if (chosen < antennas)
        {
            Node Decided(Decision decision) => node with { Region = node.Region.With(chosen, decision) };
            return [Decided(Decision.On), Decided(Decision.Off)];
        }

        var point = Math.Clamp(lifted.Point[chosen], limits.Lower[chosen], limits.Upper[chosen]);
        var at = double.Lerp(point, limits.Lower[chosen] + (limits.Width(chosen) / 2), TowardsMiddle);
        Node Within(Limits part) => node with { Cell = cell with { Limits = part } };
        return [Within(limits.Below(chosen, at)), Within(limits.Above(chosen, at))];
    }
}
