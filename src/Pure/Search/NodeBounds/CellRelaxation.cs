using FdDas.Bounds.Cells;
using FdDas.Bounds.Listing;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>The linear program behind a cell's bound; none where the cell's limits contradict each other.</summary>
internal sealed record CellEvidence(Lifted? Program) : BoundEvidence;

/// <summary>
/// Bounds the policies of a node that lie in a <see cref="Cell"/>, where channel errors matter. It branches on an
/// antenna or on the limits of a variable.
/// </summary>
/// <param name="Cell">The limits.</param>
/// <param name="Fallback">For a cell whose numbers are out of range. The screen uses its prices.</param>
internal sealed record CellRelaxation(Cell Cell, PerspectiveRelaxation Fallback) : INodeRelaxation
{
    /// <summary>Where on the way from the point to the middle of its limits they are split.</summary>
    private const double TowardsMiddle = 0.2;

    /// <summary>Limits are not split once their width is this share of the upper one.</summary>
    private const double NarrowestShare = 1e-3;

    public int Bytes => 64 * Cell.Limits.Lower.Length;

    [MethodImpl(Hot)]
    public NodeBound Relax(ScaledProblem problem, Region region, double cutoff, SearchWorkspace workspace)
    {
        var model = workspace.LiftedModel;
        var level = Math.Min(cutoff, problem.Ceiling);
        if (ImpliedLimits.Of(model, region, Cell.Limits, level) is not { } limits)
            return Fallback.Relax(problem, region, cutoff, workspace);
        if (limits.IsEmpty)
            return new(cutoff, 0, new CellEvidence(null));
        var lifted = LiftedRelaxing.Relax(model, region, Cell with { Limits = limits }, level, workspace.Lifting);
        if (!double.IsFinite(lifted.Bound))
            return Fallback.Relax(problem, region, cutoff, workspace);
        if (lifted.Bound > level)
            return new(cutoff, lifted.Solves, new CellEvidence(lifted));

        var slack = level - lifted.Bound;
        var cut = lifted.InSelection(problem.Antennas);
        var flips = RankedFlips.Of(cut.WithoutFlipsDearerThan(slack, region), cut);
        var under = new UnderCut(flips, slack, lifted.LeakPricing(model), Fallback.Start.Prices) { Rules = Fallback.Rules };
        var reach = LiftedRelaxing.Reach(problem, lifted.Bound, slack);
        var missed = Shortfalls.Of(model, lifted, reach);

        // A loose cut would let many selections outside the cell through.
        return new Open(lifted, under, missed, Fallback) { IsLoose = missed.Skip(problem.Antennas).Sum() > reach };
    }

    private sealed record Open(Lifted Lifted, UnderCut Under, double[] Missed, PerspectiveRelaxation Fallback)
        : OpenBound(Lifted.Bound, Lifted.Solves, new CellEvidence(Lifted), Under)
    {
        /// <summary>On the antenna or other variable that the bound misses most. The node has a free antenna.</summary>
        public override ImmutableArray<Node> Branch(ScaledProblem problem, Node node)
        {
            var region = Under.Flips.Region;
            var limits = Lifted.Cell.Limits.Within(Lifted.Power, Under.Slack);
            var chosen = region.Decisions.IndexOf(Decision.Free);
            for (var v = 0; v < Missed.Length; v++)
            {
                var isOpen = v < problem.Antennas ? region.IsFree(v) : limits.Width(v) > NarrowestShare * limits.Upper[v];
                chosen = isOpen && Missed[v] > Missed[chosen] ? v : chosen;
            }

            Node Child(Region part, Limits within) => node with
            {
                Region = part,
                Bound = Math.Max(node.Bound, Bound),
                Relaxation = new CellRelaxation(Lifted.Cell with { Limits = within }, Fallback),
            };
            if (chosen < problem.Antennas)
                return [Child(region.With(chosen, Decision.On), limits), Child(region.With(chosen, Decision.Off), limits)];

            var point = Math.Clamp(Lifted.Point[chosen], limits.Lower[chosen], limits.Upper[chosen]);
            var at = double.Lerp(point, limits.Lower[chosen] + (limits.Width(chosen) / 2), TowardsMiddle);
            return [Child(region, limits.Below(chosen, at)), Child(region, limits.Above(chosen, at))];
        }
    }
}
