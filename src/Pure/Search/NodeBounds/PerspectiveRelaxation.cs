using FdDas.Bounds;
using FdDas.Bounds.Listing;
using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search.Tree;

namespace FdDas.Search.NodeBounds;

/// <summary>The cut behind a bound of the perspective relaxation.</summary>
internal sealed record CutEvidence(RelaxationCut Cut) : BoundEvidence;

/// <summary>Bounds a node by the convex relaxation F, and branches on an antenna. It holds for every model.</summary>
internal sealed record PerspectiveRelaxation(RelaxedState Start, BoundRules Rules) : INodeRelaxation
{
    private const int MostNewtonSteps = 8;

    /// <summary>Newton steps stop when they could close no more than this share of the slack.</summary>
    private const double WorthwhileShare = 0.05;

    /// <summary>Where F is flat, this weight on s(1 − s) picks a fractional antenna to split on.</summary>
    private const double FractionWeight = 1e-3;

    public int Bytes => 450 + (10 * Start.Point.Length);

    [MethodImpl(Hot)]
    public NodeBound Relax(ScaledProblem problem, Region region, double cutoff, SearchWorkspace workspace)
    {
        var tolerance = Tolerances.Relaxing.Node * problem.PowerScale;
        var accuracy = new Accuracy(cutoff, tolerance, WorthwhileShare, MostNewtonSteps);
        var relaxed = Relaxing.Relax(problem, region, Start, accuracy, workspace.Relaxing);
        var (bound, _, cut) = relaxed.Proven;
        if (bound > cutoff || double.IsPositiveInfinity(bound))
            return new(bound, relaxed.Evaluations, new CutEvidence(cut));

        var slack = cutoff - bound;
        var flips = RankedFlips.Of(cut.Power.WithoutFlipsDearerThan(slack, region), cut.Power);
        var under = new UnderCut(flips, slack, cut.Multipliers.LeakPricing, cut.Multipliers.Prices)
        {
            Multipliers = cut.Multipliers,
            Rules = Rules,
        };
        var sites = SiteTally.Of(problem.Costs.Sites, flips.Region);
        if (!SiteBranching.IsDue(sites, slack))
            return new Open(relaxed, under) { IsLoose = false };
        var inherited = this with { Start = relaxed.State };
        return new OpenSites(bound, relaxed.Evaluations, new CutEvidence(cut), under, sites, relaxed.State.Point, cut.Power, inherited) { IsLoose = true };
    }

    private sealed record Open(Relaxed Relaxed, UnderCut Under)
        : OpenBound(Relaxed.Proven.Bound, Relaxed.Evaluations, new CutEvidence(Relaxed.Proven.Cut), Under)
    {
        [MethodImpl(Hot)]
        public override ImmutableArray<Node> Branch(ScaledProblem problem, Node node)
        {
            var antenna = SplittingAntenna(problem);
            var relaxation = new PerspectiveRelaxation(Relaxed.State, Under.Rules);
            Node Child(Decision decision, double flipCost) => node with
            {
                Region = Under.Flips.Region.With(antenna, decision),
                Bound = Math.Max(node.Bound, Bound + Math.Max(0, flipCost)),
                Relaxation = relaxation,
            };
            var slope = Relaxed.Proven.Cut.Power.Slope[antenna];
            var off = Child(Decision.Off, -slope);
            var on = Child(Decision.On, slope);
            return Relaxed.State.Point[antenna] < 0.5 ? [off, on] : [on, off];
        }

        /// <summary>The antenna whose flip the cut misjudges most, discounted by how unlikely that flip is.</summary>
        [MethodImpl(Hot)]
        private int SplittingAntenna(ScaledProblem problem)
        {
            var region = Under.Flips.Region;
            var slope = Relaxed.Proven.Cut.Power.Slope;
            var best = double.NegativeInfinity;
            var chosen = region.Decisions.IndexOf(Decision.Free);
            for (var l = 0; l < problem.Antennas; l++)
            {
                var s = Relaxed.State.Point[l];
                var shortfall = Relaxed.Curvatures[l] + (FractionWeight * s * (1 - s) * problem.PowerScale);
                var score = shortfall / (1 + (Math.Abs(slope[l]) / Under.Slack));
                if (region.IsFree(l) && score > best)
                {
                    best = score;
                    chosen = l;
                }
            }

            return chosen;
        }
    }
}
