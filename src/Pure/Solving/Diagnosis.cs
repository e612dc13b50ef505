using FdDas.Numerics;
using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Search;

namespace FdDas.Solving;

/// <summary>Names users who are infeasible together, by leaving out one user after another for as long as a proof remains.</summary>
internal static class Diagnosis
{
    /// <summary>Beyond this many antennas a subproblem is tried by its relaxation only.</summary>
    private const int MostAntennasToExhaust = 14;

    public static Arr<string> OfInfeasible(Scenario scenario, Option<Arr<int>> selection, Deadline deadline)
    {
        var count = selection.Match(active => active.Count, 0);
        if (scenario.Antennas.MaxActive.Case is int most && count > most)
            return Array($"This selection has {count} antennas, but the budget is {most}.");
        var users = scenario.Downlink.Users.Select((_, k) => new User(true, k)).Concat(scenario.Uplink.Users.Select((_, j) => new User(false, j))).ToArray();
        bool IsProvenInfeasible(IEnumerable<User> some) =>
            !deadline.HasPassed && IsInfeasible(new ScaledProblem(Only(scenario, [.. some])).Until(deadline), selection);
        var where = selection.IsSome ? "on this selection" : "on any selection";

        if (users.Where(user => IsProvenInfeasible([user])).ToArray() is [_, ..] loners)
            return loners.Select(user => $"{Capitalised(user.ToString())} cannot reach its target within the power caps {where}, even alone.").ToArr();

        var core = users.GroupBy(user => user.IsDownlink).Select(side => side.ToArray()).FirstOrDefault(IsProvenInfeasible, users);
        foreach (var user in core.ToArray())
            core = IsProvenInfeasible(core.Except([user])) ? [.. core.Except([user])] : core;
        return Array($"{Capitalised(string.Join(", ", core.SkipLast(1)))}{(core.Length > 1 ? " and " : "")}{core[^1]} cannot be served together {where}"
            + (core.Length < users.Length ? ", even without the other users." : "."));
    }

    private static bool IsInfeasible(ScaledProblem problem, Option<Arr<int>> selection)
    {
        var workspace = new SearchWorkspace(problem);
        if (selection.Case is Arr<int> active)
        {
            var verdict = ExactSolver.Solve(problem, problem.Mask(active), double.PositiveInfinity, workspace.Solver);
            return double.IsPositiveInfinity(verdict.LowerBound);
        }

        if (problem.Antennas > MostAntennasToExhaust)
            return RootRelaxation.Stretches(problem, workspace).TakeWhile(_ => !problem.Deadline.HasPassed).Any(root => root.IsInfeasible);
        var exhaustion = new Exhaustion(problem);
        return Enumerable.Range(0, exhaustion.Blocks)
            .All(block => double.IsPositiveInfinity(exhaustion.Evaluate(block, Incumbent.None, new(0), workspace).LeastBound))
            && !problem.Deadline.HasPassed;
    }

    private static Scenario Only(Scenario scenario, User[] users) => scenario.OnlyUsers(
        [.. users.Where(user => user.IsDownlink).Select(user => user.Index)],
        [.. users.Where(user => !user.IsDownlink).Select(user => user.Index)]);

    private static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private sealed record User(bool IsDownlink, int Index)
    {
        public override string ToString() => $"{(IsDownlink ? "downlink" : "uplink")} user {Index}";
    }
}
