using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>A set of awake sites, with the relaxation's minimum on them.</summary>
/// <param name="IsAwake">For each paying site.</param>
/// <param name="Region">It has these awake, and the others asleep.</param>
/// <param name="Relaxed">The relaxation there.</param>
internal sealed record SiteSet(ImmutableArray<bool> IsAwake, Region Region, Relaxed Relaxed)
{
    public MoveRanking Ranking => new(Relaxed.Proven.Cut.Power, Relaxed.State.Prices) { Asleep = Region };
}

/// <summary>The search over sites between two sets.</summary>
/// <param name="State">Holds the best selection, and the work of solving.</param>
/// <param name="Ranking">Of the sites on which that was found.</param>
/// <param name="Evaluations">How often the relaxation was evaluated.</param>
internal sealed record SiteProgress(TabuState State, MoveRanking Ranking, long Evaluations);

/// <summary>
/// Local search over which sites are awake. No single flip can put a site to sleep, since only its last antenna saves
/// the site's power. So these moves close, open or swap whole sites, as in facility location. The relaxation ranks the
/// sets, and a short tabu search chooses the antennas of one after another, least bound first.
/// </summary>
internal static class SiteSearch
{
    /// <summary>Sets whose antennas are chosen, before and after each sweep of the smaller sets.</summary>
    private const int MostSets = 30;

    private const int StepsForEachSet = 12;

    private const int SpareAntennas = 6;

    /// <summary>The s from which a set's relaxation starts.</summary>
    private const double FirstShare = 0.7;

    /// <summary>Sets whose bound is this share above the best power still lead on to others.</summary>
    private const double MostExcess = 0.25;

    /// <summary>A set's bound is found to this share of what separates it from that limit.</summary>
    private const double WorthwhileShare = 0.05;

    private const int MostNewtonSteps = 6;

    /// <summary>Whether some site's power takes more than one flip to save.</summary>
    public static bool Applies(ScaledProblem problem) => problem.Costs.Sites.Any(site => site.Antennas.Length > 1);

    /// <summary>The state after each set, computed on demand. It starts from the sites of the best selection.</summary>
    public static IEnumerable<SiteProgress> Steps(
        ScaledProblem problem, RootRelaxation root, SiteProgress start, SearchWorkspace workspace)
    {
        var mostEvaluations = (long)Math.Max(200, 1.5e8 / problem.SelectionCost);
        var now = start;
        var queue = new PriorityQueue<SiteSet, (double, int)>();
        var seen = new System.Collections.Generic.HashSet<string>();
        bool MayRelax() => now.Evaluations <= mostEvaluations && !problem.Deadline.HasPassed;
        void Offer(bool[] isAwake, double limit)
        {
            if (!seen.Add(string.Concat(isAwake.Select(on => on ? '1' : '0'))))
                return;
            var set = Relax(problem, isAwake, limit, workspace);
            now = now with { Evaluations = now.Evaluations + Math.Max(1, set.Relaxed.Evaluations) };
            if (set.Relaxed.Proven.Bound <= limit && double.IsFinite(set.Relaxed.Proven.Bound))
                queue.Enqueue(set, (set.Relaxed.Proven.Bound, seen.Count));
        }

        int AwakeInBest() => problem.Costs.Sites.Count(site => site.ActiveIn(now.State.Best.Selection.AsSpan()) > 0);

        yield return now;
        var best = start.State.Best.Selection;
        Offer([.. problem.Costs.Sites.Select(site => best.IsEmpty || site.ActiveIn(best.AsSpan()) > 0)], double.PositiveInfinity);
        for (var swept = int.MaxValue; ;)
        {
            for (var sets = 0; sets < MostSets && !TabuSearch.IsExhausted(problem, now.State) && queue.TryDequeue(out var set, out _); sets++)
            {
                if (set.Relaxed.Proven.Bound < now.State.Best.Power)
                    now = ChooseAntennas(problem, set, now, workspace);
                foreach (var neighbour in Neighbours(set.IsAwake).TakeWhile(_ => MayRelax()))
                    Offer(neighbour, now.State.Best.Power * (1 + MostExcess));
                yield return now;
            }

            // The few sets of one site fewer that have a policy are often far apart, so all are tried.
            if (!now.State.Best.Exists || AwakeInBest() >= swept)
                break;
            swept = AwakeInBest();
            foreach (var fewer in SetsOf(problem, root, swept - 1).TakeWhile(_ => MayRelax()))
                Offer(fewer, now.State.Best.Power);
        }
    }

    /// <summary>Every set of so many sites, those of the most useful sites first.</summary>
    private static IEnumerable<bool[]> SetsOf(ScaledProblem problem, RootRelaxation root, int count)
    {
        var sites = problem.Costs.Sites;
        var ranked = Enumerable.Range(0, sites.Length).OrderByDescending(site => sites[site].Antennas.Sum(l => root.State.Point[l])).ToArray();
        IEnumerable<int[]> Among(int first, int size) => size == 0
            ? [[]]
            : Enumerable.Range(0, first).Skip(size - 1).SelectMany(last => Among(last, size - 1), int[] (last, rest) => [.. rest, ranked[last]]);
        return count < 0 ? [] : Among(sites.Length, count).Select(bool[] (awake) => [.. sites.Select((_, site) => awake.Contains(site))]);
    }

    /// <summary>Each site closed, then each opened, then each swapped for each.</summary>
    private static IEnumerable<bool[]> Neighbours(ImmutableArray<bool> isAwake)
    {
        var awake = Enumerable.Range(0, isAwake.Length).Where(site => isAwake[site]).ToArray();
        var asleep = Enumerable.Range(0, isAwake.Length).Where(site => !isAwake[site]).ToArray();
        bool[] Flipped(params int[] sites) => [.. isAwake.Select((on, site) => on != sites.Contains(site))];
        return awake.Concat(asleep).Select(site => Flipped(site))
            .Concat(awake.SelectMany(_ => asleep, (closed, opened) => Flipped(closed, opened)));
    }

    /// <summary>Each set starts afresh. A neighbour's point and multipliers can be so far off that no step finds a cut.</summary>
    private static SiteSet Relax(ScaledProblem problem, bool[] isAwake, double limit, SearchWorkspace workspace)
    {
        var region = Region.Whole(problem.Antennas);
        foreach (var (site, isOn) in problem.Costs.Sites.Zip(isAwake))
            region = isOn ? site.Woken(region) : site.Asleep(region);
        var accuracy = new Accuracy(limit, Tolerances.Relaxing.Node * problem.PowerScale, WorthwhileShare, MostNewtonSteps);
        var start = RelaxedState.AllOn(problem) with { Point = Frozen(Tabulate(problem.Antennas, _ => FirstShare)) };
        return new(Frozen(isAwake), region, Relaxing.Relax(problem, region, start, accuracy, workspace.Relaxing));
    }

    /// <summary>
    /// A short tabu search within the set. The relaxation ignores self-interference and wants too few antennas, so the search
    /// starts with some to spare, and drops them.
    /// </summary>
    private static SiteProgress ChooseAntennas(ScaledProblem problem, SiteSet set, SiteProgress before, SearchWorkspace workspace)
    {
        const double RoundedUp = 0.3;
        var point = set.Relaxed.State.Point;
        var ranking = set.Ranking;
        var count = Math.Min(point.Count(s => s >= RoundedUp) + SpareAntennas, problem.SideConstraints.MostActive);
        var strongest = Enumerable.Range(0, problem.Antennas).Where(set.Region.Allows)
            .OrderByDescending(l => point[l]).ThenBy(l => ranking.Cut.Slope[l]).Take(count);
        var state = TabuSearch.StartAt(problem, before.State, problem.Mask(strongest.ToArr()), workspace);
        for (var step = 0; step < StepsForEachSet && !problem.Deadline.HasPassed; step++)
            state = TabuSearch.Step(problem, ranking, state, workspace);
        return before with { State = state, Ranking = state.Best.Power < before.State.Best.Power ? ranking : before.Ranking };
    }
}
