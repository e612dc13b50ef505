using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Experiments;

/// <summary>The drops over which a metric is averaged at a point. A drop without a policy is never among them.</summary>
public enum Averaging
{
    /// <summary>Those that the scheme served. A scheme that serves only easy drops then looks cheap.</summary>
    OwnDrops,

    /// <summary>Those that every scheme served, which compares like with like.</summary>
    CommonDrops,
}

/// <summary>One scheme at one point.</summary>
/// <param name="Point">The value of each swept parameter.</param>
/// <param name="Scheme">The scheme's name.</param>
/// <param name="Tally">How all of its drops ended.</param>
/// <param name="Estimate">The metric over the drops averaged; none if there are none.</param>
public sealed record SummaryRow(Arr<double> Point, string Scheme, Tally Tally, Option<Estimate> Estimate);

/// <summary>A metric's statistics for each point and scheme. Powers are averaged in watts.</summary>
public sealed class Summary
{
    internal Summary(Study study, Metric metric, Averaging over, Arr<SummaryRow> rows) => (Study, Metric, Over, Rows) = (study, metric, over, rows);

    /// <summary>What was measured.</summary>
    public Metric Metric { get; }

    /// <summary>Which drops were averaged.</summary>
    public Averaging Over { get; }

    /// <summary>One row for each point and scheme, in that order.</summary>
    public Arr<SummaryRow> Rows { get; }

    internal Study Study { get; }

    /// <summary>Every count and statistic, as a table.</summary>
    public Table ToTable() => SummaryTable.Full(this);

    /// <summary>Writes an SVG of the mean, the median and the share of drops served, against the first swept parameter.</summary>
    public Eff<Unit> Plot(string path) => ChartSvg.Write(path, SummaryChart.Of(this));

    /// <summary>A short table for a person to read.</summary>
    public override string ToString() => SummaryTable.Brief(this);
}
