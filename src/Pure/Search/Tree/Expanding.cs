using FdDas.Problem;

namespace FdDas.Search.Tree;

/// <summary>One step of branch and bound: relax a node, and then close it, enumerate it or split it.</summary>
internal static class Expanding
{
    [MethodImpl(Hot)]
    public static Expansion Expand(
        ScaledProblem problem, Node node, Incumbent incumbent, Aim aim, SearchWorkspace workspace)
    {
        var cutoff = aim.CutoffFor(incumbent.Power);
        if (node.Bound > cutoff)
            return new([], node.Bound, incumbent, new(0, 0, 1, 0), new NodeEvidence.Inherited(node.Region));

        var relaxed = node.Relaxation.Relax(problem, node.Region, cutoff, workspace);
        var bound = Math.Max(node.Bound, relaxed.Bound);
        var work = new Work(0, relaxed.Evaluations, 1, 0);
        if (relaxed is not OpenBound open)
            return new([], bound, incumbent, work, new NodeEvidence.Closed(node.Region, relaxed.Evidence));

        var limit = open.IsLoose ? Width : Enumerating.Limit(problem, node, open.Under);
        if (!Enumerating.IsSmall(problem, open.Under, limit))
            return Split(problem, node, open, cutoff, incumbent, work);

        var (chosen, evaluated, isComplete, learnt) = Enumerating.Run(problem, node, open.Under, incumbent, aim, workspace);
        work += new Work(evaluated.Count, 0, 0, 0);
        if (!isComplete)
        {
            var smaller = Enumerating.BackedOff(problem, node, open.Under);
            return Split(problem, smaller, open, cutoff, evaluated.Best, work) with { Learnt = learnt };
        }

        var settled = open.Settle(problem, chosen, evaluated, aim, workspace);
        var closedBound = Math.Min(cutoff, Math.Max(bound, settled.Bound));
        var evidence = new NodeEvidence.Enumerated(node.Region, open.Evidence, chosen, evaluated) { Prices = open.Under.Prices, Further = settled.Steps };
        return new([], closedBound, settled.Best, work, evidence) { Learnt = learnt };
    }

    private static Expansion Split(
        ScaledProblem problem, Node node, OpenBound open, double cutoff, Incumbent best, Work work)
    {
        var children = open.Branch(problem, node);
        var evidence = new NodeEvidence.Split(node.Region, open.Evidence, open.Under.Flips.Region, children);
        return new(children, cutoff, best, work, evidence);
    }
}
