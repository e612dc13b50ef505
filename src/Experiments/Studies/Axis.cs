using FdDas.Drawing;

namespace FdDas.Experiments;

/// <summary>A parameter of the network that a study can sweep, with values of type <typeparamref name="T"/>.</summary>
public sealed class Axis<T>
{
    internal Axis(string name, Func<T, double> toNumber) => (Name, ToNumber) = (name, toNumber);

    /// <summary>The parameter's name, as in a study file.</summary>
    public string Name { get; }

    internal Func<T, double> ToNumber { get; }
}

/// <summary>The parameters that studies sweep.</summary>
public static class Axis
{
    /// <summary>Every downlink user's SINR target.</summary>
    public static Axis<Decibels> DownlinkSinr { get; } = new("dl-sinr-db", level => level.Value);

    /// <summary>Every uplink user's SINR target.</summary>
    public static Axis<Decibels> UplinkSinr { get; } = new("ul-sinr-db", level => level.Value);

    /// <summary>Self-interference cancellation.</summary>
    public static Axis<Decibels> Cancellation { get; } = new("si-cancellation-db", level => level.Value);

    /// <summary>Circuit power of an active antenna.</summary>
    public static Axis<Dbm> ActivePower { get; } = new("active-power-dbm", power => power.Value);

    /// <summary>The number of downlink users.</summary>
    public static Axis<int> DownlinkUsers { get; } = new("downlink-users", count => count);

    /// <summary>The number of uplink users.</summary>
    public static Axis<int> UplinkUsers { get; } = new("uplink-users", count => count);

    /// <summary>Antennas at each site.</summary>
    public static Axis<int> AntennasPerSite { get; } = new("antennas-per-site", count => count);

    /// <summary>Any option of <c>fddas generate</c>, without its dashes and in the unit that its name gives: "radius-m".</summary>
    public static Axis<double> Named(string name) => new(name, value => value);
}

/// <summary>A parameter, by name, and the values that a study gives it.</summary>
internal sealed record Sweep(string Name, Arr<double> Values)
{
    public NetworkParameter Parameter => NetworkParameters.Named(Name);

    public string Column => Name.Replace('-', '_');

    /// <summary>A table's cell for one of the values.</summary>
    public object Cell(double value) => Parameter.Range.Words.Count > 0 ? Parameter.Range.Show(value) : value;
}
