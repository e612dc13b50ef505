using FdDas.Model.Physics;
using FdDas.Plots;
using static System.FormattableString;

namespace FdDas.Cli.Reports;

/// <summary>The parts that the commands' reports share, each as lines of text.</summary>
internal static class ReportSections
{
    public static string Join(IEnumerable<IEnumerable<string>> sections) =>
        string.Join("\n\n", sections.Where(lines => lines.Any()).Select(lines => string.Join('\n', lines))) + "\n";

    public static IEnumerable<string> Antennas(Scenario scenario, Policy policy)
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

    public static IEnumerable<string> Users(Scenario scenario, Policy policy, Evaluation evaluation)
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

    public static IEnumerable<string> Loads(Evaluation evaluation)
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

    public static IEnumerable<string> Power(PowerBreakdown power) =>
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
    public static double Tidy(double value) => Math.Round(value, 4) + 0.0;

    public static IEnumerable<string> Values(Scenario scenario, GoalValues values)
    {
        var users = scenario.Downlink.Users.Count + scenario.Uplink.Users.Count;
        if (users == 0)
            return [];
        var sides = double.IsNaN(values.Rate) ? "" : Invariant($" (downlink {values.DownlinkRate:G6}, uplink {values.UplinkRate:G6})");
        static string Line(Goal goal, double value) => $"  {GoalText.Name(new(goal)),-22}{GoalText.Value(goal, value)}";
        return
        [
            "Under each goal",
            Line(Goal.Sinr, values.Margin.Value),
            Line(Goal.Users, values.UsersServed) + $" of {users}",
            Line(Goal.Rate, values.Rate) + sides,
            Line(Goal.Efficiency, values.Efficiency),
        ];
    }

    public static string Effort(Enum method, StopReason reason, TimeSpan time)
    {
        var stop = reason switch
        {
            StopReason.Completed => "finished",
            StopReason.TimeLimit => "stopped at the time limit",
            StopReason.NodeLimit => "stopped at the node limit",
            StopReason.IterationLimit => "stopped at the iteration limit",
            StopReason.Cutoff => "stopped when its bound reached the cutoff",
            StopReason.Interrupted => "was interrupted",
            _ => "met a subproblem that it could not settle",
        };
        return Invariant($"Method {method.ToString().ToLowerInvariant()} {stop} after {time.TotalSeconds:F2} s.");
    }

    private static string Entry(string name, Watts power) => Invariant($"  {name,-22}{power.Value,12:G6} W");
}
