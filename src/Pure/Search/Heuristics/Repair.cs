using FdDas.Problem;

namespace FdDas.Search.Heuristics;

/// <summary>Turns a fractional s into a feasible selection.</summary>
internal static class Repair
{
    /// <summary>Values of s that agree to this many digits are ranked by the guide.</summary>
    private const int Digits = 6;

    /// <summary>
    /// The walk after each try, computed on demand: every rounding, and then, if none is feasible, so many steps
    /// from the first and from the last until one selection is.
    /// </summary>
    public static IEnumerable<TabuState> Tries(
        ScaledProblem problem, ImmutableArray<double> point, MoveRanking guide, int steps, SearchWorkspace workspace)
    {
        var roundings = Roundings(problem, point, guide).ToArray();
        var walk = TabuState.Start(problem);
        foreach (var rounding in roundings)
            yield return walk = TabuSearch.JumpTo(problem, walk, rounding, workspace);
        foreach (var start in new[] { roundings[0], roundings[^1] }.TakeWhile(_ => !walk.Best.Exists))
        {
            walk = TabuSearch.JumpTo(problem, walk, start, workspace);
            for (var step = 0; step < steps && !walk.Best.Exists; step++)
                yield return walk = TabuSearch.Step(problem, guide, walk, workspace);
        }
    }

    /// <summary>
    /// s rounded, then with more and more of the other antennas, best first, up to the budget. Each must be evaluated,
    /// since the relaxation knows nothing of self-interference, and an extra antenna can also break feasibility.
    /// </summary>
    private static IEnumerable<bool[]> Roundings(ScaledProblem problem, ImmutableArray<double> point, MoveRanking guide)
    {
        var ranked = Enumerable.Range(0, problem.Antennas)
            .OrderByDescending(l => Math.Round(point[l], Digits)).ThenBy(l => guide.Cut.Slope[l])
            .Take(problem.SideConstraints.MostActive).ToArray();
        var rounded = point.Count(s => s >= 0.5);
        for (var extra = 0; rounded + extra < ranked.Length; extra += 1 + (extra / 4))
            yield return problem.Mask(ranked.Take(rounded + extra).ToArr());
        yield return problem.Mask(ranked);
    }
}
