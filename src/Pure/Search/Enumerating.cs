using FdDas.Receiver;
using FdDas.Scaling;
using FdDas.Screening;
using FdDas.Selections;

namespace FdDas.Search;

/// <summary>The selections under a cut, and what is needed to decide them.</summary>
/// <param name="Flips">The region as the cut sees it.</param>
/// <param name="Slack">The cutoff less the cut's least value.</param>
/// <param name="Leaks">For the leak filter.</param>
/// <param name="Prices">For the screen.</param>
internal sealed record UnderCut(RankedFlips Flips, double Slack, LeakPricing Leaks, AntennaPrices Prices);

/// <summary>What became of the selections under a cut.</summary>
/// <param name="Chosen">Those that were handed to pricing.</param>
/// <param name="Priced">What it found.</param>
/// <param name="IsComplete">False if it was given up, and the node must be split after all.</param>
internal sealed record Enumerated(FlipSets Chosen, Priced Priced, bool IsComplete);

/// <summary>Closes a small node: lists the selections that survive its cut, and prices them.</summary>
internal static class Enumerating
{
    /// <summary>Without the leak filter every selection is screened, so splitting pays for much longer.</summary>
    private const int MostUnfiltered = 1 << 10;

    /// <summary>With many flips or over two uplink users, the leak tangent closes less and costs more.</summary>
    private const int MostWhereDear = 1 << 20;

    private const int ManyFlips = 64;

    /// <summary>An enumeration that is given up leaves children that enumerate this many times fewer.</summary>
    private const int Retreat = 8;

    /// <summary>How many sets of flips are worth enumerating.</summary>
    public static int Limit(ScaledProblem problem, Node node, UnderCut under)
    {
        if (!CanFilter(problem, node, under))
            return Math.Min(node.MostToEnumerate, MostUnfiltered);
        var isDear = problem.UplinkUsers > 2 || under.Flips.Count > ManyFlips;
        return isDear ? Math.Min(node.MostToEnumerate, MostWhereDear) : node.MostToEnumerate;
    }

    /// <summary>The node, for the children of an enumeration that was given up at this limit.</summary>
    public static Node Retreated(Node node, int limit) =>
        node with { MostToEnumerate = Math.Max(Width, limit / Retreat) };

    /// <summary>
    /// A budget leaves few of the sets, but it does not shorten the leak filter's walk, or a verifier's.
    /// </summary>
    public static bool IsSmall(ScaledProblem problem, Node node, UnderCut under, int limit)
    {
        var (flips, slack, _, _) = under;
        var sides = problem.SideConstraints;
        var sets = flips.EstimateSets(slack);
        return sets <= limit || (sides.MostActive < problem.Antennas && sets <= Node.MostSetsInProofs && limit > Width
            && !CanFilter(problem, node, under)
            && flips.EstimateSets(slack, sides.FewestActive, sides.MostActive) <= limit);
    }

    [MethodImpl(Hot)]
    public static Enumerated Run(
        ScaledProblem problem, Node node, UnderCut under, Incumbent incumbent, SearchWorkspace workspace)
    {
        var effort = Limit(problem, node, under) <= Width ? int.MaxValue : MostEffort(problem);
        var survivors = Enumeration.Survivors(
            problem, under.Flips, under.Leaks, under.Slack, effort, node.IsForProof, workspace.Enumeration);

        // Of too many survivors a sample is still priced, since a better incumbent would thin them out.
        var chosen = survivors.IsComplete ? survivors.Selections : survivors.Selections.Take(effort / Retreat);
        var priced = Pricing.Price(problem, chosen, under.Prices, incumbent, effort, workspace);
        return new(chosen, priced, survivors.IsComplete && priced.Count == chosen.Count);
    }

    private static bool CanFilter(ScaledProblem problem, Node node, UnderCut under) =>
        Enumeration.CanFilter(problem, under.Flips, under.Slack, node.IsForProof);

    /// <summary>The screened selections that one enumeration may take: a millisecond's at the paper's size.</summary>
    private static int MostEffort(ScaledProblem problem) =>
        (int)Math.Clamp(4e6 / Pricing.SelectionCost(problem), 64, 4096);
}
