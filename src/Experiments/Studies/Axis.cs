namespace FdDas.Experiments;

/// <summary>A parameter that a study can sweep, with values of type <typeparamref name="T"/>.</summary>
public sealed class Axis<T>
{
    internal Axis(string name, Func<T, double> toNumber, Func<double, T> fromNumber)
    {
        Name = name;
        ToNumber = toNumber;
        FromNumber = fromNumber;
    }

    /// <summary>The parameter's name, as in a study file.</summary>
    public string Name { get; }

    internal Func<T, double> ToNumber { get; }

    internal Func<double, T> FromNumber { get; }

    internal bool IsOwn { get; init; }
}

/// <summary>The parameters that studies sweep.</summary>
public static class Axis
{
    /// <summary>Every downlink user's SINR target.</summary>
    public static Axis<Decibels> DownlinkSinr { get; } = Level("dl-sinr-db");

    /// <summary>Every uplink user's SINR target.</summary>
    public static Axis<Decibels> UplinkSinr { get; } = Level("ul-sinr-db");

    /// <summary>Self-interference cancellation.</summary>
    public static Axis<Decibels> Cancellation { get; } = Level("si-cancellation-db");

    /// <summary>Circuit power of an active antenna.</summary>
    public static Axis<Dbm> ActivePower { get; } = Power("active-power-dbm");

    /// <summary>The number of downlink users.</summary>
    public static Axis<int> DownlinkUsers { get; } = Count("downlink-users");

    /// <summary>The number of uplink users.</summary>
    public static Axis<int> UplinkUsers { get; } = Count("uplink-users");

    /// <summary>Antennas at each site.</summary>
    public static Axis<int> AntennasPerSite { get; } = Count("antennas-per-site");

    /// <summary>The uplink receiver.</summary>
    public static Axis<UplinkReceiver> Receiver { get; } =
        new("receiver", receiver => (int)receiver, value => (UplinkReceiver)value);

    /// <summary>The budget of active antennas.</summary>
    public static Axis<int> MaxActive { get; } = Count("max-active");

    /// <summary>The power of each site that has an active antenna.</summary>
    public static Axis<Watts> SitePower { get; } = new("site-power-w", power => power.Value, watts => new(watts));

    /// <summary>The most that a site's antennas radiate together.</summary>
    public static Axis<Dbm> SiteMaxPower { get; } = Power("site-max-power-dbm");

    /// <summary>The most that all antennas radiate together.</summary>
    public static Axis<Dbm> DownlinkTotalPower { get; } = Power("dl-total-power-dbm");

    /// <summary>The error in downlink channels, relative to their mean gain.</summary>
    public static Axis<Decibels> DownlinkError { get; } = Level("dl-error-db");

    /// <summary>The error in uplink channels, relative to their mean gain.</summary>
    public static Axis<Decibels> UplinkError { get; } = Level("ul-error-db");

    /// <summary>The error in the self-interference channel, relative to its mean gain.</summary>
    public static Axis<Decibels> SelfInterferenceError { get; } = Level("si-error-db");

    /// <summary>Any option of <c>fddas generate</c>, without its dashes and in the unit that its name gives: "radius-m".</summary>
    public static Axis<double> Named(string name) => new(name, value => value, value => value);

    /// <summary>
    /// An axis of your own. It changes nothing by itself: your channel model, transform or scheme reads its value with
    /// <see cref="DropContext.At"/>.
    /// </summary>
    public static Axis<double> Create(string name) => new(name, value => value, value => value) { IsOwn = true };

    private static Axis<Decibels> Level(string name) => new(name, level => level.Value, value => new(value));

    private static Axis<Dbm> Power(string name) => new(name, power => power.Value, dbm => new(dbm));

    private static Axis<int> Count(string name) => new(name, count => count, value => (int)value);
}
