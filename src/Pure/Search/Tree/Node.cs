using FdDas.Bounds.Cells;
using FdDas.Bounds.Perspective;
using FdDas.Problem.Selections;

namespace FdDas.Search.Tree;

/// <summary>A region that is still open, with a proven bound on it and a warm start.</summary>
internal sealed record Node(Region Region, RelaxedState Start, double Bound)
{
    /// <summary>The verifier walks sets of flips more slowly than the search.</summary>
    public const int MostSetsInProofs = 1 << 22;

    /// <summary>A region with more selections than this under its cut is split, never enumerated.</summary>
    public double MostToEnumerate { get; init; } = double.MaxValue;

    /// <summary>How many are worth enumerating within that.</summary>
    public SetLimit SetLimit { get; init; } = SetLimit.First;

    /// <summary>If there is one, the node holds only the region's policies that lie in it.</summary>
    public Cell? Cell { get; init; }

    /// <summary>Whether only rules that the verifier knows may close it.</summary>
    public bool IsForProof { get; private init; }

    public Node ForProof() => this with { IsForProof = true, MostToEnumerate = MostSetsInProofs };
}

/// <summary>What became of a node.</summary>
/// <param name="Children">Most promising first.</param>
/// <param name="ClosedBound">A bound on every selection of the node that the children do not cover.</param>
/// <param name="Best">The incumbent afterwards.</param>
/// <param name="Work">What it took.</param>
/// <param name="Evidence">Why the bounds hold; null for a cell, which proofs do not cover.</param>
internal sealed record Expansion(
    ImmutableArray<Node> Children, double ClosedBound, Incumbent Best, Work Work, NodeEvidence? Evidence)
{
    /// <summary>What an enumeration has taught, for the nodes nearby.</summary>
    public SetLimit? Learnt { get; init; }
}

/// <summary>Why the bounds of an expansion hold for its region.</summary>
internal abstract record NodeEvidence(Region Region)
{
    /// <summary>The bound that the node came with closes it.</summary>
    public sealed record Inherited(Region Region) : NodeEvidence(Region);

    /// <summary>Its own cut closes it.</summary>
    public sealed record Closed(Region Region, RelaxationCut Cut) : NodeEvidence(Region);

    /// <summary>The cut closes all but a narrower region, which is split on an antenna.</summary>
    public sealed record Split(Region Region, RelaxationCut Cut, Region Narrowed, int Antenna) : NodeEvidence(Region);

    /// <summary>The cut and self-interference close all but some survivors, which were evaluated.</summary>
    public sealed record Enumerated(Region Region, RelaxationCut Cut, FlipSets Survivors, Evaluated Evaluated)
        : NodeEvidence(Region);
}
