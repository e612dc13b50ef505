using FdDas.Bounds.Listing;
using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search.NodeBounds;

namespace FdDas.Search.Tree;

/// <summary>One step of branch and bound: relax a node, narrow it, then enumerate it or split it.</summary>
internal static class Expanding
{
    private const int MostNewtonSteps = 8;

    /// <summary>Newton steps stop when they could close no more than this share of the slack.</summary>
    private const double WorthwhileShare = 0.05;

    /// <summary>A site is decided before anything is enumerated, if the cut misses this share of the slack.</summary>
    private const double SiteShare = 0.25;

    /// <summary>Where F is flat, this weight on s(1 − s) picks a fractional antenna to split on.</summary>
    private const double FractionWeight = 1e-3;

    [MethodImpl(Hot)]
    public static Expansion Expand(
        ScaledProblem problem, Node node, Incumbent incumbent, double gap, SearchWorkspace workspace)
    {
        var cutoff = incumbent.Cutoff(gap);
        if (node.Bound > cutoff)
            return new([], node.Bound, incumbent, new(0, 0, 1, 0), new NodeEvidence.Inherited(node.Region));
        if (node.Cell is { } cell)
        {
            return CellExpanding.Expand(node, cell, incumbent, cutoff, workspace)
                ?? Expand(problem, node with { Cell = null }, incumbent, gap, workspace);
        }

        var tolerance = Tolerances.Relaxing.Node * problem.PowerScale;
        var accuracy = new Accuracy(cutoff, tolerance, WorthwhileShare, MostNewtonSteps);
        var relaxed = Relaxing.Relax(problem, node.Region, node.Start, accuracy, workspace.Relaxing);
        var cut = relaxed.Proven.Cut;
        var bound = Math.Max(node.Bound, relaxed.Proven.Bound);
        var work = new Work(0, relaxed.Evaluations, 1, 0);
        if (bound > cutoff || double.IsPositiveInfinity(bound))
            return new([], bound, incumbent, work, new NodeEvidence.Closed(node.Region, cut));

        var slack = cutoff - relaxed.Proven.Bound;
        var flips = RankedFlips.Of(cut.Power.WithoutFlipsDearerThan(slack, node.Region), cut.Power);
        var under = new UnderCut(flips, slack, cut.Multipliers.LeakPricing, cut.Multipliers.Prices)
        {
            Multipliers = cut.Multipliers,
            IsForProof = node.IsForProof,
        };
        var limit = Enumerating.Limit(problem, node, under);
        var hasOpenSite = SiteToDecide(problem, flips.Region, slack) is not null;
        if (!Enumerating.IsSmall(problem, under, hasOpenSite ? Width : limit))
            return Split(problem, node, relaxed, flips.Region, cutoff, incumbent, work);

        var (chosen, evaluated, isComplete, learnt) = Enumerating.Run(problem, node, under, incumbent, workspace);
        work += new Work(evaluated.Count, 0, 0, 0);
        if (!isComplete)
        {
            var retreated = Enumerating.Retreated(problem, node, under);
            return Split(problem, retreated, relaxed, flips.Region, cutoff, evaluated.Best, work) with { Learnt = learnt };
        }

        var closedBound = Math.Min(cutoff, Math.Max(bound, evaluated.LeastBound));
        var evidence = new NodeEvidence.Enumerated(node.Region, cut, chosen, evaluated);
        return new([], closedBound, evaluated.Best, work, evidence) { Learnt = learnt };
    }

    [MethodImpl(Hot)]
    private static Expansion Split(
        ScaledProblem problem, Node node, Relaxed relaxed, Region narrowed, double cutoff, Incumbent best, Work work)
    {
        var (least, _, cut) = relaxed.Proven;
        var antenna = SplittingAntenna(problem, relaxed, narrowed, cutoff - least);
        Node Child(Decision decision, double flipCost) => node with
        {
            Region = narrowed.With(antenna, decision),
            Start = relaxed.State,
            Bound = Math.Max(node.Bound, least + Math.Max(0, flipCost)),
        };

        var off = Child(Decision.Off, -cut.Power.Slope[antenna]);
        var on = Child(Decision.On, cut.Power.Slope[antenna]);
        ImmutableArray<Node> children = relaxed.State.Point[antenna] < 0.5 ? [off, on] : [on, off];
        return new(children, cutoff, best, work, new NodeEvidence.Split(node.Region, cut, narrowed, antenna));
    }

    /// <summary>The site whose power the cut misses most, if that matters.</summary>
    private static PayingSite? SiteToDecide(ScaledProblem problem, Region region, double slack)
    {
        PayingSite? chosen = null;
        var most = double.IsFinite(slack) ? SiteShare * slack : double.PositiveInfinity;
        foreach (var site in problem.Costs.Sites)
        {
            if (site.Uncharged(region) is var missed && missed > most)
            {
                most = missed;
                chosen = site;
            }
        }

        return chosen;
    }

    /// <summary>
    /// A site's most useful antenna, so that one child pays for the site and the other loses much of its use.
    /// Otherwise the antenna whose flip the cut prices worst, discounted by how unlikely that flip is.
    /// </summary>
    [MethodImpl(Hot)]
    private static int SplittingAntenna(ScaledProblem problem, Relaxed relaxed, Region region, double slack)
    {
        if (SiteToDecide(problem, region, slack) is { } site)
            return site.Antennas.Where(region.IsFree).MinBy(l => relaxed.Proven.Cut.Power.Slope[l]);
        var best = double.NegativeInfinity;
        var chosen = region.Decisions.IndexOf(Decision.Free);
        for (var l = 0; l < problem.Antennas; l++)
        {
            var s = relaxed.State.Point[l];
            var shortfall = relaxed.Curvatures[l] + (FractionWeight * s * (1 - s) * problem.PowerScale);
            var score = shortfall / (1 + (Math.Abs(relaxed.Proven.Cut.Power.Slope[l]) / slack));
            if (region.IsFree(l) && score > best)
            {
                best = score;
                chosen = l;
            }
        }

        return chosen;
    }
}
