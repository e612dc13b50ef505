namespace FdDas;

/// <summary>What a policy achieves under each of the four goals, by the plain formulas alone.</summary>
public sealed record GoalValues
{
    private GoalValues(Scenario scenario, Evaluation evaluation, Evaluation withoutSilent)
    {
        Decibels[] sinrs = [.. evaluation.DownlinkSinr, .. evaluation.UplinkSinr];
        Decibels[] targets = [.. scenario.Downlink.Users.Map(user => user.MinSinr), .. scenario.Uplink.Users.Map(user => user.MinSinr)];
        LeastSinr = new(sinrs.Select(sinr => sinr.Value).Append(double.PositiveInfinity).Min());
        Margin = new(sinrs.Zip(targets, (sinr, target) => sinr.Value - target.Value).Append(double.PositiveInfinity).Min());
        ServedDownlink = Met(withoutSilent.Residuals.C1);
        ServedUplink = Met(withoutSilent.Residuals.C2);
        DownlinkRate = evaluation.DownlinkRate.ToArray().Sum();
        UplinkRate = evaluation.UplinkRate.ToArray().Sum();
        Efficiency = PerWatt(Rate, evaluation.Power.Total);
        KeepsLimits = (evaluation.Residuals with { C1 = Arr<double>.Empty, C2 = Arr<double>.Empty }).Worst <= Evaluation.Tolerance;
    }

    /// <summary>The least, over all users, of SINR less target.</summary>
    public Decibels Margin { get; }

    /// <summary>The least SINR of any user.</summary>
    public Decibels LeastSinr { get; }

    /// <summary>The downlink users who reach their targets.</summary>
    public Arr<int> ServedDownlink { get; }

    /// <summary>The uplink users who reach theirs, with receivers formed as if those who send nothing were absent.</summary>
    public Arr<int> ServedUplink { get; }

    /// <summary>How many users reach their targets.</summary>
    public int UsersServed => ServedDownlink.Count + ServedUplink.Count;

    /// <summary>The downlink's sum rate, in bit/s/Hz.</summary>
    public double DownlinkRate { get; }

    /// <summary>The uplink's sum rate, in bit/s/Hz.</summary>
    public double UplinkRate { get; }

    /// <summary>The sum of both.</summary>
    public double Rate => DownlinkRate + UplinkRate;

    /// <summary>That rate for each watt of total power.</summary>
    public double Efficiency { get; }

    /// <summary>Whether every constraint but the targets holds: the caps and the budget.</summary>
    public bool KeepsLimits { get; }

    /// <summary>Evaluates anyone's policy. It fails where <see cref="Evaluation.Of"/> does.</summary>
    public static Fin<GoalValues> Of(Scenario scenario, Policy policy) =>
        Evaluation.Of(scenario, policy).Map(evaluation => Of(scenario, policy, evaluation).Values);

    /// <summary>From the policy's evaluation, and with the one that has no silent users.</summary>
    internal static (GoalValues Values, Evaluation WithoutSilent) Of(Scenario scenario, Policy policy, Evaluation evaluation)
    {
        var present = WithoutSilent(scenario, policy);
        var withoutSilent = ReferenceEquals(present, scenario) ? evaluation : Evaluation.Of(present, policy).ThrowIfFail();
        return (new(scenario, evaluation, withoutSilent), withoutSilent);
    }

    internal static double PerWatt(double rate, Watts power) => rate > 0 ? rate / power.Value : 0;

    /// <summary>An uplink user who sends nothing loses its channel, so that ZF spends nothing on nulling it.</summary>
    internal static Scenario WithoutSilent(Scenario scenario, Policy policy)
    {
        if (scenario.Uplink.Receiver != UplinkReceiver.Zf || policy.UplinkPower.All(power => power.Value > 0))
            return scenario;
        var users = scenario.Uplink.Users.ToArray().Select((user, j) =>
            policy.UplinkPower[j].Value > 0 ? user : user with { Channel = user.Channel.Map(_ => Complex.Zero) });
        return scenario with { Uplink = scenario.Uplink with { Users = users.ToArr() } };
    }

    private static Arr<int> Met(Arr<double> residuals) =>
        Enumerable.Range(0, residuals.Count).Where(t => residuals[t] <= Evaluation.Tolerance).ToArr();
}
