using FdDas.Problem;

namespace FdDas.Search.Heuristics;

/// <summary>Turns a fractional s into a feasible selection.</summary>
internal static class Repair
{
    /// <summary>Values of s that agree to this many digits are ranked by their slopes.</summary>
    private const int Digits = 6;

    /// <summary>
    /// The state after each try, computed on demand: every rounding, and then, if none is feasible, so many steps
    /// from the first and from the last until one selection is.
    /// </summary>
    public static IEnumerable<TabuState> Tries(
        ScaledProblem problem, ImmutableArray<double> point, MoveRanking ranking, int steps, SearchWorkspace workspace)
    {
        var roundings = Roundings(problem, point, ranking).ToArray();
        var state = TabuState.Start(problem);
        bool MayGoOn() => !TabuSearch.IsExhausted(problem, state);
        foreach (var rounding in roundings.TakeWhile(_ => MayGoOn()))
            yield return state = TabuSearch.JumpTo(problem, state, rounding, workspace);
        foreach (var start in new[] { roundings[0], roundings[^1] }.TakeWhile(_ => !state.Best.Exists && MayGoOn()))
        {
            state = TabuSearch.JumpTo(problem, state, start, workspace);
            for (var step = 0; step < steps && !state.Best.Exists && MayGoOn(); step++)
                yield return state = TabuSearch.Step(problem, ranking, state, workspace);
        }
    }

    /// <summary>
    /// s rounded, then with more and more of the other antennas, best first, up to the budget. Each must be solved,
    /// since the relaxation knows nothing of self-interference, and an extra antenna can also break feasibility.
    /// </summary>
    private static IEnumerable<bool[]> Roundings(ScaledProblem problem, ImmutableArray<double> point, MoveRanking ranking)
    {
        var ranked = Enumerable.Range(0, problem.Antennas)
            .OrderByDescending(l => Math.Round(point[l], Digits)).ThenBy(l => ranking.Cut.Slope[l])
            .Take(problem.SideConstraints.MostActive).ToArray();
        var rounded = point.Count(s => s >= 0.5);
        for (var extra = 0; rounded + extra < ranked.Length; extra += 1 + (extra / 4))
            yield return problem.Mask(ranked.Take(rounded + extra).ToArr());
        yield return problem.Mask(ranked);
    }
}
