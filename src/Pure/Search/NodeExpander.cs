using FdDas.Beamforming;
using FdDas.Relaxation;

namespace FdDas.Search;

/// <summary>A region that is still open, with a proven bound on it and a warm start.</summary>
internal sealed record Node(Region Region, RelaxedState Start, double Bound)
{
    /// <summary>A region with about this many selections or fewer under its cut is enumerated, not split.</summary>
    public int MostToEnumerate { get; init; } = 1 << 22;
}

/// <summary>What became of a node: its children, most promising first, and a bound on every selection in it that they do not cover.</summary>
internal readonly record struct Expansion(Node[] Children, double ClosedBound, Incumbent Best, long Selections, long Relaxations);

/// <summary>One step of branch and bound. The answer depends on the arguments alone; an instance is scratch space for one thread.</summary>
internal sealed class NodeExpander(ScaledProblem problem, double gap)
{
    /// <summary>Without the filter every selection is screened, so splitting pays for much longer.</summary>
    private const int MostToEnumerateUnfiltered = 1 << 9;

    private readonly RelaxationMinimiser relaxation = new(problem);
    private readonly FlipEnumeration enumeration = new(problem);
    private readonly LeafJudge judge = new(problem);

    /// <summary>An enumeration that passes this effort, about a millisecond's at the paper's size, is dropped for smaller ones.</summary>
    private readonly long mostEffort = (long)Math.Clamp(4e6 / LeafJudge.SelectionCost(problem), 64, 4096);

    /// <summary>Regions whose bound is above this are closed. A tenth of the gap is kept back for the leaves' own tolerance.</summary>
    public static double Cutoff(Incumbent incumbent, double gap) => incumbent.Power * (1 - (0.9 * gap));

    [MethodImpl(Hot)]
    public Expansion Expand(Node node, Incumbent incumbent)
    {
        var cutoff = Cutoff(incumbent, gap);
        if (node.Bound > cutoff)
            return new([], node.Bound, incumbent, 0, 0);

        var evaluations = relaxation.Evaluations;
        relaxation.Minimise(node.Region, node.Start, new(cutoff, 1e-3 * problem.PowerScale, Share: 0.05, MostSteps: 8));
        evaluations = relaxation.Evaluations - evaluations;
        var bound = Math.Max(node.Bound, relaxation.Bound);
        if (bound > cutoff || double.IsPositiveInfinity(bound))
            return new([], bound, incumbent, 0, evaluations);

        var slack = cutoff - relaxation.Bound;
        node = node with { Region = WithoutDearFlips(node.Region, slack), Bound = bound };
        enumeration.Load(node.Region, relaxation.CutSlope.Values);
        var limit = enumeration.CanFilter && incumbent.Exists ? node.MostToEnumerate : Math.Min(node.MostToEnumerate, MostToEnumerateUnfiltered);
        if (enumeration.EstimateCount(slack) > limit)
            return new(Branch(node, slack), cutoff, incumbent, 0, evaluations);

        judge.Begin(incumbent);
        var isWhole = enumeration.TryVisit(slack, relaxation.CutBeams, relaxation.CutPrices, judge, limit <= Width ? long.MaxValue : mostEffort);
        judge.Flush();
        return isWhole
            ? new([], Math.Min(cutoff, Math.Max(bound, judge.LeastBound)), judge.Best, judge.Judged, evaluations)
            : new(Branch(node with { MostToEnumerate = Math.Max(Width, limit / 8) }, slack), cutoff, judge.Best, judge.Judged, evaluations);
    }

    /// <summary>Reduced-cost fixing: an antenna whose flip alone would take the cut past the cutoff stays as the cut prefers it.</summary>
    [MethodImpl(Hot)]
    private Region WithoutDearFlips(Region region, double slack)
    {
        var decisions = region.Decisions.ToBuilder();
        for (var l = 0; l < decisions.Count; l++)
        {
            if (decisions[l] == Decision.Free && Math.Abs(relaxation.CutSlope[l]) > slack)
                decisions[l] = relaxation.CutSlope[l] < 0 ? Decision.On : Decision.Off;
        }

        return new(decisions.MoveToImmutable());
    }

    [MethodImpl(Hot)]
    private Node[] Branch(Node node, double slack)
    {
        var (antenna, state) = (BranchingAntenna(node.Region, slack), relaxation.State);
        Node Child(Decision decision, double flipCost) =>
            node with { Region = node.Region.With(antenna, decision), Start = state, Bound = Math.Max(node.Bound, relaxation.Bound + Math.Max(0, flipCost)) };
        Node off = Child(Decision.Off, -relaxation.CutSlope[antenna]), on = Child(Decision.On, relaxation.CutSlope[antenna]);
        return state.Point[antenna] < 0.5 ? [off, on] : [on, off];
    }

    /// <summary>The antenna whose flip the cut prices worst, discounted by how unlikely that flip is.</summary>
    [MethodImpl(Hot)]
    private int BranchingAntenna(Region region, double slack)
    {
        var (best, chosen) = (double.NegativeInfinity, region.Decisions.IndexOf(Decision.Free));
        for (var l = 0; l < problem.Antennas; l++)
        {
            if (region.Decisions[l] != Decision.Free)
                continue;
            var s = relaxation.Point[l];
            var score = (relaxation.Curvature(l) + (1e-3 * s * (1 - s) * problem.PowerScale)) / (1 + (Math.Abs(relaxation.CutSlope[l]) / slack));
            if (score > best)
                (best, chosen) = (score, l);
        }

        return chosen;
    }
}
