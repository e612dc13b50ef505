using FdDas.Bounds;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>Is told the evidence for every bound of a search. This one does nothing with it.</summary>
internal class SearchListener
{
    public static SearchListener Silent { get; } = new();

    /// <summary>The rules whose evidence it can follow.</summary>
    public virtual BoundRules Rules => BoundRules.All;

    public virtual void Begin(RootRelaxation root)
    {
    }

    /// <summary>
    /// Called from any thread. The actions that it returns are run one at a time, a region's before those of its parts.
    /// </summary>
    public virtual Action Hear(NodeEvidence evidence, SearchWorkspace workspace) => static () => { };
}
