using FdDas.Experiments;
using FdDas.Plots;

namespace FdDas.Results;

/// <summary>A curve of a summary: one scheme, with every parameter but the first held still.</summary>
internal sealed record Line(string Scheme, string Setting, int SettingIndex, IReadOnlyList<SummaryRow> Rows);

/// <summary>Panels of any summary, against its first swept parameter.</summary>
internal sealed class SummaryChart(Summary summary, Func<Line, int, (string Name, Pen Pen)> style)
{
    private readonly Sweep? across = summary.Study.Sweeps.FirstOrDefault();

    public IReadOnlyList<Line> Lines { get; } = LinesOf(summary);

    /// <summary>Where whiskers stop: Student's interval knows nothing of a metric's range.</summary>
    public double Least { get; init; } = LeastValue(summary.Study, summary.Metric);

    public Scale Horizontal => across is null ? new("") { Categories = [.. Lines.Select(line => line.Scheme)] }
        : IsCategorical ? new(across.Parameter.Label) { Categories = [.. across.Values.Map(across.Parameter.Range.Show)] }
        : new(across.Parameter.Label) { Step = Step(across), IsWhole = across.Parameter.Range.IsWhole };

    private bool IsCategorical => across is not null && (across.Parameter.Range.Words.Count > 0 || across.Values.Exists(double.IsInfinity));

    private Scale Vertical => new(AxisTitle(summary));

    public static Chart Of(Summary summary)
    {
        var chart = Plain(summary);
        Panel[] panels = [chart.Means("Mean"), chart.Medians("Median"), chart.Served("Drops served")];
        return new(summary.Label, [panels],
            [chart.Method(), Counts(name => name, summary), .. summary.Trouble.AsEnumerable()]);
    }

    public static SummaryChart Plain(Summary summary) =>
        new(summary, (line, n) => (line.Setting == "" ? line.Scheme : $"{line.Scheme}, {line.Setting}", Pen.Number(n)));

    public static string AxisTitle(Summary summary) => summary.Metric.IsPower ? $"{summary.Label} (dBm)" : summary.Label;

    /// <summary>A margin in dB, a difference and a metric of the user's may have either sign; our other metrics are never negative.</summary>
    public static double LeastValue(Study study, Metric metric)
    {
        var isMargin = study.Goal is { Goal: Goal.Sinr } && (metric == Metric.Value || metric == Metric.UpperBound);
        return Metric.BuiltIn.Contains(metric) && !isMargin ? 0 : double.NegativeInfinity;
    }

    /// <summary>A value as it is plotted: a power in dBm.</summary>
    public static double Shown(Metric metric, double value) =>
        metric.IsPower ? new Watts(Math.Max(value, 0)).ToDbm().Value : value;

    /// <summary>Any statistic without an interval.</summary>
    public Panel Values(string title, Func<SummaryRow, double> value) =>
        Panel(title, Vertical, row => new(0, Shown(value(row))));

    public Panel Means(string title) => Panel(title, Vertical, row => Shown(row.Estimate.Map(e => e.Mean), row.Estimate.Bind(e => e.MeanInterval)));

    public Panel Medians(string title) =>
        Panel(title, Vertical, row => Shown(row.Estimate.Map(e => e.Median), row.Estimate.Bind(e => e.MedianInterval)));

    public Panel Served(string title) => Shares(title, "Drops with a policy (%)", tally => (tally.Served, tally.Drops));

    public Panel Shares(string title, string label, Func<Tally, (int Part, int Whole)> count) =>
        Panel(title, new(label) { Limits = (-3, 103), Step = 20 }, row => count(row.Tally) is (var part, > 0 and var whole)
            ? new(0, 100.0 * part / whole, 100 * Interval.OfShare(part, whole).Low, 100 * Interval.OfShare(part, whole).High)
            : new(0, double.NaN));

    public string Method() =>
        $"{summary.Study.DropCount} drops a point, the same for every scheme. Statistics are over {SummaryTable.Describe(summary.Over)}"
        + $"{(summary.Metric.IsPower ? ", taken in watts" : "")}. Whiskers are 95% confidence intervals.";

    /// <summary>How each scheme's drops ended, over all points.</summary>
    public static string Counts(Func<string, string> label, params Summary[] summaries) =>
        "Drops over all points, with zero counts left out. " + string.Join(" ",
            from rows in summaries.SelectMany(one => one.Rows.AsEnumerable()).GroupBy(row => row.Scheme)
            let counts = Tally.Sum(rows.Select(row => row.Tally)).ByName.Where(count => count.Drops > 0)
            select $"{label(rows.Key)}: {string.Join(", ", counts.Select(count => $"{count.Drops} {count.Name}"))}.");

    private static List<Line> LinesOf(Summary summary)
    {
        var settings = summary.Rows.AsEnumerable().GroupBy(row => string.Join(", ",
            summary.Study.Sweeps.Select((sweep, axis) => $"{sweep.Name} = {Table.Show(sweep.Cell(row.Point[axis]), 6)}").Skip(1)));
        return [.. settings.SelectMany((setting, index) =>
            setting.GroupBy(row => row.Scheme).Select(rows => new Line(rows.Key, setting.Key, index, [.. rows])))];
    }

    /// <summary>The widest whole step that puts a tick at every swept value, if that makes few ticks.</summary>
    private static double? Step(Sweep sweep) => Enumerable.Range(1, 100).Reverse().Select(step => (double?)step)
        .FirstOrDefault(step => sweep.Values.ForAll(value => value % step == 0) && sweep.Values.Max() - sweep.Values.Min() <= 10 * step);

    private Panel Panel(string title, Scale vertical, Func<SummaryRow, ChartPoint> point) => new(title, Horizontal, vertical,
    [
        .. from n in Enumerable.Range(0, Lines.Count)
           let look = style(Lines[n], n)
           let points = Lines[n].Rows.Select((row, i) => point(row) with { X = Position(row, n, i) })
           select new Curve(look.Name, look.Pen, [.. points.OrderBy(p => p.X)]),
    ]);

    private double Position(SummaryRow row, int line, int index) => across is null ? line : IsCategorical ? index : row.Point[0];

    private ChartPoint Shown(Option<double> centre, Option<Interval> interval) =>
        new(0, centre.Match(Shown, double.NaN), interval.Match(i => Shown(Math.Max(i.Low, Least)), double.NaN), interval.Match(i => Shown(i.High), double.NaN));

    private double Shown(double value) => Shown(summary.Metric, value);
}
