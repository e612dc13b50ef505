using FdDas.Experiments;

namespace FdDas.Properties;

internal static class SmallStudies
{
    /// <summary>Six antennas, on which most drops have a policy and some have none.</summary>
    public static PaperNetwork Network { get; } =
        PaperNetwork.Default with { AntennasPerSite = 2, DownlinkUsers = 2, UplinkUsers = 1, Radius = 250, DownlinkSinr = new(10) };

    /// <summary>A cap so low that a good part of the drops have no policy.</summary>
    public static PaperNetwork Strained { get; } = Network with { UplinkMaxPower = new(15) };

    public static Study Sweep { get; } = Network
        .Sweep(Axis.DownlinkSinr, Decibels.Range(5, 15, step: 10))
        .Drops(8, seed: 3)
        .Compare(Scheme.Exhaustive, Baseline.HalfDuplexCoLocated);

    public static T Succeed<T>(this Eff<T> effect) => effect.Run().Match(value => value, fault => throw new InvalidOperationException(fault.Message));

    public static string Refusal<T>(this Eff<T> effect) =>
        effect.Run().Match(_ => "no error", error => string.Join("\n", InputError.Flatten(error).Select(fault => fault.Message)));
}
