using FdDas.Experiments;
using MathNet.Numerics.Statistics;

namespace FdDas.Results;

/// <summary>The empirical distribution of a summary's values, at each point and for each scheme.</summary>
internal static class Distribution
{
    /// <summary>The k-th smallest of n values has the share k/n.</summary>
    public static IEnumerable<(double Value, double Share)> Steps(DropValues sample) =>
        sample.Population.Order().Select((value, rank) => (value, (rank + 1.0) / sample.Population.Length));

    /// <summary>Linear between order statistics, as in NumPy and R; NaN without values.</summary>
    public static double Percentile(DropValues sample, double percent) =>
        sample.Population.QuantileCustom(percent / 100, QuantileDefinition.R7);

    public static Fin<double[]> CheckPercents(IEnumerable<double> percents)
    {
        double[] all = [.. percents.Distinct()];
        return all.Length > 0 && all.All(percent => percent is >= 0 and <= 100)
            ? all
            : new InputError("percents", "needs one or more numbers from 0 to 100, such as 5, 50 and 95");
    }

    /// <summary>A scheme without values keeps one empty row, so that its counts still show.</summary>
    public static Table CdfTable(Summary summary) => new(
        [.. Heading(summary), "value", "cdf"],
        from sample in summary.Samples
        from step in Steps(sample).DefaultIfEmpty((Value: double.NaN, Share: double.NaN))
        select (object[])[.. Lead(summary, sample), step.Value, step.Share]);

    public static Table PercentileTable(Summary summary, double[] percents) => new(
        [.. Heading(summary), .. percents.Select(percent => $"p{Table.Show(percent, 12)}")],
        from sample in summary.Samples
        select (object[])[.. Lead(summary, sample),
            .. percents.Select(object (percent) => Percentile(sample, percent))]);

    private static IEnumerable<string> Heading(Summary summary) =>
        [.. summary.Study.Sweeps.Map(sweep => sweep.Column), "scheme", "metric", "drops", "failed", "counted"];

    private static object[] Lead(Summary summary, DropValues sample) =>
    [
        .. DropTable.PointCells(summary.Study, sample.Point), sample.Scheme, summary.Metric.Name,
        sample.Tally.Drops, sample.Tally.Failed, sample.Population.Length,
    ];
}
