using FdDas.Scheduling;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>
/// Shows every round of a tree, and keeps few: the last, each better policy, and one for each tenth of growth.
/// </summary>
internal sealed class TreeTrace(Budget budget, SearchTree start)
{
    private const double Growth = 1.1;

    private readonly List<TraceStep> kept = [];
    private double power = start.Best.Power;
    private TraceStep? unkept;

    public Arr<TraceStep> Steps => (unkept is null ? kept : kept.Append(unkept)).ToArr();

    /// <summary>Shows a tree's rounds until one meets the condition, and returns the last.</summary>
    public SearchTree Follow(TreeSearch search, SearchTree tree, Func<SearchTree, bool> isFarEnough)
    {
        foreach (var round in search.Rounds(tree))
        {
            Show(tree = round);
            if (isFarEnough(round))
                break;
        }

        return tree;
    }

    private void Show(SearchTree tree)
    {
        var step = new TraceStep("bnb", tree.Work.Nodes)
        {
            LowerBound = double.IsFinite(tree.Bound) ? new Watts(tree.Bound) : None,
            UpperBound = tree.Best.UpperBound,
        };
        budget.Report(step);
        var isKept = kept.Count == 0 || tree.Best.Power < power || step.Iteration > Growth * kept[^1].Iteration;
        if (isKept)
            kept.Add(step);
        unkept = isKept ? null : step;
        power = tree.Best.Power;
    }
}
