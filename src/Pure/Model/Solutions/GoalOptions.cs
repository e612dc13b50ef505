namespace FdDas;

/// <summary>What to maximise.</summary>
public enum Goal
{
    /// <summary>The common margin: the least, over all users, of SINR less target, in dB.</summary>
    Sinr,

    /// <summary>How many users are served at their targets.</summary>
    Users,

    /// <summary>Σ log₂(1 + SINR) over both directions, in bit/s/Hz, with any weights.</summary>
    Rate,

    /// <summary>That rate over the total power, in bit/s/Hz for each watt.</summary>
    Efficiency,
}

/// <summary>How a goal is pursued.</summary>
public enum GoalMethod
{
    /// <summary>Branch and bound, which closes the gap.</summary>
    Bnb,

    /// <summary>
    /// The weighted minimum mean square error algorithm, for a rate or an efficiency without targets. It ends at a local
    /// optimum, and proves only a loose bound.
    /// </summary>
    Wmmse,
}

/// <summary>What to maximise, within which limits, and when to stop.</summary>
/// <param name="Goal">What to maximise.</param>
public sealed record GoalOptions(Goal Goal)
{
    /// <summary>How.</summary>
    public GoalMethod Method { get; init; }

    /// <summary>
    /// The active antennas. With none, they are chosen for the margin and the count of users. For a rate or an
    /// efficiency they are then all on, or chosen where a budget forbids that.
    /// </summary>
    public Option<Arr<int>> Active { get; init; }

    /// <summary>A limit on the total power, circuits included.</summary>
    public Option<Watts> TotalPower { get; init; }

    /// <summary>For a rate or an efficiency: whether every user must still reach its target.</summary>
    public bool KeepsTargets { get; init; } = true;

    /// <summary>The weight of each downlink user's rate; empty for ones.</summary>
    public Arr<double> DownlinkWeights { get; init; } = Arr<double>.Empty;

    /// <summary>The weight of each uplink user's rate; empty for ones.</summary>
    public Arr<double> UplinkWeights { get; init; } = Arr<double>.Empty;

    /// <summary>
    /// The gap at which a policy is called optimal: in dB for the margin, in users for the count, and otherwise
    /// 1 − value/bound. None means 0.01 dB, no user, and 1%.
    /// </summary>
    public Option<double> Gap { get; init; }

    /// <summary>Wall-clock time after which the best answer so far is returned.</summary>
    public Option<TimeSpan> TimeLimit { get; init; }

    /// <summary>
    /// Nodes of branch and bound after which the best answer so far is returned, the same for any thread count. With
    /// neither limit, the search ends after 50,000 nodes for a rate or an efficiency, and otherwise after 5,000.
    /// </summary>
    public Option<long> NodeLimit { get; init; }

    /// <summary>Threads to use in choosing antennas; none means one for each core.</summary>
    public Option<int> Threads { get; init; }

    internal bool IsOfRates => Goal is Goal.Rate or Goal.Efficiency;

    internal double GapOrDefault => Gap.IfNone(Goal == Goal.Users ? 0 : 0.01);

    internal long MostNodes => NodeLimit.IfNone(TimeLimit.IsSome ? long.MaxValue : IsOfRates ? 50_000 : 5_000);

    internal double PowerLimit => TotalPower.IfNone(Watts.Unlimited).Value;

    /// <summary>Users are numbered downlink first.</summary>
    internal double WeightOf(Scenario scenario, int user)
    {
        var downlink = scenario.Downlink.Users.Count;
        var weights = user < downlink ? DownlinkWeights : UplinkWeights;
        return weights.IsEmpty ? 1 : weights[user < downlink ? user : user - downlink];
    }
}
