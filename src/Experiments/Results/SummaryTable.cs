using FdDas.Experiments;

namespace FdDas.Results;

/// <summary>The tables with a row for each point and scheme.</summary>
internal static class SummaryTable
{
    private static readonly string[] TallyColumns = [.. default(Tally).ByName.Select(count => count.Name)];

    /// <summary>Summaries of one study, one below the other.</summary>
    public static Table Full(params IReadOnlyList<Summary> summaries) => new(
        [
            .. summaries[0].Study.Sweeps.Map(sweep => sweep.Column), "scheme", "metric", "drops", .. TallyColumns,
            "averaged_over", "averaged", "mean", "mean_low", "mean_high", "median", "median_low", "median_high",
        ],
        summaries.SelectMany(summary => summary.Rows.Select(object[] (row) =>
        [
            .. DropTable.PointCells(summary.Study, row.Point), row.Scheme, summary.Metric.Name, row.Tally.Drops, .. Cells(row.Tally),
            summary.Over == Averaging.OwnDrops ? "own" : "common", Count(row), .. Mean(row), .. Median(row),
        ])));

    public static string Brief(Summary summary) => $"{Caption(summary)}\n{BriefTable(summary)}";

    public static string Caption(Summary summary) => $"{summary.Metric.Name} over {Describe(summary.Over)}; low and high bound the mean at 95%";

    public static Table BriefTable(Summary summary) => new(
        [.. summary.Study.Sweeps.Map(sweep => sweep.Column), "scheme", .. TallyColumns, "averaged", "mean", "low", "high", "median"],
        summary.Rows.Select(object[] (row) =>
            [.. DropTable.PointCells(summary.Study, row.Point), row.Scheme, .. Cells(row.Tally), Count(row), .. Mean(row), Median(row)[0]]));

    public static string Describe(Averaging over) =>
        over == Averaging.OwnDrops ? "the drops that each scheme served" : "the drops that every scheme served";

    private static int Count(SummaryRow row) => row.Estimate.Match(estimate => estimate.Count, 0);

    private static object[] Cells(Tally tally) => [.. tally.ByName.Select(count => count.Drops)];

    private static object[] Mean(SummaryRow row) => Cells(row.Estimate.Map(e => e.Mean), row.Estimate.Bind(e => e.MeanInterval));

    private static object[] Median(SummaryRow row) => Cells(row.Estimate.Map(e => e.Median), row.Estimate.Bind(e => e.MedianInterval));

    private static object[] Cells(Option<double> centre, Option<Interval> interval) =>
        [centre.IfNone(double.NaN), interval.Match(i => i.Low, double.NaN), interval.Match(i => i.High, double.NaN)];
}
