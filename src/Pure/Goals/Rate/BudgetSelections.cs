using FdDas.Model.Physics;
using FdDas.Problem;

namespace FdDas.Goals.Rate;

/// <summary>The selections to try for a rate, where a budget forbids having every antenna on.</summary>
internal static class BudgetSelections
{
    private const int MostToList = 2048;

    /// <summary>Every selection within the budget, the largest and strongest first; none if there are too many.</summary>
    public static Option<ImmutableArray<bool>[]> All(ScaledProblem problem)
    {
        var ranked = Ranked(problem);
        List<int[]> sets = [[]];
        for (var next = 0; next < sets.Count && sets.Count <= MostToList; next++)
        {
            var set = sets[next];
            var first = set.Length == 0 ? 0 : set[^1] + 1;
            for (var rank = first; rank < ranked.Length && set.Length < problem.SideConstraints.MostActive; rank++)
                sets.Add([.. set, rank]);
        }

        return sets.Count > MostToList
            ? None
            : sets.OrderByDescending(set => set.Length).Select(set => Frozen(problem.Mask(set.Select(rank => ranked[rank]).ToArr()))).ToArray();
    }

    /// <summary>As many of the strongest antennas as the budget allows.</summary>
    public static ImmutableArray<bool> Strongest(ScaledProblem problem) =>
        Frozen(problem.Mask(Ranked(problem).Take(problem.SideConstraints.MostActive).ToArr()));

    /// <summary>Each next antenna adds most to Σ_t ln(1 + γ_t), were every user alone with its share of the gain.</summary>
    private static int[] Ranked(ScaledProblem problem)
    {
        double Gain(int t, int l) =>
            (t < problem.DownlinkUsers ? problem.Downlink[t, l] : problem.Uplink[t - problem.DownlinkUsers, l]).AbsSquared();
        var users = Enumerable.Range(0, problem.Users).ToArray();
        var left = Enumerable.Range(0, problem.Antennas).ToList();
        var gathered = Tabulate(users.Length, t => (left.Average(l => Gain(t, l)) / problem.Antennas) + double.Epsilon);
        var ranked = new List<int>();
        while (ranked.Count < problem.SideConstraints.MostActive)
        {
            var best = left.MaxBy(l => users.Sum(t => Math.Log(1 + (Gain(t, l) / gathered[t]))));
            left.Remove(best);
            ranked.Add(best);
            gathered = Tabulate(users.Length, t => gathered[t] + Gain(t, best));
        }

        return [.. ranked, .. left];
    }
}
