using FdDas.Problem;

namespace FdDas.Search.Heuristics;

/// <summary>A tabu search that has steps left.</summary>
/// <param name="Ranking">Ranks its moves.</param>
/// <param name="State">Where it stands.</param>
/// <param name="LastStep">The step at which it ends.</param>
/// <param name="GoodEnough">It also ends at this power.</param>
internal sealed record TabuRun(MoveRanking Ranking, TabuState State, long LastStep, double GoodEnough)
{
    public bool IsOver(ScaledProblem problem) =>
        State.Steps >= LastStep || State.Best.Power <= GoodEnough || TabuSearch.IsExhausted(problem, State);

    /// <summary>As it stands and then after each of at most so many steps, computed on demand.</summary>
    public IEnumerable<TabuRun> Steps(ScaledProblem problem, long most, SearchWorkspace workspace)
    {
        var now = this;
        Incumbent? rankedNear = null;
        yield return now;
        while (!now.IsOver(problem) && now.State.Steps - State.Steps < most)
        {
            var best = now.State.Best;
            var ranking = ReferenceEquals(rankedNear, best) ? now.Ranking : now.Ranking.Near(problem, best.Selection, workspace);
            rankedNear = best;
            yield return now = now with { Ranking = ranking, State = TabuSearch.Step(problem, ranking, now.State, workspace) };
        }
    }
}
