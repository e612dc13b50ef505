using FdDas.Experiments;
using FdDas.Plots;

namespace FdDas.Results;

/// <summary>Plots of a summary's CDFs and percentiles.</summary>
internal static class DistributionChart
{
    public const int MostPanels = 60;

    private const int PanelsInRow = 3;

    /// <summary>As many as the palette has colours.</summary>
    private const int MostCurvesInOnePanel = 7;

    /// <summary>A few curves share one panel; otherwise each point has its own.</summary>
    public static Fin<Chart> Cdf(Summary summary)
    {
        var points = summary.Study.PointCount;
        if (points > MostPanels)
            return new InputError("plot", $"would have {points} panels, but the limit is {MostPanels}; use the table");

        DropValues[] samples = [.. summary.Samples];
        var panels = samples.Length <= MostCurvesInOnePanel
            ? [CdfPanel(summary, "", samples, (sample, _) => Counted(summary, sample))]
            : samples.Chunk(samples.Length / points).Select(point =>
                CdfPanel(summary, summary.Study.Describe(point[0].Point), point, (sample, _) => sample.Scheme));
        return new Chart($"{summary.Label}: CDF", InRows([.. panels]), Notes(summary));
    }

    /// <summary>A panel for each percentile, against the first swept parameter.</summary>
    public static Chart Percentiles(Summary summary, double[] percents)
    {
        var chart = SummaryChart.Plain(summary);
        var samples = summary.Rows.AsEnumerable().Zip(summary.Samples)
            .ToDictionary(pair => (object)pair.Item1, pair => pair.Item2, ReferenceEqualityComparer.Instance);
        var panels = percents.Select(percent => chart.Values(
            $"Percentile {Table.Show(percent, 6)}", row => Distribution.Percentile(samples[row], percent)));
        return new($"{summary.Label}: percentiles", InRows([.. panels]), Notes(summary));
    }

    /// <summary>A curve for each sample, named from it and its place among them.</summary>
    public static Panel CdfPanel(
        Summary summary, string title, DropValues[] samples, Func<DropValues, int, string> name) => new(
        title,
        new(SummaryChart.AxisTitle(summary)),
        new(summary.Metric.EachUser is null ? "Share of the drops counted" : "Share of the users in the drops counted") { Limits = (-0.03, 1.03), Step = 0.2 },
        [.. samples.Select((sample, n) => new Curve(name(sample, n), Pen.Number(n) with { Mark = Mark.None }, [.. Staircase(summary.Metric, sample)]))]);

    /// <summary>Four panels make a square, rather than leave one alone in its row.</summary>
    private static Panel[][] InRows(Panel[] panels) => [.. panels.Chunk(panels.Length == 4 ? 2 : PanelsInRow)];

    private static IEnumerable<ChartPoint> Staircase(Metric metric, DropValues sample) =>
        from step in Distribution.Steps(sample)
        let across = SummaryChart.Shown(metric, step.Value)
        where double.IsFinite(across)
        from share in new[] { step.Share - (1.0 / sample.Population.Length), step.Share }
        select new ChartPoint(across, share);

    private static string Counted(Summary summary, DropValues sample)
    {
        var setting = summary.Study.Sweeps.IsEmpty ? "" : $", {summary.Study.Describe(sample.Point)}";
        return $"{sample.Scheme}{setting} ({sample.Values.Length} of {sample.Tally.Drops} drops)";
    }

    private static string[] Notes(Summary summary) =>
    [
        $"{summary.Study.DropCount} drops a point, the same for every scheme. "
            + $"Only {SummaryTable.Describe(summary.Over)} are counted.",
        SummaryChart.Counts(name => name, summary),
        .. summary.Trouble.AsEnumerable(),
    ];
}
