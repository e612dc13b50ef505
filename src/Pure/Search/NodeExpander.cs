using FdDas.Beamforming;
using FdDas.Relaxation;

namespace FdDas.Search;

/// <summary>A region that is still open, with a proven bound on it and a warm start.</summary>
internal sealed record Node(Region Region, RelaxedState Start, double Bound);

/// <summary>What became of a node: its children, most promising first, and a bound on every selection in it that they do not cover.</summary>
internal readonly record struct Expansion(Node[] Children, double ClosedBound, Incumbent Best, long Selections, long Relaxations);

internal static class Tune
{
    internal static long Count;
    internal static readonly double[] V = [30000, 0.05, 0, 1, 1, 400, 6, 400, 0.05, 1, 0, 0, 0, 0, 0, 0];
}

/// <summary>One step of branch and bound. The answer depends on the arguments alone; an instance is scratch space for one thread.</summary>
internal sealed class NodeExpander(ScaledProblem problem, double gap)
{
    private readonly RelaxationMinimiser relaxation = new(problem);
    private readonly FlipEnumeration enumeration = new(problem);
    private readonly LeafJudge judge = new(problem);

    /// <summary>Regions whose bound is above this are closed. A tenth of the gap is kept back for the leaves' own tolerance.</summary>
    public static double Cutoff(Incumbent incumbent, double gap) => incumbent.Power * (1 - (0.9 * gap));

    [MethodImpl(Hot)]
    public Expansion Expand(Node node, Incumbent incumbent)
    {
        var cutoff = Cutoff(incumbent, gap);
        if (node.Bound > cutoff)
            return new([], node.Bound, incumbent, 0, 0);

        var evaluations = relaxation.Evaluations;
        relaxation.Minimise(node.Region, node.Start, new(cutoff, 1e-3 * problem.PowerScale, Tune.V[1], 8));
        evaluations = relaxation.Evaluations - evaluations;
        var bound = Math.Max(node.Bound, relaxation.Bound);
        if (bound > cutoff || double.IsPositiveInfinity(bound))
            return new([], bound, incumbent, 0, evaluations);

        var slack = cutoff - relaxation.Bound;
        var region = WithoutDearFlips(node.Region, slack);
        enumeration.Load(region, relaxation.CutSlope.Values);
        if (!enumeration.HasAtMost((int)Tune.V[0], slack))
            return new(Branch(region, bound, slack), cutoff, incumbent, 0, evaluations);

        judge.Begin(incumbent);
        judge.SetBase(enumeration.Centre, relaxation.CutPrices);
        if (Tune.V[9] > 0 && enumeration.TryLoadFilter(region, relaxation.CutBeams, relaxation.CutPrices, slack))
            enumeration.VisitFiltered(slack, judge);
        else
            enumeration.Visit(slack, judge);
        judge.Flush();
        return new([], Math.Min(cutoff, Math.Max(bound, judge.LeastBound)), judge.Best, judge.Judged, evaluations);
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

        return region with { Decisions = decisions.MoveToImmutable() };
    }

    [MethodImpl(Hot)]
    private Node[] Branch(Region region, double bound, double slack)
    {
        var state = relaxation.State;
        var active = 0.0;
        foreach (var s in state.Point)
            active += s;
        var below = (int)Math.Floor(active);
        if (Tune.V[2] > 0 && region.Fewest < region.Most)
        {
            below = Math.Clamp(below, region.Fewest, region.Most - 1);
            Node fewer = new(region with { Most = below }, state, bound), more = new(region with { Fewest = below + 1 }, state, bound);
            return active - below < 0.5 ? [fewer, more] : [more, fewer];
        }

        var antenna = BranchingAntenna(region, slack);
        var (slope, least) = (relaxation.CutSlope[antenna], relaxation.Bound);
        Node off = new(region.With(antenna, Decision.Off), state, Math.Max(bound, least - Math.Min(slope, 0)));
        Node on = new(region.With(antenna, Decision.On), state, Math.Max(bound, least + Math.Max(slope, 0)));
        return state.Point[antenna] < 0.5 ? [off, on] : [on, off];
    }

    [MethodImpl(Hot)]
    private int BranchingAntenna(Region region, double slack)
    {
        var (best, chosen) = (double.NegativeInfinity, region.Decisions.IndexOf(Decision.Free));
        for (var l = 0; l < problem.Antennas; l++)
        {
            if (region.Decisions[l] != Decision.Free)
                continue;
            var s = relaxation.Point[l];
            var rc = Math.Abs(relaxation.CutSlope[l]);
            var score = Tune.V[3] switch
            {
                0 => rc,
                1 => relaxation.Curvature(l) * Math.Exp(-Tune.V[4] * rc / slack),
                2 => relaxation.Curvature(l) * (s * (1 - s) + 1e-6),
                _ => relaxation.Curvature(l) + Tune.V[4] * rc,
            };
            if (score > best)
                (best, chosen) = (score, l);
        }

        return chosen;
    }
}
