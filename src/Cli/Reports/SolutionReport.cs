using FdDas.Model.Physics;
using FdDas.Plots;
using static System.FormattableString;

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
            [Effort(solution)],
        ];
        return string.Join("\n\n", sections.Where(lines => lines.Any()).Select(lines => string.Join('\n', lines))) + "\n";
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

    private static IEnumerable<string> Antennas(Scenario scenario, Policy policy)
    {
        var sites = scenario.Antennas.Site;
        yield return $"Active antennas: {policy.Active.Count} of {scenario.Antennas.Count}";
        if (sites.IsEmpty && !policy.Active.IsEmpty)
            yield return $"  {string.Join(' ', policy.Active.ToArray())}";
        foreach (var site in sites.ToArray().GroupBy(site => site).OrderBy(site => site.Key))
        {
            var active = policy.Active.ToArray().Where(l => sites[l] == site.Key).ToArray();
            yield return $"  site {site.Key}: {active.Length,2} of {site.Count()}  {string.Join(' ', active)}".TrimEnd();
        }
    }

    private static IEnumerable<string> Users(Scenario scenario, Policy policy, Evaluation evaluation)
    {
        static string Line(string name, Decibels target, Decibels achieved, double rate, double power) =>
            Invariant($"  {name,-13}{target.Value,9:F2}{Tidy(achieved.Value),12:F2}{rate,10:F3}{power,13:G4}");

        if (scenario.Downlink.Users.Count + scenario.Uplink.Users.Count > 0)
            yield return $"{"Users",-15}{"target dB",9}{"achieved dB",12}{"bit/s/Hz",10}{"radiated W",13}";
        for (var k = 0; k < scenario.Downlink.Users.Count; k++)
        {
            var radiated = ComplexVectors.NormSquared(policy.Beamformers[k]);
            yield return Line($"downlink {k}", scenario.Downlink.Users[k].MinSinr, evaluation.DownlinkSinr[k], evaluation.DownlinkRate[k], radiated);
        }

        for (var j = 0; j < scenario.Uplink.Users.Count; j++)
            yield return Line($"uplink {j}", scenario.Uplink.Users[j].MinSinr, evaluation.UplinkSinr[j], evaluation.UplinkRate[j], policy.UplinkPower[j].Value);
    }

    private static IEnumerable<string> Loads(Evaluation evaluation)
    {
        if (!evaluation.CapLoads.IsEmpty)
            yield return $"{"Caps",-15}{"radiated W",13}{"cap W",13}{"used",9}";
        foreach (var (site, load, cap) in evaluation.CapLoads.ToArray())
        {
            var name = site.Match(number => $"site {number}", "all antennas");
            var used = cap.Value > 0 ? Invariant($"{100 * (load / cap):F1}%") : "";
            yield return Invariant($"  {name,-13}{load.Value,13:G4}{cap.Value,13:G4}{used,9}").TrimEnd();
        }
    }

    private static IEnumerable<string> Power(PowerBreakdown power) =>
    [
        "Power",
        Entry("static", power.Static),
        .. power.Sites.Value > 0 ? [Entry("sites", power.Sites)] : System.Array.Empty<string>(),
        Entry("active antennas", power.ActiveAntennas),
        Entry("idle antennas", power.IdleAntennas),
        Entry("downlink amplifiers", power.DownlinkAmplifiers),
        Entry("uplink amplifiers", power.UplinkAmplifiers),
        Entry("total", power.Total),
    ];

    /// <summary>Keeps rounding noise from printing as "-0.00".</summary>
    private static double Tidy(double value) => Math.Round(value, 4) + 0.0;

    private static string Entry(string name, Watts power) => Invariant($"  {name,-22}{power.Value,12:G6} W");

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

    private static string Effort(Solution solution)
    {
        var stop = solution.StopReason switch
        {
            StopReason.Completed => "finished",
            StopReason.TimeLimit => "stopped at the time limit",
            StopReason.NodeLimit => "stopped at the node limit",
            StopReason.IterationLimit => "stopped at the iteration limit",
            StopReason.Cutoff => "stopped when its bound reached the cutoff",
            StopReason.Interrupted => "was interrupted",
            _ => "met a subproblem that it could not settle",
        };
        return Invariant($"Method {solution.Options.Method.ToString().ToLowerInvariant()} {stop} after {solution.SolveTime.TotalSeconds:F2} s.");
    }
}
