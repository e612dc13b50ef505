using FdDas.Scaling;

namespace FdDas.Search;

/// <summary>A local search that has steps left.</summary>
/// <param name="Guide">Ranks its moves.</param>
/// <param name="Walk">Where it stands.</param>
/// <param name="LastStep">The step at which it ends.</param>
/// <param name="GoodEnough">It also ends at this power.</param>
internal sealed record Wandering(Guide Guide, Walk Walk, long LastStep, double GoodEnough)
{
    public bool IsOver => Walk.Steps >= LastStep || Walk.Best.Power <= GoodEnough;

    /// <summary>As it stands and then after each of at most so many steps, computed on demand.</summary>
    public IEnumerable<Wandering> Steps(ScaledProblem problem, long most, SearchWorkspace workspace)
    {
        var now = this;
        Incumbent? guided = null;
        yield return now;
        while (!now.IsOver && now.Walk.Steps - Walk.Steps < most)
        {
            var best = now.Walk.Best;
            var guide = ReferenceEquals(guided, best) ? now.Guide : now.Guide.Near(problem, best.Selection, workspace);
            guided = best;
            yield return now = now with { Guide = guide, Walk = LocalSearch.Step(problem, guide, now.Walk, workspace) };
        }
    }
}
