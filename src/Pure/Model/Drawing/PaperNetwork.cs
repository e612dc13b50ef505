using FdDas.Model.Drawing;

namespace FdDas;

/// <summary>Where a drawn network's antennas stand.</summary>
public enum SiteLayout
{
    /// <summary>At their own sites.</summary>
    Distributed,

    /// <summary>All at one site in the centre, with the users where they were.</summary>
    CoLocated,
}

/// <summary>
/// The paper's network, from which scenarios are drawn: users uniform in a disc, path loss and Rayleigh fading.
/// Change it with <c>with</c>. A seed gives the same drop on every machine,
/// and a further user or another target leaves the other channels as they were.
/// </summary>
public sealed record PaperNetwork
{
    /// <summary>The paper's parameters, with four downlink users at 21 dB and two uplink users.</summary>
    public static PaperNetwork Default { get; } = new();

    /// <summary>The number of sites L, on a hexagonal grid.</summary>
    public int Sites { get; init; } = 3;

    /// <summary>Antennas at each site.</summary>
    public int AntennasPerSite { get; init; } = 20;

    /// <summary>The number of downlink users.</summary>
    public int DownlinkUsers { get; init; } = 4;

    /// <summary>The number of uplink users.</summary>
    public int UplinkUsers { get; init; } = 2;

    /// <summary>Whether the antennas stand at their sites, or all at the centre.</summary>
    public SiteLayout Layout { get; init; }

    /// <summary>Metres between neighbouring sites.</summary>
    public double SiteDistance { get; init; } = 250;

    /// <summary>The radius of the disc of users, in metres.</summary>
    public double Radius { get; init; } = 500;

    /// <summary>The carrier frequency in GHz.</summary>
    public double CarrierGHz { get; init; } = 1.9;

    /// <summary>The path-loss exponent beyond the reference distance.</summary>
    public double PathLossExponent { get; init; } = 3.6;

    /// <summary>Metres up to which loss is that of free space. The paper gives none.</summary>
    public double ReferenceDistance { get; init; } = 100;

    /// <summary>Shorter distances count as this many metres. The paper gives none.</summary>
    public double MinDistance { get; init; } = 10;

    /// <summary>The gain of a site's antenna in dBi.</summary>
    public Decibels SiteGain { get; init; } = new(10);

    /// <summary>The gain of a user's antenna in dBi.</summary>
    public Decibels UserGain { get; init; }

    /// <summary>Self-interference cancellation in dB: the mean loss within a site.</summary>
    public Decibels Cancellation { get; init; } = new(50);

    /// <summary>The linear Rician factor of self-interference within a site; 0 is Rayleigh.</summary>
    public double RicianFactor { get; init; }

    /// <summary>Whether the cancellation also applies between sites, on top of path loss.</summary>
    public bool CancelsBetweenSites { get; init; } = true;

    /// <summary>Each downlink user's SINR target in dB.</summary>
    public Decibels DownlinkSinr { get; init; } = new(21);

    /// <summary>Each uplink user's SINR target in dB.</summary>
    public Decibels UplinkSinr { get; init; } = new(10);

    /// <summary>Noise at each downlink user in dBm.</summary>
    public Dbm DownlinkNoise { get; init; } = new(-62);

    /// <summary>Noise at each antenna in dBm.</summary>
    public Dbm UplinkNoise { get; init; } = new(-62);

    /// <summary>The cap on each antenna's radiated power in dBm; may be infinite.</summary>
    public Dbm DownlinkMaxPower { get; init; } = new(48);

    /// <summary>The cap on each uplink user's power in dBm; may be infinite.</summary>
    public Dbm UplinkMaxPower { get; init; } = new(23);

    /// <summary>Circuit power of an active antenna in dBm.</summary>
    public Dbm ActivePower { get; init; } = new(30);

    /// <summary>Circuit power of an idle antenna in dBm.</summary>
    public Dbm IdlePower { get; init; }

    /// <summary>Watts spent whatever the policy.</summary>
    public Watts StaticPower { get; init; }

    /// <summary>The efficiency of the downlink amplifiers.</summary>
    public double DownlinkEfficiency { get; init; } = 0.2;

    /// <summary>The efficiency of the uplink amplifiers.</summary>
    public double UplinkEfficiency { get; init; } = 0.2;

    /// <summary>The weight of downlink amplifier power in the total.</summary>
    public double DownlinkWeight { get; init; } = 1;

    /// <summary>The weight of each uplink user's amplifier power in the total.</summary>
    public double UplinkWeight { get; init; } = 1;

    /// <summary>How the active antennas are combined to hear each uplink user.</summary>
    public UplinkReceiver Receiver { get; init; }

    /// <summary>The most antennas that may be active; none for no budget.</summary>
    public Option<int> MaxActive { get; init; }

    /// <summary>Spent by each site that has an active antenna.</summary>
    public Watts SitePower { get; init; }

    /// <summary>The most that a site's antennas radiate together, in dBm; may be infinite.</summary>
    public Dbm SiteMaxPower { get; init; } = new(double.PositiveInfinity);

    /// <summary>The most that all antennas radiate together, in dBm; may be infinite.</summary>
    public Dbm DownlinkTotalPower { get; init; } = new(double.PositiveInfinity);

    /// <summary>The variance of the error in downlink channels, relative to their mean gain.</summary>
    public Decibels DownlinkError { get; init; } = new(double.NegativeInfinity);

    /// <summary>The variance of the error in uplink channels, relative to their mean gain.</summary>
    public Decibels UplinkError { get; init; } = new(double.NegativeInfinity);

    /// <summary>The variance of the error in the self-interference channel, relative to its mean gain.</summary>
    public Decibels SelfInterferenceError { get; init; } = new(double.NegativeInfinity);

    /// <summary>The number of antennas, N.</summary>
    public int AntennaCount => Sites * AntennasPerSite;

    /// <summary>One drop, or every parameter that is out of range.</summary>
    public Fin<Scenario> Draw(long seed) => DrawChannels(seed).Bind(channels =>
        Assemble(channels).Bind(scenario => WithErrors(scenario, () => ChannelDrawing.MeanGains(this, channels))));

    /// <summary>The channels of one drop, for a model that changes them before <see cref="WithChannels"/>.</summary>
    public Fin<Channels> DrawChannels(long seed) => InputError.Unless(NetworkParameters.Faults(this), () => ChannelDrawing.Draw(this, seed));

    /// <summary>
    /// A scenario on the given channels, with this network's targets, noises, caps and costs. The channels set the
    /// sizes. Errors are relative to each channel's measured mean gain over a site.
    /// </summary>
    public Fin<Scenario> WithChannels(Channels channels) =>
        InputError.Unless(NetworkParameters.Operating.SelectMany(parameter => parameter.Faults(this)), () => channels)
            .Bind(Assemble)
            .Bind(scenario => WithErrors(scenario, () => MeanGains.Measured(scenario)));

    private Fin<Scenario> WithErrors(Scenario scenario, Func<MeanGains> findGains)
    {
        var largest = Math.Max(Math.Max(DownlinkError.Value, UplinkError.Value), SelfInterferenceError.Value);
        if (double.IsNegativeInfinity(largest))
            return scenario;
        var gains = findGains();
        var downlink = gains.WithDownlinkErrors(scenario, DownlinkError);
        var uplink = gains.WithUplinkErrors(downlink, UplinkError);
        return gains.WithLeakErrors(uplink, SelfInterferenceError).Validated();
    }

    private Fin<Scenario> Assemble(Channels channels)
    {
        var caps = Enumerable.Repeat(PortableMath.ToWatts(DownlinkMaxPower), channels.SelfInterference.Count).ToArr();
        return Scenario.Create(
            StaticPower,
            new(caps, PortableMath.ToWatts(ActivePower), PortableMath.ToWatts(IdlePower), PortableMath.ToWatts(UplinkNoise))
            {
                Site = channels.Site,
                MaxActive = MaxActive,
                SitePower = ExtensionParameters.SitePowers(this),
                SiteMaxPower = ExtensionParameters.SiteCaps(this),
            },
            new(DownlinkEfficiency, DownlinkWeight, channels.Downlink.Map(h => new DownlinkUser(DownlinkSinr, PortableMath.ToWatts(DownlinkNoise), h)))
            {
                MaxPower = ExtensionParameters.Cap(DownlinkTotalPower),
            },
            new(UplinkEfficiency, channels.Uplink.Map(u => new UplinkUser(UplinkSinr, PortableMath.ToWatts(UplinkMaxPower), UplinkWeight, u)))
            {
                Receiver = Receiver,
            },
            channels.Cross,
            channels.SelfInterference,
            channels.Positions);
    }
}
