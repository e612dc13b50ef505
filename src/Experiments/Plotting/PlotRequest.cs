using FdDas.Experiments;

namespace FdDas.Plotting;

/// <summary>What a plot shows of a metric at each point.</summary>
internal enum Statistic
{
    Mean,
    Median,

    /// <summary>The share of drops with a policy, whatever the metric.</summary>
    Served,

    /// <summary>The whole distribution, with a curve for each point and scheme.</summary>
    Cdf,
}

/// <summary>What to draw of a finished study, in the user's words. Errors name the options of <c>fddas plot</c>.</summary>
internal sealed record PlotRequest
{
    /// <summary>None for what the study optimises.</summary>
    public Option<string> Metric { get; init; }

    public Statistic Statistic { get; init; }

    public Averaging Over { get; init; }

    /// <summary>In the order of the legend; empty for all.</summary>
    public IReadOnlyList<string> Schemes { get; init; } = [];

    /// <summary>The swept parameter on the horizontal axis; none for the first.</summary>
    public Option<string> Across { get; init; }

    /// <summary>Each is PARAMETER=VALUE, and keeps those points alone.</summary>
    public IReadOnlyList<string> At { get; init; } = [];

    /// <summary>Each is NAME=TEXT, for a scheme, a swept parameter or a whole curve.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public Option<string> XLabel { get; init; }

    public Option<string> YLabel { get; init; }

    public Option<(double Least, double Most)> XRange { get; init; }

    public Option<(double Least, double Most)> YRange { get; init; }

    /// <summary>Whether a power is shown in watts, and not in dBm.</summary>
    public bool InWatts { get; init; }

    public bool HasIntervals { get; init; } = true;
}
