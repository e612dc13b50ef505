using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Search.Heuristics;

namespace FdDas.Search.Tree;

/// <summary>Subtrees to be searched for a quota of nodes each, and the frontier without their roots.</summary>
internal sealed record Round(ImmutableArray<Subtree> Subtrees, long Quota, Frontier Rest)
{
    private const int NodesPerStep = 16;

    /// <summary>
    /// The steps of local search beside it: a fixed share of the work, as most trees never need them.
    /// </summary>
    public long WalkSteps => 1 + (Subtrees.Length * Quota / NodesPerStep);
}

/// <summary>
/// Branch and bound between two rounds. A round searches a fixed number of subtrees against one incumbent, and merges
/// them in order. Nothing depends on who searched what, so under a node limit the answer is the same for any threads.
/// </summary>
/// <param name="Frontier">The open nodes.</param>
/// <param name="Best">The incumbent.</param>
/// <param name="Bound">A proven bound on every selection.</param>
/// <param name="Work">What it has taken.</param>
/// <param name="Gap">The relative gap to close.</param>
internal sealed record SearchTree(Frontier Frontier, Incumbent Best, double Bound, Work Work, double Gap)
{
    private const int SubtreesPerRound = 64;
    private const int LeastQuota = 4;
    private const int MostQuota = 32;

    /// <summary>What the queue of open nodes may take.</summary>
    private const int QueueBytes = 64 << 20;

    /// <summary>Whether some node may still hold a selection that is better by more than the gap.</summary>
    public bool IsOpen => Frontier.LeastBound <= Best.Cutoff(Gap) && double.IsFinite(Frontier.LeastBound);

    /// <summary>False if a selection was left undecided, and holds the bound down.</summary>
    public bool IsSettled => Bound >= Best.Power * (1 - Math.Max(Gap, Tolerances.Searching.Settled));

    /// <summary>SCA's local search, which goes on beside the rounds.</summary>
    public TabuRun? TabuRun { get; init; }

    /// <summary>What the last round has learnt, and the next one starts from.</summary>
    private SetLimit SetLimit { get; init; } = SetLimit.First;

    /// <summary>A bound on every selection outside the frontier.</summary>
    private double ClosedBound { get; init; } = double.PositiveInfinity;

    public static SearchTree From(ScaledProblem problem, Node root, Incumbent best, Work work, double gap)
    {
        var bytesPerNode = root.Cell is { } cell ? 64 * cell.Limits.Lower.Length : 450 + (10 * problem.Antennas);
        return new(new Frontier(QueueBytes / bytesPerNode).With(root), best, root.Bound, work, gap);
    }

    /// <summary>Subtrees start small, so that an improved incumbent reaches the others soon.</summary>
    public Round NextRound(long nodeLimit)
    {
        var nodesLeft = nodeLimit - Work.Nodes;
        var subtrees = new Subtree[(int)Math.Min(Math.Min(SubtreesPerRound, Frontier.Count), nodesLeft)];
        var rest = Frontier;
        for (var i = 0; i < subtrees.Length; i++)
        {
            subtrees[i] = Subtree.Below(rest.First with { SetLimit = SetLimit }, Best);
            rest = rest.WithoutFirst();
        }

        var quota = Math.Clamp(Work.Nodes / (LeastQuota * SubtreesPerRound), LeastQuota, MostQuota);
        return new(Frozen(subtrees), Math.Min(quota, nodesLeft / subtrees.Length), rest);
    }

    /// <summary>After its local search has moved on.</summary>
    public SearchTree After(TabuRun moved) => this with
    {
        TabuRun = moved,
        Best = Best.Or(moved.TabuState.Best),
        Work = Work + new Work(moved.TabuState.Selections - TabuRun!.TabuState.Selections, 0, 0, 0),
    };

    public SearchTree After(Round round, IReadOnlyCollection<Subtree> searched)
    {
        var merged = searched.Aggregate(this with { Frontier = round.Rest }, (tree, subtree) => tree with
        {
            Frontier = subtree.Open.Aggregate(tree.Frontier, (frontier, node) => frontier.With(node)),
            Best = tree.Best.Or(subtree.Best),
            ClosedBound = Math.Min(tree.ClosedBound, subtree.ClosedBound),
            Work = tree.Work + subtree.Work,
        });

        // The earlier bound was proven too, so the larger of the two holds.
        return merged with
        {
            Bound = Math.Max(Bound, Math.Min(merged.ClosedBound, merged.Frontier.LeastBound)),
            SetLimit = SetLimit.After(searched),
        };
    }
}
