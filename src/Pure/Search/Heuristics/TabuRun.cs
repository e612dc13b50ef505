using FdDas.Problem;

namespace FdDas.Search.Heuristics;

/// <summary>A local search that has steps left.</summary>
/// <param name="MoveRanking">Ranks its moves.</param>
/// <param name="TabuState">Where it stands.</param>
/// <param name="LastStep">The step at which it ends.</param>
/// <param name="GoodEnough">It also ends at this power.</param>
internal sealed record TabuRun(MoveRanking MoveRanking, TabuState TabuState, long LastStep, double GoodEnough)
{
    public bool IsOver => TabuState.Steps >= LastStep || TabuState.Best.Power <= GoodEnough;

    /// <summary>As it stands and then after each of at most so many steps, computed on demand.</summary>
    public IEnumerable<TabuRun> Steps(ScaledProblem problem, long most, SearchWorkspace workspace)
    {
        var now = this;
        Incumbent? guided = null;
        yield return now;
        while (!now.IsOver && now.TabuState.Steps - TabuState.Steps < most)
        {
            var best = now.TabuState.Best;
            var guide = ReferenceEquals(guided, best) ? now.MoveRanking : now.MoveRanking.Near(problem, best.Selection, workspace);
            guided = best;
            yield return now = now with { MoveRanking = guide, TabuState = TabuSearch.Step(problem, guide, now.TabuState, workspace) };
        }
    }
}
