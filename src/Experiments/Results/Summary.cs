using FdDas.Files;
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
public sealed record SummaryRow(Arr<double> Point, string Scheme, Tally Tally, Option<Estimate> Estimate)
{
    /// <summary>What names the point. It takes no part in equality.</summary>
    internal Study? Study { get; init; }

    private (Arr<double>, string, Tally, Option<Estimate>) Content => (Point, Scheme, Tally, Estimate);

    /// <summary>An axis's value in this row. Fails if the study does not sweep it.</summary>
    public Fin<T> At<T>(Axis<T> axis) => Study.Behind(Study).Bind(study => study.ValueAt(Point, axis));

    /// <inheritdoc/>
    public bool Equals(SummaryRow? other) => other is not null && Content.Equals(other.Content);

    /// <inheritdoc/>
    public override int GetHashCode() => Content.GetHashCode();
}

/// <summary>A metric's statistics for each point and scheme. Powers are averaged in watts.</summary>
public sealed class Summary
{
    /// <summary>
    /// The rows may be a stream from the disk: they are not kept, but read again where they are needed.
    /// </summary>
    internal Summary(Study study, Metric metric, Averaging over, IEnumerable<DropResult> rows, int schemes, int column)
        : this(study, metric, over, Arr<SummaryRow>.Empty)
    {
        Samples = Summariser.Values(rows, schemes, study.DropCount, column, over);
        Rows = Summariser.Rows(rows, schemes, study.DropCount, column, over)
            .Select(row => row with { Study = study })
            .ToArr();
        var failed = Tally.Sum(Rows.Map(row => row.Tally)).Failed;
        Trouble = failed == 0 ? None : Describe(failed, rows.First(row => row.Status == DropStatus.Failed));
    }

    /// <summary>Statistics without the values behind them, which is all that a figure's curves need.</summary>
    internal Summary(Study study, Metric metric, Averaging over, Arr<SummaryRow> rows)
    {
        Study = study;
        Metric = metric;
        Over = over;
        Rows = rows;
    }

    /// <summary>What was measured.</summary>
    public Metric Metric { get; }

    /// <summary>Which drops were averaged.</summary>
    public Averaging Over { get; }

    /// <summary>One row for each point and scheme, in that order.</summary>
    public Arr<SummaryRow> Rows { get; }

    /// <summary>How many rows failed and were left out, and the first one's error; none if no row failed.</summary>
    public Option<string> Trouble { get; }

    internal Study Study { get; }

    internal string Label => Study.Aim.LabelOf(Metric);

    /// <summary>The values behind each of <see cref="Rows"/>.</summary>
    internal IEnumerable<DropValues> Samples { get; } = [];

    /// <summary>Every count and statistic, as a table.</summary>
    public Table ToTable() => SummaryTable.Full(this);

    /// <summary>Writes an SVG of the mean, the median and the share of drops served, against the first swept parameter.</summary>
    public Eff<Unit> Plot(string path) => ChartSvg.Write(path, SummaryChart.Of(this));

    /// <summary>
    /// The empirical CDF of the drops averaged: a row for each, in rising order, at each point and scheme. For
    /// a user's rate, it has a row for each user of those drops.
    /// </summary>
    public Table Cdf() => Distribution.CdfTable(this);

    /// <summary>Writes an SVG of <see cref="Cdf"/>, with powers in dBm.</summary>
    public Eff<Unit> PlotCdf(string path) =>
        EffMaybe(() => DistributionChart.Cdf(this)).Bind(chart => ChartSvg.Write(path, chart));

    /// <summary>
    /// Percentiles, from 0 to 100, of the drops averaged; linear between order statistics, as in NumPy.
    /// </summary>
    public Fin<Table> Percentiles(params IEnumerable<double> percents) =>
        Distribution.CheckPercents(percents).Map(valid => Distribution.PercentileTable(this, valid));

    /// <summary>Writes an SVG of <see cref="Percentiles"/> against the first swept parameter.</summary>
    public Eff<Unit> PlotPercentiles(string path, params IEnumerable<double> percents) =>
        from valid in Distribution.CheckPercents(percents)
        from written in ChartSvg.Write(path, DistributionChart.Percentiles(this, valid))
        select written;

    /// <summary>A short table for a person to read, with <see cref="Trouble"/> beneath it.</summary>
    public override string ToString() => SummaryTable.Brief(this) + Trouble.Match(trouble => trouble + "\n", "");

    private string Describe(int failed, DropResult first) =>
        (failed == 1 ? "1 row failed, and is" : $"{failed} rows failed, and are")
        + $" counted apart. The first is row {first.Row}, {Study.SchemeOf(first.Row).Name}: "
        + Spelling.Printable(first.Note); // An SVG cannot hold control characters.
}
