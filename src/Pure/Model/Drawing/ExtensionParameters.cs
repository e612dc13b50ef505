using static FdDas.Model.Drawing.NumberRange;

namespace FdDas.Model.Drawing;

/// <summary>The rows of <see cref="NetworkParameters"/> that go past the paper's model.</summary>
internal static class ExtensionParameters
{
    private const double Infinity = double.PositiveInfinity;

    public static IEnumerable<NetworkParameter> All => Rows().Select(row => row with { IsExtension = true });

    public static Arr<Watts> SitePowers(PaperNetwork network) =>
        network.SitePower.Value > 0 ? Array(network.SitePower) : Arr<Watts>.Empty;

    public static Arr<Watts> SiteCaps(PaperNetwork network) => Cap(network.SiteMaxPower).ToArray();

    /// <summary>An infinite cap is left out, so that the scenario keeps the oldest format.</summary>
    public static Option<Watts> Cap(Dbm cap) => double.IsFinite(cap.Value) ? PortableMath.ToWatts(cap) : None;

    private static NetworkParameter[] Rows() =>
    [
        new("receiver", "Receiver", "The uplink receiver: maximum ratio, zero forcing or least mean square error.",
            OneOf("mrc", "zf", "mmse"), n => (int)n.Receiver, (n, v) => n with { Receiver = (UplinkReceiver)v },
            (s, n) => s with { Uplink = s.Uplink with { Receiver = n.Receiver } }),
        new("max-active", "Budget of active antennas", "The most antennas that may be active; may be infinite.",
            Whole(0, Infinity),
            n => n.MaxActive.IsSome ? (int)n.MaxActive : Infinity,
            (n, v) => n with { MaxActive = double.IsFinite(v) ? Some((int)v) : None },
            (s, n) => s with { Antennas = s.Antennas with { MaxActive = n.MaxActive } }),
        new("site-power-w", "Site power (W)", "Watts spent by each site that has an active antenna.",
            Real(0, 1e12), n => n.SitePower.Value, (n, v) => n with { SitePower = new(v) },
            (s, n) => s with { Antennas = s.Antennas with { SitePower = SitePowers(n) } }),
        new("site-max-power-dbm", "Site power cap (dBm)",
            "The most that a site's antennas radiate together, in dBm; may be infinite.",
            Real(-300, Infinity), n => n.SiteMaxPower.Value, (n, v) => n with { SiteMaxPower = new(v) },
            (s, n) => s with { Antennas = s.Antennas with { SiteMaxPower = SiteCaps(n) } }),
        new("dl-total-power-dbm", "Downlink power cap (dBm)",
            "The most that all antennas radiate together, in dBm; may be infinite.",
            Real(-300, Infinity), n => n.DownlinkTotalPower.Value, (n, v) => n with { DownlinkTotalPower = new(v) },
            (s, n) => s with { Downlink = s.Downlink with { MaxPower = Cap(n.DownlinkTotalPower) } }),
        new("dl-error-db", "Downlink channel error (dB)", ErrorHelp("downlink channels"),
            Real(-Infinity, 100), n => n.DownlinkError.Value, (n, v) => n with { DownlinkError = new(v) },
            (s, n) => MeanGains.Measured(s).WithDownlinkErrors(s, n.DownlinkError)),
        new("ul-error-db", "Uplink channel error (dB)", ErrorHelp("uplink channels"),
            Real(-Infinity, 100), n => n.UplinkError.Value, (n, v) => n with { UplinkError = new(v) },
            (s, n) => MeanGains.Measured(s).WithUplinkErrors(s, n.UplinkError)),
        new("si-error-db", "Self-interference channel error (dB)", ErrorHelp("the self-interference channel"),
            Real(-Infinity, 100),
            n => n.SelfInterferenceError.Value,
            (n, v) => n with { SelfInterferenceError = new(v) },
            (s, n) => MeanGains.Measured(s).WithLeakErrors(s, n.SelfInterferenceError)),
    ];

    private static string ErrorHelp(string channel) =>
        $"The variance of the error in {channel}, in dB relative to the mean gain.";
}
