using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>A policy that a scheme found for a drop, and that has passed the check of every constraint.</summary>
/// <param name="Scenario">The problem that the scheme was given; for a baseline, after its changes.</param>
/// <param name="Policy">The policy.</param>
/// <param name="Evaluation">Its SINRs and power, by the plain formulas.</param>
/// <param name="Solution">The solver's whole answer; none for a scheme of your own.</param>
public sealed record Outcome(Scenario Scenario, Policy Policy, Evaluation Evaluation, Option<Solution> Solution)
{
    /// <summary>What a scheme of the user's own reported, in place of a solution.</summary>
    internal SchemeReport? Report { get; init; }
}

/// <summary>A number to record for each drop that has a policy.</summary>
public sealed class Metric
{
    private Metric(string name, string label, bool isPower, Func<Outcome, double> measure) =>
        (Name, Label, IsPower, Measure) = (name, label, isPower, measure);

    /// <summary>The network's power. Every study records it.</summary>
    public static Metric TotalPower { get; } = new("total_power_w", "Total power", true, o => o.Evaluation.Power.Total.Value);

    /// <summary>
    /// The solver's proven bound on the least power, or the one that your scheme reports. Every study records it.
    /// </summary>
    public static Metric LowerBound { get; } = new("lower_bound_w", "Lower bound", true, BoundOf);

    /// <summary>The number of active antennas. Every study records it.</summary>
    public static Metric ActiveAntennas { get; } = new("active_antennas", "Active antennas", false, o => o.Policy.Active.Count);

    /// <summary>The downlink amplifiers' weighted power.</summary>
    public static Metric DownlinkPower { get; } =
        new("downlink_power_w", "Downlink amplifier power", true, o => o.Evaluation.Power.DownlinkAmplifiers.Value);

    /// <summary>The uplink amplifiers' weighted power.</summary>
    public static Metric UplinkPower { get; } =
        new("uplink_power_w", "Uplink amplifier power", true, o => o.Evaluation.Power.UplinkAmplifiers.Value);

    /// <summary>The certified gap, 1 − bound/power.</summary>
    public static Metric Gap { get; } = new("gap", "Certified gap", false, GapOf);

    /// <summary>The solver's work: selections solved plus relaxations evaluated.</summary>
    public static Metric Subproblems { get; } =
        new("subproblems", "Subproblems solved", false, Reported(s => s.Work.Selections + s.Work.Relaxations));

    /// <summary>The iterations of SCA or GBD, or those that your scheme reports.</summary>
    public static Metric Iterations { get; } = new("iterations", "Iterations", false, IterationsOf);

    /// <summary>The name of its column.</summary>
    public string Name { get; }

    internal static Arr<Metric> Standard { get; } = Array(TotalPower, LowerBound, ActiveAntennas);

    internal static Arr<Metric> BuiltIn { get; } = Standard.AddRange(
        [DownlinkPower, UplinkPower, Gap, Subproblems, Iterations]);

    internal string Label { get; }

    /// <summary>Whether it is in watts, so that plots show its statistics in dBm.</summary>
    internal bool IsPower { get; }

    internal Func<Outcome, double> Measure { get; }

    /// <summary>The user's function, if it is the user's metric.</summary>
    internal Delegate? Own { get; private init; }

    /// <summary>A metric of your own. NaN means that a drop has no value; an exception or an infinite value fails the drop.</summary>
    public static Metric Create(string name, Func<Outcome, double> measure) =>
        new(name, name, false, measure) { Own = measure };

    /// <summary>A power of your own: averaged in watts, and plotted in dBm.</summary>
    public static Metric Create(string name, Func<Outcome, Watts> measure) =>
        new(name, name, true, outcome => measure(outcome).Value) { Own = measure };

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal bool IsSameFunction(Metric other) => OwnFunction.IsSame(Own, other.Own);

    /// <summary>The heading of values that were worked out from this metric's, and may have either sign.</summary>
    internal Metric Derived(string name, string label) => new(name, label, false, Measure) { Own = Own };

    private static double BoundOf(Outcome outcome) => outcome.Report is { } report
        ? report.LowerBound.Match(bound => bound.Value, double.NaN)
        : outcome.Solution.Match(solution => solution.LowerBound.Value, double.NaN);

    private static double GapOf(Outcome outcome)
    {
        var bound = BoundOf(outcome);
        var power = outcome.Evaluation.Power.Total.Value;
        return power > 0 ? 1 - (bound / power) : double.IsNaN(bound) ? double.NaN : 0;
    }

    private static double IterationsOf(Outcome outcome) => outcome.Report is { } report
        ? report.Iterations.Match(count => (double)count, double.NaN)
        : outcome.Solution.Match(solution => (double)solution.Work.Iterations, double.NaN);

    private static Func<Outcome, double> Reported(Func<Solution, double> read) => outcome => outcome.Solution.Match(read, double.NaN);
}
