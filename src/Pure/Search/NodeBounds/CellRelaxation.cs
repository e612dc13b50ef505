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
    /// <summary>Limits are not split once their width is this share of the upper one.</summary>
    private const double NarrowestShare = 1e-3;

    /// <summary>A cell is as tight as it need be once its limits miss less than this share of the slack.</summary>
    private const double TightShare = 0.01;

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
        var under = new UnderCut(flips, slack, lifted.LeakPricing(model, flips.Region), Fallback.Start.Prices) { Rules = Fallback.Rules };
        var reach = LiftedRelaxing.Reach(problem, region, lifted.Bound, slack);
        var narrowed = limits.Within(lifted.Power, slack);
        var sites = SiteTally.Of(problem.Costs.Sites, flips.Region);
        if (SiteBranching.IsDue(sites, slack))
        {
            var inherited = this with { Cell = lifted.Cell with { Limits = narrowed } };
            return new OpenSites(lifted.Bound, lifted.Solves, new CellEvidence(lifted), under, sites, lifted.Point[..problem.Antennas], cut, inherited) { IsLoose = true };
        }

        var missed = Shortfalls.Of(model, lifted, reach, workspace.Lifting.Separation);
        for (var v = 0; v < missed.Length; v++)
        {
            var isOpen = v < problem.Antennas ? flips.Region.IsFree(v) : narrowed.Width(v) > NarrowestShare * narrowed.Upper[v];
            missed[v] = isOpen ? double.MaxNumber(missed[v], 0) : double.NegativeInfinity;
        }

        // A loose cut would let many selections outside the cell through.
        var byLimits = missed.Skip(problem.Antennas).Sum(watts => Math.Max(watts, 0));
        var chosen = missed.AsSpan().IndexOf(missed.Max());
        return new Open(model, lifted, under, narrowed, chosen, Fallback) { IsLoose = byLimits > reach, CanTighten = byLimits > TightShare * reach };
    }

    /// <summary>It splits on the antenna or other variable that the bound misses most.</summary>
    private sealed record Open(LiftedModel Model, Lifted Lifted, UnderCut Under, Limits Narrowed, int Chosen, PerspectiveRelaxation Fallback)
        : OpenBound(Lifted.Bound, Lifted.Solves, new CellEvidence(Lifted), Under)
    {
        public override Settled Settle(ScaledProblem problem, FlipSets selections, Evaluated evaluated, Aim aim, SearchWorkspace workspace) =>
            SelectionCells.Apply(problem)
                ? SelectionCells.Settle(problem, selections, evaluated, aim, workspace)
                : base.Settle(problem, selections, evaluated, aim, workspace);

        public override ImmutableArray<Node> Branch(ScaledProblem problem, Node node)
        {
            var (region, limits, chosen) = (Under.Flips.Region, Narrowed, Chosen);
            Node Child(Region part, Limits within) => node with
            {
                Region = part,
                Bound = Math.Max(node.Bound, Bound),
                Relaxation = new CellRelaxation(Lifted.Cell with { Limits = within }, Fallback),
            };
            if (chosen < problem.Antennas)
                return [Child(region.With(chosen, Decision.On), limits), Child(region.With(chosen, Decision.Off), limits)];

            var at = Model.Uplink.SplitAt(chosen, limits, Lifted.Point);
            var split = new RangeSplit.OfVariable(chosen, at);
            return [Child(region.After(split, isAbove: false), limits.Below(chosen, at)), Child(region.After(split, isAbove: true), limits.Above(chosen, at))];
        }
    }
}
