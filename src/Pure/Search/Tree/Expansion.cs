using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Search.Tree;

/// <summary>What became of a node.</summary>
/// <param name="Children">Most promising first.</param>
/// <param name="ClosedBound">A bound on every selection of the node that the children do not cover.</param>
/// <param name="Best">The incumbent afterwards.</param>
/// <param name="Work">What it took.</param>
/// <param name="Evidence">Why the bounds hold.</param>
internal sealed record Expansion(
    ImmutableArray<Node> Children, double ClosedBound, Incumbent Best, Work Work, NodeEvidence Evidence)
{
    /// <summary>What an enumeration has taught, for the nodes nearby.</summary>
    public SetLimit? Learnt { get; init; }
}

/// <summary>Why the bounds of an expansion hold for its region.</summary>
internal abstract record NodeEvidence(Region Region)
{
    /// <summary>The bound that the node came with closes it.</summary>
    public sealed record Inherited(Region Region) : NodeEvidence(Region);

    /// <summary>Its own bound closes it.</summary>
    public sealed record Closed(Region Region, BoundEvidence Bound) : NodeEvidence(Region);

    /// <summary>The bound closes all but a narrower region, which the children share out.</summary>
    public sealed record Split(Region Region, BoundEvidence Bound, Region Narrowed, ImmutableArray<Node> Children)
        : NodeEvidence(Region);

    /// <summary>The bound and self-interference close all but some survivors, which were evaluated.</summary>
    public sealed record Enumerated(Region Region, BoundEvidence Bound, FlipSets Survivors, Evaluated Evaluated)
        : NodeEvidence(Region)
    {
        /// <summary>At which the survivors were screened.</summary>
        public required AntennaPrices Prices { get; init; }

        /// <summary>Searches of single survivors that the exact solver left undecided, each from a root of its own.</summary>
        public ImmutableArray<NodeEvidence> Further { get; init; } = [];
    }
}
