using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>A number to record for each drop that has a policy.</summary>
public sealed class Metric
{
    private Metric(string name, string label, bool isPower, Func<Outcome, double> measure) =>
        (Name, Label, IsPower, Measure) = (name, label, isPower, measure);

    /// <summary>The network's power. Every study records it.</summary>
    public static Metric TotalPower { get; } = new("total_power_w", "Total power", true, o => o.Evaluation.Power.Total.Value);

    /// <summary>
    /// The solver's proven bound on the least power, or the one that your scheme reports. Every study without a goal records it.
    /// </summary>
    public static Metric LowerBound { get; } = new("lower_bound_w", "Lower bound", true, o => o.Bound);

    /// <summary>The policy's value under the study's goal, in that goal's unit. Every study with a goal records it.</summary>
    public static Metric Value { get; } = new("value", "Value", false, o => o.Value);

    /// <summary>
    /// The solver's proven bound on <see cref="Value"/>, or the one that your scheme reports. Every study with a goal records it.
    /// </summary>
    public static Metric UpperBound { get; } = new("upper_bound", "Upper bound", false, o => FiniteOrNone(o.Bound));

    /// <summary>The number of active antennas. Every study records it.</summary>
    public static Metric ActiveAntennas { get; } = new("active_antennas", "Active antennas", false, o => o.Policy.Active.Count);

    /// <summary>The downlink amplifiers' weighted power.</summary>
    public static Metric DownlinkPower { get; } =
        new("downlink_power_w", "Downlink amplifier power", true, o => o.Evaluation.Power.DownlinkAmplifiers.Value);

    /// <summary>The uplink amplifiers' weighted power.</summary>
    public static Metric UplinkPower { get; } =
        new("uplink_power_w", "Uplink amplifier power", true, o => o.Evaluation.Power.UplinkAmplifiers.Value);

    /// <summary>The certified gap, 1 − bound/power; under a goal, in the unit of <see cref="GoalOptions.Gap"/>.</summary>
    public static Metric Gap { get; } = new("gap", "Certified gap", false, o => o.Aim.GapBetween(o.Value, FiniteOrNone(o.Bound)));

    /// <summary>The solver's work: selections solved plus relaxations evaluated.</summary>
    public static Metric Subproblems { get; } =
        new("subproblems", "Subproblems solved", false, o => o.Subproblems);

    /// <summary>The iterations of SCA, GBD or WMMSE, or those that your scheme reports.</summary>
    public static Metric Iterations { get; } = new("iterations", "Iterations", false, o => o.Iterations);

    /// <summary>The sum of all users' rates in bit/s/Hz, without weights. Like every rate here, it is averaged over time.</summary>
    public static Metric SumRate { get; } = new("sum_rate", "Sum rate (bit/s/Hz)", false, o => Sum(o.Rates));

    /// <summary>The downlink's part of <see cref="SumRate"/>.</summary>
    public static Metric DownlinkRate { get; } = new("downlink_rate", "Downlink sum rate (bit/s/Hz)", false, o => Sum(o.DownlinkRates));

    /// <summary>The uplink's part of <see cref="SumRate"/>.</summary>
    public static Metric UplinkRate { get; } = new("uplink_rate", "Uplink sum rate (bit/s/Hz)", false, o => Sum(o.UplinkRates));

    /// <summary><see cref="SumRate"/> for each watt of total power.</summary>
    public static Metric Efficiency { get; } =
        new("efficiency", "Efficiency (bit/s/Hz/W)", false, o => FiniteOrNone(GoalValues.PerWatt(Sum(o.Rates), o.Evaluation.Power.Total)));

    /// <summary>
    /// The least SINR of any user, as a ratio: zero where a user is given nothing. In half duplex it is the SINR that
    /// would carry the same rate all the time.
    /// </summary>
    public static Metric LeastSinr { get; } = new("least_sinr", "Least SINR (ratio)", false, o => o.LeastSinr);

    /// <summary>How many users reach their targets; in half duplex, their targets' rates.</summary>
    public static Metric UsersServed { get; } = new("users_served", "Users served", false, o => o.UsersServed);

    /// <summary>A user's rate. A row holds the mean over its users; CDFs and percentiles are over every user of every drop.</summary>
    public static Metric UserRate { get; } = OfEachUser("user_rate", "Rate of a user (bit/s/Hz)", o => o.Rates);

    /// <summary>As <see cref="UserRate"/>, for the downlink users.</summary>
    public static Metric DownlinkUserRate { get; } =
        OfEachUser("downlink_user_rate", "Rate of a downlink user (bit/s/Hz)", o => o.DownlinkRates);

    /// <summary>As <see cref="UserRate"/>, for the uplink users.</summary>
    public static Metric UplinkUserRate { get; } = OfEachUser("uplink_user_rate", "Rate of an uplink user (bit/s/Hz)", o => o.UplinkRates);

    /// <summary>The name of its column.</summary>
    public string Name { get; }

    internal static Arr<Metric> Standard { get; } = Array(TotalPower, LowerBound, ActiveAntennas);

    internal static Arr<Metric> BuiltIn { get; } = Standard.AddRange(
    [
        DownlinkPower, UplinkPower, Gap, Subproblems, Iterations, Value, UpperBound,
        SumRate, DownlinkRate, UplinkRate, Efficiency, LeastSinr, UsersServed, UserRate, DownlinkUserRate, UplinkUserRate,
    ]);

    internal string Label { get; }

    /// <summary>Whether it is in watts, so that plots show its statistics in dBm.</summary>
    internal bool IsPower { get; }

    internal Func<Outcome, double> Measure { get; }

    /// <summary>The users' values of which <see cref="Measure"/> is the mean, if it is such a metric.</summary>
    internal Func<Outcome, Arr<double>>? EachUser { get; private init; }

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

    private static Metric OfEachUser(string name, string label, Func<Outcome, Arr<double>> values) =>
        new(name, label, false, outcome => values(outcome).AsEnumerable().DefaultIfEmpty(double.NaN).Average()) { EachUser = values };

    private static double Sum(Arr<double> rates) => rates.ToArray().Sum();

    private static double FiniteOrNone(double value) => double.IsFinite(value) ? value : double.NaN;
}
