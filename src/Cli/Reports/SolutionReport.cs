using FdDas.Plots;
using static System.FormattableString;
using static FdDas.Cli.Reports.ReportSections;

namespace FdDas.Cli.Reports;

/// <summary>A solution as a person reads it.</summary>
internal static class SolutionReport
{
    public static string Of(Scenario scenario, Solution solution)
    {
        IEnumerable<string>[] sections =
        [
            [$"Scenario: {scenario}", Headline(solution), .. CutoffVerdict.Of(solution), .. solution.Notes],
            .. (from policy in solution.Policy
                from evaluation in solution.Evaluation
                select new[] { Antennas(scenario, policy), Users(scenario, policy, evaluation), Loads(evaluation), Power(evaluation.Power) })
                .IfNone([]),
            Comparisons(scenario, solution),
            [Effort(solution.Options.Method, solution.StopReason, solution.SolveTime)],
        ];
        return Join(sections);
    }

    private static string Headline(Solution solution)
    {
        var power = solution.TotalPower.Match(total => Invariant($"{total} ({total.ToDbm().Value:F2} dBm)"), () => "");
        var scope = solution.Options.Method == Method.Fixed ? " for this selection" : "";
        return solution.Status switch
        {
            SolveStatus.Optimal => $"Optimal{scope}: {power}",
            SolveStatus.Feasible => $"Feasible, not proven optimal{scope}: {power}",
            SolveStatus.Infeasible => $"Infeasible{scope}: it is proven that no policy meets every target.",
            _ when solution.StopReason == StopReason.Cutoff => "Unknown above the cutoff: a dearer policy may exist, and none was sought.",
            _ => "Unknown: no policy was found, and there is no proof that none exists.",
        };
    }

    private static IEnumerable<string> Comparisons(Scenario scenario, Solution solution)
    {
        if (solution.Status == SolveStatus.Infeasible)
            yield break;
        var mayAllBeOn = scenario.Antennas.MaxActive.ForAll(most => most >= scenario.Antennas.Count);
        foreach (var total in solution.TotalPower.Filter(_ => mayAllBeOn))
        {
            yield return solution.AllOnPower.Match(
                allOn => Invariant($"With every antenna on: {allOn}; this saves {(allOn.Value > 0 ? Tidy(100 * (1 - (total / allOn))) : 0):F1}%"),
                () => "With every antenna on: no policy");
        }

        foreach (var before in solution.PowerBeforeSearch)
            yield return $"SCA before local search: {before}";
        yield return $"Proven lower bound: {solution.LowerBound}"
            + solution.Gap.Match(gap => gap < 1e-6 ? "; certified gap below 0.0001%" : Invariant($"; certified gap {100 * gap:G3}%"), () => "");
        if (!solution.EigenvalueRatios.IsEmpty)
            yield return Invariant($"Largest eigenvalue ratio of a W_k (second over first): {solution.EigenvalueRatios.ToArray().Max():0.0e+0}");
        if (solution.Status != SolveStatus.Optimal && solution.Options is { Method: Method.Sca, Formulation: Formulation.Tight })
            yield return "To close the gap, add --method bnb.";
    }
}
