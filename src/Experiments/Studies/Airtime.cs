namespace FdDas.Studies;

/// <summary>The share of the time in which each user is served, and what that makes of its rate and SINR.</summary>
internal sealed record Airtime
{
    private Airtime(double share) => Share = share;

    public static Airtime Whole { get; } = new(1);

    public static Airtime Half { get; } = new(0.5);

    public double Share { get; }

    /// <summary>The SINR that would carry the same rate all the time: (1 + γ)^share − 1.</summary>
    public Decibels Steady(Decibels inSlot) => this == Whole
        ? inSlot
        : Decibels.FromRatio(inSlot.ToRatio() / (Math.Sqrt(1 + inSlot.ToRatio()) + 1));

    /// <summary>The least, over all users, of steady SINR less steady target, in dB. The scenario holds the slot's targets.</summary>
    public double Margin(Scenario scenario, Evaluation evaluation) =>
        Sinrs(evaluation).Zip(Targets(scenario), (sinr, target) => Steady(sinr).Value - Steady(target).Value).Min();

    /// <summary>Downlink first.</summary>
    public static Decibels[] Sinrs(Evaluation evaluation) => [.. evaluation.DownlinkSinr, .. evaluation.UplinkSinr];

    /// <summary>Downlink first.</summary>
    public static Decibels[] Targets(Scenario scenario) =>
        [.. scenario.Downlink.Users.Map(user => user.MinSinr), .. scenario.Uplink.Users.Map(user => user.MinSinr)];
}
