using static FdDas.Model.Drawing.NumberRange;
using static FdDas.Model.Drawing.PortableMath;

namespace FdDas.Model.Drawing;

/// <summary>The one table of a network's parameters, behind command-line options, study keys and sweep axes.</summary>
internal static class NetworkParameters
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>What shapes the channels.</summary>
    public static IReadOnlyList<NetworkParameter> Geometric { get; } =
    [
        new("sites", "Sites", "The number of sites L, on a hexagonal grid.",
            Whole(1, Scenario.MaxAntennas), n => n.Sites, (n, v) => n with { Sites = (int)v }),
        new("antennas-per-site", "Antennas per site", "Antennas at each site.",
            Whole(1, Scenario.MaxAntennas), n => n.AntennasPerSite, (n, v) => n with { AntennasPerSite = (int)v }),
        new("downlink-users", "Downlink users", "The number of downlink users.",
            Whole(0, Scenario.MaxUsers), n => n.DownlinkUsers, (n, v) => n with { DownlinkUsers = (int)v }),
        new("uplink-users", "Uplink users", "The number of uplink users.",
            Whole(0, Scenario.MaxUsers), n => n.UplinkUsers, (n, v) => n with { UplinkUsers = (int)v }),
        new("layout", "Layout", "Whether the antennas stand at their sites, or all at the centre.",
            OneOf("distributed", "co-located"), n => (int)n.Layout, (n, v) => n with { Layout = (SiteLayout)v }),
        new("site-distance-m", "Distance between sites (m)", "Metres between neighbouring sites.",
            Real(0, 1e6), n => n.SiteDistance, (n, v) => n with { SiteDistance = v }),
        new("radius-m", "Radius (m)", "The radius of the disc of users, in metres.",
            Real(0, 1e6), n => n.Radius, (n, v) => n with { Radius = v }),
        new("carrier-ghz", "Carrier (GHz)", "The carrier frequency in GHz.",
            Real(1e-3, 1000), n => n.CarrierGHz, (n, v) => n with { CarrierGHz = v }),
        new("path-loss-exponent", "Path-loss exponent", "The path-loss exponent beyond the reference distance.",
            Real(0, 10), n => n.PathLossExponent, (n, v) => n with { PathLossExponent = v }),
        new("reference-distance-m", "Reference distance (m)", "Metres up to which loss is that of free space. The paper gives none.",
            Real(1e-3, 1e6), n => n.ReferenceDistance, (n, v) => n with { ReferenceDistance = v }),
        new("min-distance-m", "Least distance (m)", "Shorter distances count as this many metres. The paper gives none.",
            Real(1e-3, 1e6), n => n.MinDistance, (n, v) => n with { MinDistance = v }),
        new("site-gain-dbi", "Site antenna gain (dBi)", "The gain of a site's antenna in dBi.",
            Real(-100, 100), n => n.SiteGain.Value, (n, v) => n with { SiteGain = new(v) }),
        new("user-gain-dbi", "User antenna gain (dBi)", "The gain of a user's antenna in dBi.",
            Real(-100, 100), n => n.UserGain.Value, (n, v) => n with { UserGain = new(v) }),
        new("si-cancellation-db", "Self-interference cancellation (dB)", "Self-interference cancellation in dB: the mean loss within a site.",
            Real(0, Infinity), n => n.Cancellation.Value, (n, v) => n with { Cancellation = new(v) }),
        new("si-rician-factor", "Rician factor", "The linear Rician factor of self-interference within a site; 0 is Rayleigh.",
            Real(0, 1e9), n => n.RicianFactor, (n, v) => n with { RicianFactor = v }),
        new("si-cancel-between-sites", "Cancellation between sites", "Whether the cancellation also applies between sites, on top of path loss.",
            OneOf("false", "true"), n => n.CancelsBetweenSites ? 1 : 0, (n, v) => n with { CancelsBetweenSites = v > 0 }),
    ];

    /// <summary>Targets, noises, caps and costs, which apply to any channels.</summary>
    public static IReadOnlyList<NetworkParameter> Operating { get; } =
    [
        new("dl-sinr-db", "Downlink SINR target (dB)", "Each downlink user's SINR target in dB.",
            Real(-150, 150), n => n.DownlinkSinr.Value, (n, v) => n with { DownlinkSinr = new(v) },
            (s, n) => EachDownlinkUser(s, user => user with { MinSinr = n.DownlinkSinr })),
        new("ul-sinr-db", "Uplink SINR target (dB)", "Each uplink user's SINR target in dB.",
            Real(-150, 150), n => n.UplinkSinr.Value, (n, v) => n with { UplinkSinr = new(v) },
            (s, n) => EachUplinkUser(s, user => user with { MinSinr = n.UplinkSinr })),
        new("dl-noise-dbm", "Downlink noise (dBm)", "Noise at each downlink user in dBm.",
            Real(-300, 300), n => n.DownlinkNoise.Value, (n, v) => n with { DownlinkNoise = new(v) },
            (s, n) => EachDownlinkUser(s, user => user with { Noise = ToWatts(n.DownlinkNoise) })),
        new("ul-noise-dbm", "Antenna noise (dBm)", "Noise at each antenna in dBm.",
            Real(-300, 300), n => n.UplinkNoise.Value, (n, v) => n with { UplinkNoise = new(v) },
            (s, n) => s with { Antennas = s.Antennas with { Noise = ToWatts(n.UplinkNoise) } }),
        new("dl-max-power-dbm", "Antenna power cap (dBm)", "The cap on each antenna's radiated power in dBm; may be infinite.",
            Real(-300, Infinity), n => n.DownlinkMaxPower.Value, (n, v) => n with { DownlinkMaxPower = new(v) },
            (s, n) => s with { Antennas = s.Antennas with { MaxPower = s.Antennas.MaxPower.Map(_ => ToWatts(n.DownlinkMaxPower)) } }),
        new("ul-max-power-dbm", "Uplink power cap (dBm)", "The cap on each uplink user's power in dBm; may be infinite.",
            Real(-300, Infinity), n => n.UplinkMaxPower.Value, (n, v) => n with { UplinkMaxPower = new(v) },
            (s, n) => EachUplinkUser(s, user => user with { MaxPower = ToWatts(n.UplinkMaxPower) })),
        new("active-power-dbm", "Circuit power per active antenna (dBm)", "Circuit power of an active antenna in dBm.",
            Real(-Infinity, 300), n => n.ActivePower.Value, (n, v) => n with { ActivePower = new(v) },
            (s, n) => s with { Antennas = s.Antennas with { ActivePower = ToWatts(n.ActivePower) } }),
        new("idle-power-dbm", "Circuit power per idle antenna (dBm)", "Circuit power of an idle antenna in dBm.",
            Real(-Infinity, 300), n => n.IdlePower.Value, (n, v) => n with { IdlePower = new(v) },
            (s, n) => s with { Antennas = s.Antennas with { IdlePower = ToWatts(n.IdlePower) } }),
        new("static-power-w", "Static power (W)", "Watts spent whatever the policy.",
            Real(0, 1e12), n => n.StaticPower.Value, (n, v) => n with { StaticPower = new(v) },
            (s, n) => s with { StaticPower = n.StaticPower }),
        new("dl-efficiency", "Downlink amplifier efficiency", "The efficiency of the downlink amplifiers.",
            Real(1e-6, 1), n => n.DownlinkEfficiency, (n, v) => n with { DownlinkEfficiency = v },
            (s, n) => s with { Downlink = s.Downlink with { AmplifierEfficiency = n.DownlinkEfficiency } }),
        new("ul-efficiency", "Uplink amplifier efficiency", "The efficiency of the uplink amplifiers.",
            Real(1e-6, 1), n => n.UplinkEfficiency, (n, v) => n with { UplinkEfficiency = v },
            (s, n) => s with { Uplink = s.Uplink with { AmplifierEfficiency = n.UplinkEfficiency } }),
        new("dl-weight", "Downlink weight", "The weight of downlink amplifier power in the total.",
            Real(0, 1e12), n => n.DownlinkWeight, (n, v) => n with { DownlinkWeight = v },
            (s, n) => s with { Downlink = s.Downlink with { Weight = n.DownlinkWeight } }),
        new("ul-weight", "Uplink weight", "The weight of each uplink user's amplifier power in the total.",
            Real(0, 1e12), n => n.UplinkWeight, (n, v) => n with { UplinkWeight = v },
            (s, n) => EachUplinkUser(s, user => user with { Weight = n.UplinkWeight })),
        .. ExtensionParameters.All,
    ];

    public static IReadOnlyList<NetworkParameter> All { get; } = [.. Geometric, .. Operating];

    public static NetworkParameter Named(string name) => All.Single(parameter => parameter.Name == name);

    public static IEnumerable<Error> Faults(PaperNetwork network)
    {
        Error[] faults = [.. All.SelectMany(parameter => parameter.Faults(network))];
        return faults.Length > 0 ? faults : SizeFaults(network);
    }

    private static IEnumerable<Error> SizeFaults(PaperNetwork n)
    {
        if (n.AntennaCount > Scenario.MaxAntennas)
            yield return new InputError("antennas-per-site", $"{n.Sites} sites of {n.AntennasPerSite} are more than {Scenario.MaxAntennas} antennas");
        if (n.DownlinkUsers + n.UplinkUsers > Scenario.MaxUsers)
            yield return new InputError(
                "downlink-users", $"{n.DownlinkUsers} and {n.UplinkUsers} uplink users are more than {Scenario.MaxUsers} in all");
    }

    private static Scenario EachDownlinkUser(Scenario s, Func<DownlinkUser, DownlinkUser> change) =>
        s with { Downlink = s.Downlink with { Users = s.Downlink.Users.Map(change) } };

    private static Scenario EachUplinkUser(Scenario s, Func<UplinkUser, UplinkUser> change) =>
        s with { Uplink = s.Uplink with { Users = s.Uplink.Users.Map(change) } };
}
