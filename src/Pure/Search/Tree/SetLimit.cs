using FdDas.Bounds.SelfInterference;

namespace FdDas.Search.Tree;

/// <summary>
/// How many sets of flips under a cut are worth walking through the leak filter, rather than splitting further. The
/// filter may rule out 10¹² sets in one step or need a step for every ten, so this is learnt as the search goes. A step
/// is a visit of the filter, or a selection that is screened.
/// </summary>
internal readonly record struct SetLimit(double Sets)
{
    private const double LeastSteps = 30;
    private const double LeastSets = 1024;

    /// <summary>An enumeration says nothing about one of more than this many times its sets.</summary>
    private const double Near = 16;

    /// <summary>Everything: the filter may close the root at once, and giving up costs a few milliseconds.</summary>
    public static SetLimit First => new(Math.ScaleB(1, LeakPolynomial.MostFlips));

    /// <summary>After an enumeration of so many sets took so many steps.</summary>
    public SetLimit After(double sets, int steps, WalkLength length)
    {
        var factor = length.Wanted / (LeastSteps + steps);
        var aimed = factor * Math.Min(Sets, Near * sets);
        return new(Math.Max(aimed, factor > 1 ? Sets : LeastSets));
    }

    /// <summary>The geometric mean of what was learnt from this one; itself if nothing was.</summary>
    public SetLimit After(IEnumerable<Subtree> subtrees)
    {
        var logarithms = 0.0;
        var count = 0;
        foreach (var subtree in subtrees)
        {
            if (subtree.Learnt is not { } learnt)
                continue;
            logarithms += Math.Log2(learnt.Sets);
            count++;
        }

        return count == 0 ? this : new(double.Exp2(logarithms / count));
    }
}

/// <summary>How many steps one walk through the leak filter should take.</summary>
/// <param name="Wanted">A few times what it costs to set a walk up.</param>
/// <param name="Most">It is given up after so many visits.</param>
internal readonly record struct WalkLength(double Wanted, int Most)
{
    private const int FewQuantities = 32;

    /// <summary>With many users a visit costs more and rules out less, so a split, with its fresh cut, pays sooner.</summary>
    public static WalkLength For(LeakLayout layout) => layout.Count <= FewQuantities ? new(200, 6000) : new(150, 1200);
}
