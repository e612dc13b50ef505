using FdDas.Scheduling;
using FdDas.Search.Tree;

namespace FdDas.Search;

/// <summary>Before a time limit, searches from the root to one <see cref="BoundTarget"/> after another.</summary>
internal sealed class BoundRaising(Node root, TreeSearch search, TreeTrace trace, TimeSpan limit, Budget budget)
{
    private double Left => Math.Max(0, (limit - budget.Elapsed).TotalSeconds);

    /// <summary>The same tree, with the bound and any better policy that those searches give.</summary>
    public SearchTree Run(SearchTree tree)
    {
        var firstBound = tree.Bound;
        for (var target = BoundTarget.First(Left); target is not null && tree.IsOpen && search.MayGoOn(tree);)
        {
            var began = budget.Elapsed;
            double Time() => (budget.Elapsed - began).TotalSeconds;
            if (target.Height == 1)
            {
                tree = trace.Follow(search, tree, _ => Time() > target.Allowed);
                target = target.After(0, Time(), Left);
                continue;
            }

            var (copy, height) = Below(tree, firstBound, target, Time);
            tree = tree with { Best = copy.Best, Bound = copy.Bound, Work = copy.Work };

            // A policy below the lower cutoff makes that search the whole one.
            if (copy.Cutoff >= tree.Cutoff)
                return copy with { Aim = tree.Aim };

            // Where an undecided selection holds the bound down, only better policies are left to find.
            var isHeldDown = !copy.IsOpen && copy.Bound < copy.Cutoff;
            target = isHeldDown ? null : target.After(copy.IsOpen ? 0 : height, Time(), Left);
        }

        return tree;
    }

    /// <summary>A search to a lower cutoff, and the height at which it ended.</summary>
    private (SearchTree Copy, double Height) Below(SearchTree tree, double firstBound, BoundTarget target, Func<double> time)
    {
        var copy = tree.Restarted(root);
        double height;
        do
        {
            height = target.HeightAfter(time());
            var aim = tree.Aim with { Cutoff = double.Lerp(firstBound, tree.Cutoff, height) };
            copy = trace.Follow(search, copy with { Aim = aim }, _ => true);
        }
        while (copy.IsOpen && search.MayGoOn(copy) && time() < target.Allowed);
        return (copy, height);
    }
}
