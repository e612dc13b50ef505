using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Solving;

namespace FdDas.Goals;

/// <summary>What makes a goal valid for a scenario. Places are the command line's names.</summary>
internal static class GoalRules
{
    public static IEnumerable<Error> Faults(Scenario scenario, GoalOptions options)
    {
        var shared = new SolveOptions { Method = Method.Bnb, TimeLimit = options.TimeLimit, NodeLimit = options.NodeLimit, Threads = options.Threads };
        var selection = new SolveOptions { Method = Method.Fixed, Active = options.Active };
        var (downlink, uplink) = (scenario.Downlink.Users.Count, scenario.Uplink.Users.Count);
        var active = options.Active.Match(given => given.Count, 0);
        var budget = scenario.Antennas.MaxActive.IfNone(int.MaxValue);
        const string OnlyRates = "applies only to --goal rate and efficiency";
        (bool Broken, string Place, string Cause)[] rules =
        [
            (!Enum.IsDefined(options.Goal), "--goal", "is not a known goal"),
            (!Enum.IsDefined(options.Method), "--method", "is not a known method"),
            (downlink + uplink == 0, "--goal", "has no meaning, since the scenario has no user"),
            (options.IsOfRates && !(options.GapOrDefault is >= 0 and < 1), "--gap", "must be at least 0 and below 1"),
            (!options.IsOfRates && !(options.GapOrDefault is >= 0 and < double.MaxValue), "--gap", "must be finite and not negative"),
            (!(options.PowerLimit >= 0), "--total-power-w", "must not be negative"),
            (active > budget, "--active", $"has {active} antennas, but $.antennas.maxActive is {budget}"),
            (!options.KeepsTargets && !options.IsOfRates, "--no-targets", OnlyRates),
            (options.Method == GoalMethod.Wmmse && !options.IsOfRates, "--method", "wmmse " + OnlyRates),
            (options.Method == GoalMethod.Wmmse && options.IsOfRates && options.KeepsTargets, "--method", "wmmse cannot keep targets; add --no-targets"),
            .. WeightRules("--dl-weights", options.DownlinkWeights, downlink, "downlink"),
            .. WeightRules("--ul-weights", options.UplinkWeights, uplink, "uplink"),
        ];
        Error[] faults =
        [
            .. rules.Where(rule => rule.Broken).Select(rule => new InputError(rule.Place, rule.Cause)),
            .. OptionRules.Faults(scenario, shared),
            .. OptionRules.Faults(scenario, selection),
        ];
        return faults.Length > 0 ? faults : Unbounded(scenario, options).Select(Error (cause) => new InputError("--goal", cause));

        (bool, string, string)[] WeightRules(string place, Arr<double> weights, int users, string side) =>
        [
            (!weights.IsEmpty && !options.IsOfRates, place, OnlyRates),
            (!weights.IsEmpty && weights.Count != users, place, $"has {weights.Count} entries, but needs {users}: one for each {side} user"),
            (!weights.All(weight => weight is >= 0 and <= 1e30), place, "every weight must be finite and not negative"),
        ];
    }

    /// <summary>Why nothing stops the value from growing.</summary>
    private static IEnumerable<string> Unbounded(Scenario scenario, GoalOptions options)
    {
        var costs = new Costs(scenario);
        var chargesWatts = options.Goal == Goal.Efficiency || double.IsFinite(options.PowerLimit);
        var caps = new PowerCaps(scenario).Antenna;
        var isCapped = options.Active.IfNone(scenario.Antennas.AllOn).All(l => double.IsFinite(caps[l]));
        var isDownlinkFree = !scenario.Downlink.Users.IsEmpty && !isCapped && !(chargesWatts && costs.Downlink > 0);
        var freeUplink = Enumerable.Range(0, scenario.Uplink.Users.Count)
            .Where(j => double.IsInfinity(scenario.Uplink.Users[j].MaxPower.Value) && !(chargesWatts && costs.Uplink[j] > 0)).ToArray();
        var advice = chargesWatts ? "its weight is zero too, so give it a cap" : "give it a cap, or set --total-power-w";
        if (options.IsOfRates && isDownlinkFree)
            yield return $"is unbounded, since nothing limits the downlink's power; {advice}";
        if (options.IsOfRates && freeUplink is [var first, ..])
            yield return $"is unbounded, since nothing limits the power of uplink user {first}; {advice}";
        var isAnyLimited = (!scenario.Downlink.Users.IsEmpty && !isDownlinkFree) || freeUplink.Length < scenario.Uplink.Users.Count;
        if (options.Goal == Goal.Sinr && !isAnyLimited)
            yield return "has no maximum, since nothing limits anyone's power; set a cap, or --total-power-w with weights above zero";
        var on = options.Active.Match(given => given.Count, Math.Min(1, scenario.Antennas.MaxActive.IfNone(1)));
        var hasCircuits = scenario.StaticPower.Value > 0 || scenario.Antennas.ActivePower.Value > 0 || on == 0
            || (!scenario.Antennas.SitePower.IsEmpty && scenario.Antennas.SitePower.All(power => power.Value > 0));
        if (options is { Goal: Goal.Efficiency, KeepsTargets: false } && !hasCircuits)
            yield return "has no maximum without circuit power or targets, since efficiency then rises as the power falls to zero";
    }
}
