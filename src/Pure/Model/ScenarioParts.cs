namespace FdDas;

/// <summary>The network's N antennas.</summary>
/// <param name="MaxPower">The cap on each antenna's radiated power (C3); its length is N. May be <see cref="Watts.Unlimited"/>.</param>
/// <param name="ActivePower">Circuit power of an active antenna.</param>
/// <param name="IdlePower">Circuit power of an idle antenna.</param>
/// <param name="Noise">Receiver noise σ_z² at each antenna.</param>
public sealed record Antennas(Arr<Watts> MaxPower, Watts ActivePower, Watts IdlePower, Watts Noise)
{
    /// <summary>The number of antennas, N.</summary>
    public int Count => MaxPower.Count;

    /// <summary>The site of each antenna, or empty where that is not known. Empty counts as one site.</summary>
    public Arr<int> Site { get; init; } = Arr<int>.Empty;

    /// <summary>The most antennas that may be active; none for no budget.</summary>
    public Option<int> MaxActive { get; init; }

    /// <summary>Spent by each site that has an active antenna: empty, one for all sites, or one for each.</summary>
    public Arr<Watts> SitePower { get; init; } = Arr<Watts>.Empty;

    /// <summary>
    /// The most that a site's antennas radiate together: empty for no cap, one for all sites, or one for each.
    /// May be <see cref="Watts.Unlimited"/>.
    /// </summary>
    public Arr<Watts> SiteMaxPower { get; init; } = Arr<Watts>.Empty;

    /// <summary>Sites are numbered from 0, and some may have no antenna.</summary>
    internal long SiteCount => Site.IsEmpty ? 1 : Site.ToArray().Max() + 1L;

    internal int SiteOf(int antenna) => Site.IsEmpty ? 0 : Site[antenna];

    internal Watts PowerOfSite(int site) => SitePower.IsEmpty ? default : SitePower[SitePower.Count > 1 ? site : 0];

    internal Watts CapOfSite(int site) =>
        SiteMaxPower.IsEmpty ? Watts.Unlimited : SiteMaxPower[SiteMaxPower.Count > 1 ? site : 0];

    /// <summary>The selection with every antenna on.</summary>
    internal Arr<int> AllOn() => Enumerable.Range(0, Count).ToArr();
}

/// <summary>A user who receives hᴴx, where x is the transmitted vector.</summary>
/// <param name="MinSinr">The SINR target Γ_k (C1).</param>
/// <param name="Noise">Receiver noise σ_k².</param>
/// <param name="Channel">h_k, of length N.</param>
public sealed record DownlinkUser(Decibels MinSinr, Watts Noise, Arr<Complex> Channel)
{
    /// <summary>The variance of the error in each entry of the channel: empty, one for all, or N.</summary>
    public Arr<double> ErrorVariance { get; init; } = Arr<double>.Empty;
}

/// <summary>A user whose signal reaches the antennas as √P·u.</summary>
/// <param name="MinSinr">The SINR target γ_j (C2).</param>
/// <param name="MaxPower">The cap on transmit power (C4). May be <see cref="Watts.Unlimited"/>.</param>
/// <param name="Weight">ζ_j ≥ 0, the weight of this user's amplifier power in the total.</param>
/// <param name="Channel">u_j, of length N.</param>
public sealed record UplinkUser(Decibels MinSinr, Watts MaxPower, double Weight, Arr<Complex> Channel)
{
    /// <summary>The variance of the error in each entry of the channel: empty, one for all, or N.</summary>
    public Arr<double> ErrorVariance { get; init; } = Arr<double>.Empty;
}

/// <summary>The downlink side of a scenario.</summary>
/// <param name="AmplifierEfficiency">1/ε_D, in (0, 1].</param>
/// <param name="Weight">η ≥ 0, the weight of downlink amplifier power in the total.</param>
/// <param name="Users">The K_D users; may be empty.</param>
public sealed record Downlink(double AmplifierEfficiency, double Weight, Arr<DownlinkUser> Users)
{
    /// <summary>The most that all antennas radiate together; none for no cap.</summary>
    public Option<Watts> MaxPower { get; init; }
}

/// <summary>The uplink side of a scenario.</summary>
/// <param name="AmplifierEfficiency">1/ε_U, in (0, 1].</param>
/// <param name="Users">The K_U users; may be empty.</param>
public sealed record Uplink(double AmplifierEfficiency, Arr<UplinkUser> Users)
{
    /// <summary>How the active antennas are combined to hear each user.</summary>
    public UplinkReceiver Receiver { get; init; }
}

/// <summary>A linear receiver for each uplink user, formed on the active antennas.</summary>
public enum UplinkReceiver
{
    /// <summary>Maximum-ratio combining, as in the paper.</summary>
    Mrc,

    /// <summary>Zero forcing: it nulls the other uplink users, but not self-interference.</summary>
    Zf,

    /// <summary>Minimum mean square error: the receiver of greatest SINR, against all that the antennas hear.</summary>
    Mmse,
}

/// <summary>A point in the plane.</summary>
/// <param name="X">Metres east of the centre.</param>
/// <param name="Y">Metres north of the centre.</param>
public readonly record struct Position(double X, double Y);

/// <summary>Where things stand. It affects maps only.</summary>
/// <param name="Sites">One position for each site.</param>
/// <param name="DownlinkUsers">One position for each downlink user.</param>
/// <param name="UplinkUsers">One position for each uplink user.</param>
public sealed record Positions(Arr<Position> Sites, Arr<Position> DownlinkUsers, Arr<Position> UplinkUsers);
