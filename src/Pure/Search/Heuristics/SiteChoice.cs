using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>
/// A guess at which sites to wake, from which SCA goes on. The relaxation charges a site only in part until one of its
/// antennas is fixed on, and single flips rarely empty a site. No bound rests on this guess.
/// </summary>
/// <param name="Region">Each decided site has all antennas off, or its most useful one on.</param>
/// <param name="State">The relaxation's minimum there.</param>
/// <param name="Proven">Its bound and cut.</param>
/// <param name="Evaluations">How often F was evaluated.</param>
internal sealed record SiteChoice(Region Region, RelaxedState State, Bounded Proven, long Evaluations)
{
    /// <summary>
    /// The choice after each decision, computed on demand: each site in turn, least useful first, and then each once
    /// more while the others are decided.
    /// </summary>
    public static IEnumerable<SiteChoice> Steps(ScaledProblem problem, RootRelaxation root, SearchWorkspace workspace)
    {
        var choice = new SiteChoice(root.Region, root.State, root.Proven, 0);
        yield return choice;
        var slope = root.Proven.Cut.Power.Slope;
        var sites = problem.Costs.Sites.Where(site => site.Antennas.Length > 1)
            .OrderByDescending(site => site.Antennas.Sum(l => Math.Min(0, slope[l]))).ToArray();
        foreach (var site in sites.Concat(sites))
        {
            var free = site.Antennas.Aggregate(choice.Region, (region, l) => region.With(l, Decision.Free));
            var awake = choice.In(problem, free.With(site.Antennas.MinBy(l => slope[l]), Decision.On), workspace);
            var asleep = choice.In(problem, site.Asleep(free), workspace);
            var better = asleep.Proven.Bound < awake.Proven.Bound ? asleep : awake;
            choice = (double.IsFinite(better.Proven.Bound) ? better : choice) with
            {
                Evaluations = choice.Evaluations + awake.Evaluations + asleep.Evaluations,
            };
            yield return choice;
        }
    }

    private SiteChoice In(ScaledProblem problem, Region region, SearchWorkspace workspace)
    {
        var relaxed = Relaxing.Relax(problem, region, State, Accuracy.Full(problem), workspace.Relaxing);
        return new(region, relaxed.State, relaxed.Proven, relaxed.Evaluations);
    }
}
