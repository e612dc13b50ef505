using FdDas.Files;

namespace FdDas.Importing;

/// <summary>One of the four arrays that make a scenario's channels.</summary>
/// <param name="Variable">The name looked for by default.</param>
/// <param name="Meaning">What it is, for messages.</param>
/// <param name="Row">The name of the axis that becomes its rows.</param>
/// <param name="Column">The name of the axis that becomes its columns.</param>
/// <param name="Omission">The word that stands in for an array.</param>
internal sealed record ChannelKind(string Variable, string Meaning, string Row, string Column, string Omission)
{
    public static ChannelKind Downlink { get; } = new("Hd", "downlink channels", "user", "antenna", "none");

    public static ChannelKind Uplink { get; } = new("Hu", "uplink channels", "user", "antenna", "none");

    public static ChannelKind SelfInterference { get; } = new("Hsi", "self-interference channel", "rx", "tx", "zero");

    public static ChannelKind Cross { get; } = new("G", "channel from uplink to downlink users", "ul", "dl", "zero");

    public static IReadOnlyList<ChannelKind> All { get; } = [Downlink, Uplink, SelfInterference, Cross];

    public AxisRole RowRole => RoleOf(Row);

    public AxisRole ColumnRole => RoleOf(Column);

    public string Option => "--" + Variable.ToLowerInvariant();

    public string ImaginaryOption => Option + "-imag";

    /// <summary>Antennas may be grouped by an axis of sites.</summary>
    private static AxisRole RoleOf(string axis) => axis switch
    {
        "antenna" => new(axis, "site"),
        "rx" or "tx" => new(axis, axis + "_site"),
        _ => new(axis),
    };
}

/// <summary>What a row of Hd is.</summary>
internal enum Convention
{
    /// <summary>User k receives Hd[k,:]·x, so the row is the conjugate of h_k.</summary>
    Physical,

    /// <summary>The row is h_k, and user k receives h_kᴴx.</summary>
    Paper,
}

/// <summary>Where the user says that a channel is.</summary>
/// <param name="Kind">Which channel.</param>
/// <param name="Source">"FILE:VARIABLE[axes]", each part optional, or the kind's word of omission; null for the default variable.</param>
/// <param name="Imaginary">"FILE:VARIABLE[axes]" of the imaginary part, where that is stored apart.</param>
/// <param name="GainDb">Added to the power gain.</param>
internal sealed record ChannelRequest(ChannelKind Kind, string? Source, string? Imaginary, double GainDb)
{
    /// <summary>Whether every number of a text table is known to be one entry.</summary>
    public bool EveryCell { get; init; }

    public bool IsOmitted => Source == Kind.Omission;
}
