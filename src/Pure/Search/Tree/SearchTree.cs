namespace FdDas.Search.Tree;

/// <summary>Subtrees to be searched for a quota of nodes each, and the frontier without their roots.</summary>
internal sealed record Round(ImmutableArray<Subtree> Subtrees, long Quota, Frontier Rest);

/// <summary>
/// Branch and bound between two rounds. A round searches a fixed number of subtrees against one incumbent, and merges
/// them in order. Nothing depends on who searched what, so under a node limit the answer is the same for any threads.
/// </summary>
/// <param name="Frontier">The open nodes.</param>
/// <param name="Best">The incumbent.</param>
/// <param name="Bound">A proven bound on every selection.</param>
/// <param name="Work">What it has taken.</param>
/// <param name="Aim">What it has to show.</param>
internal sealed record SearchTree(Frontier Frontier, Incumbent Best, double Bound, Work Work, Aim Aim)
{
    private const int SubtreesPerRound = 64;
    private const int LeastQuota = 4;

    /// <summary>A search to a lower cutoff has short rounds, since that cutoff can fall only between two of them.</summary>
    private const int LongQuota = 32, ShortQuota = 8;

    /// <summary>What the queue of open nodes may take.</summary>
    private const int QueueBytes = 64 << 20;

    /// <summary>A node whose bound is above this can be closed.</summary>
    public double Cutoff => Aim.CutoffFor(Best.Power);

    /// <summary>Whether some node may still hold a selection below the cutoff.</summary>
    public bool IsOpen => Frontier.LeastBound <= Cutoff && double.IsFinite(Frontier.LeastBound);

    /// <summary>What the last round has learnt, and the next one starts from.</summary>
    private SetLimit SetLimit { get; init; } = SetLimit.First;

    /// <summary>A bound on every selection outside the frontier.</summary>
    private double ClosedBound { get; init; } = double.PositiveInfinity;

    private int MostQuota { get; init; } = LongQuota;

    public static SearchTree From(Node root, Incumbent best, Aim aim) =>
        new(new Frontier(QueueBytes / root.Relaxation.Bytes).With(root), best, root.Bound, default, aim);

    /// <summary>A search from the root again, with all that this one has found and learnt.</summary>
    public SearchTree Restarted(Node root) =>
        this with { Frontier = new Frontier(Frontier.Capacity).With(root), ClosedBound = double.PositiveInfinity, MostQuota = ShortQuota };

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
