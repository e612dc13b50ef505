using FdDas.Bounds.Listing;
using FdDas.Bounds.SelfInterference;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search.Tree;

/// <summary>What became of the selections under a cut.</summary>
/// <param name="Chosen">Those that were evaluated.</param>
/// <param name="Evaluated">What it found.</param>
/// <param name="IsComplete">False if it was given up, and the node must be split after all.</param>
/// <param name="Learnt">The node's limit after this, if it has taught anything.</param>
internal sealed record Enumerated(FlipSets Chosen, Evaluated Evaluated, bool IsComplete, SetLimit? Learnt);

/// <summary>Closes a small node: lists the selections that survive its cut, and evaluates them.</summary>
internal static class Enumerating
{
    /// <summary>Without the leak filter every selection is screened, so splitting pays for much longer.</summary>
    private const int MostUnfiltered = 1 << 10;

    /// <summary>An enumeration that is given up leaves children that enumerate this many times fewer.</summary>
    private const int BackOff = 8;

    /// <summary>No more sets are looked through for the few that a budget admits.</summary>
    private const int MostSetsUnderBudget = 1 << 22;

    /// <summary>How many sets of flips are worth enumerating.</summary>
    public static double Limit(ScaledProblem problem, Node node, UnderCut under)
    {
        if (!Enumeration.CanFilter(problem, under))
            return Math.Min(node.MostToEnumerate, MostUnfiltered);
        return Learns(problem, under) ? Math.Min(node.MostToEnumerate, node.SetLimit.Sets) : node.MostToEnumerate;
    }

    /// <summary>The node, for the children of an enumeration that was given up.</summary>
    public static Node BackedOff(ScaledProblem problem, Node node, UnderCut under)
    {
        var tried = Math.Min(Limit(problem, node, under), under.Flips.EstimateSets(under.Slack));
        return node with { MostToEnumerate = Math.Max(Width, tried / BackOff) };
    }

    /// <summary>
    /// A budget leaves few of the sets, but it does not shorten the leak filter's walk.
    /// </summary>
    public static bool IsSmall(ScaledProblem problem, UnderCut under, double limit)
    {
        var (flips, slack, _, _) = under;
        var sides = problem.SideConstraints;
        var sets = flips.EstimateSets(slack);
        return sets <= limit || (sides.MostActive < problem.Antennas && sets <= MostSetsUnderBudget && limit > Width
            && !Enumeration.CanFilter(problem, under)
            && flips.EstimateSets(slack, sides.FewestActive, sides.MostActive) <= limit);
    }

    [MethodImpl(Hot)]
    public static Enumerated Run(
        ScaledProblem problem, Node node, UnderCut under, Incumbent incumbent, Aim aim, SearchWorkspace workspace)
    {
        var learns = Learns(problem, under);
        var length = WalkLength.For(LeakLayout.For(problem));
        var most = Limit(problem, node, under) <= Width
            ? Effort.Unlimited
            : new(MostScreened(problem), learns ? length.Most : int.MaxValue);
        var survivors = Enumeration.Survivors(problem, under, most, workspace.Enumeration);

        // Of too many survivors a sample is still evaluated, since a better incumbent would thin them out.
        var chosen = survivors.IsComplete ? survivors.Selections : survivors.Selections.Take(most.Survivors / BackOff);
        var evaluated = Evaluating.Run(problem, chosen, under.Prices, incumbent, aim, most.Survivors, workspace);
        var learnt = learns
            ? node.SetLimit.After(under.Flips.EstimateSets(under.Slack), survivors.Visits + evaluated.Count, length)
            : (SetLimit?)null;
        return new(chosen, evaluated, survivors.IsComplete && evaluated.Count == chosen.Count, learnt);
    }

    private static bool Learns(ScaledProblem problem, UnderCut under) =>
        under.Rules.MostSets is null && Enumeration.CanFilter(problem, under);

    /// <summary>The screened selections that one enumeration may take: a millisecond's at the paper's size.</summary>
    private static int MostScreened(ScaledProblem problem) =>
        (int)Math.Clamp(4e6 / problem.SelectionCost, 64, 4096);
}
