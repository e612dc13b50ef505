using FdDas.Bounds.Listing;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search.Tree;

/// <summary>A region that is still open, with a proven bound on it, and the means to a better one.</summary>
internal sealed record Node(Region Region, double Bound, INodeRelaxation Relaxation)
{
    /// <summary>A region with more selections than this under its cut is split, never enumerated.</summary>
    public double MostToEnumerate { get; init; } = double.MaxValue;

    /// <summary>How many are worth enumerating within that.</summary>
    public SetLimit SetLimit { get; init; } = SetLimit.First;
}

/// <summary>
/// All that the tree knows of how a node is bounded. The root's is chosen once, and each hands its children their own,
/// with a warm start.
/// </summary>
internal interface INodeRelaxation
{
    /// <summary>About how much memory an open node takes with it.</summary>
    int Bytes { get; }

    NodeBound Relax(ScaledProblem problem, Region region, double cutoff, SearchWorkspace workspace);
}

/// <summary>What relaxing a node found. Unless it is an <see cref="OpenBound"/>, it closes the node.</summary>
/// <param name="Bound">No policy of the node costs less.</param>
/// <param name="Evaluations">How often the relaxation was evaluated.</param>
/// <param name="Evidence">What the bound rests on.</param>
internal record NodeBound(double Bound, long Evaluations, BoundEvidence Evidence);

/// <summary>A bound within the cutoff. It closes every selection of the node but those under its cut.</summary>
internal abstract record OpenBound(double Bound, long Evaluations, BoundEvidence Evidence, UnderCut Under)
    : NodeBound(Bound, Evaluations, Evidence)
{
    /// <summary>Whether a split would tighten the cut so much that only a handful of selections are worth listing.</summary>
    public required bool IsLoose { get; init; }

    /// <summary>Whether a split could raise the bound even of a single selection.</summary>
    public bool CanTighten { get; init; }

    /// <summary>Narrows what an enumeration has left undecided, if this relaxation can.</summary>
    public virtual Settled Settle(ScaledProblem problem, FlipSets selections, Evaluated evaluated, Aim aim, SearchWorkspace workspace) =>
        new(evaluated.LeastBound, evaluated.Best, []);

    /// <summary>Children that share out what is under the cut, most promising first.</summary>
    public abstract ImmutableArray<Node> Branch(ScaledProblem problem, Node node);
}

/// <summary>What a closer look at some selections has shown.</summary>
/// <param name="Bound">On their power; infinite if none has a policy.</param>
/// <param name="Best">The best policy known.</param>
/// <param name="Steps">What became of each part of each selection, a whole before its parts.</param>
internal sealed record Settled(double Bound, Incumbent Best, ImmutableArray<NodeEvidence> Steps);

/// <summary>The multipliers behind a bound. Each relaxation has its own kind.</summary>
internal abstract record BoundEvidence;
