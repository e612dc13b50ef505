using FdDas.Experiments;
using FdDas.Files;
using FdDas.Results;

namespace FdDas.Running;

/// <summary>Writes a finished study's tables and plots, streaming its rows from the journals.</summary>
internal static class StudyReport
{
    /// <summary>The files that every study writes.</summary>
    private static readonly ReportFile[] Usual =
    [
        new("drops.csv", (report, path) => DropTable.Of(report.Study, report.Rows).WriteCsv(path)),
        new("summary.csv", (report, path) => SummaryTable.Full(report.Summaries).WriteCsv(path)),
        new("power.svg", (report, path) => report.Of(Metric.TotalPower).Plot(path)),
        new("antennas.svg", (report, path) => report.Of(Metric.ActiveAntennas).Plot(path)),
    ];

    public static IEnumerable<string> FileNames(Study study) => FilesOf(study).Select(file => file.Name);

    public static IEnumerable<DropResult> Rows(Study study, JournalIndex saved) => saved.Read().SelectMany((trials, unit) => study.Rows(unit, trials));

    /// <summary>The summary of what the study optimises, even if some of the files could not be written.</summary>
    public static Eff<(Summary Headline, Fin<Unit> Written)> TryToWrite(StudyFolder folder, JournalIndex saved) =>
        from summaries in StudyFolder.OnDisk(folder.Root, Eff(() => Summaries(folder.Study, saved)))
        let report = new Report(folder.Study, Rows(folder.Study, saved), summaries)
        let files = Outputs.WriteEach(FilesOf(folder.Study)
            .Select(file => file.Write(report, Path.Combine(folder.Root, file.Name)))
            .Append(Timings(folder.Study, saved).WriteCsv(Path.Combine(folder.Progress, "timings.csv"))))
        select (summaries[0], files.Run());

    /// <summary>The summary of what the study optimises.</summary>
    public static Summary Headline(Study study, JournalIndex saved) =>
        new(study, study.Metrics[0], Averaging.OwnDrops, Rows(study, saved), study.Schemes.Count, column: 0);

    private static IEnumerable<ReportFile> FilesOf(Study study) => Usual.Concat(study.Metrics.AsEnumerable().SelectMany(metric => FilesOf(study, metric)));

    private static IEnumerable<ReportFile> FilesOf(Study study, Metric metric)
    {
        if (metric == Metric.Value)
            yield return new("value.svg", (report, path) => report.Of(metric).Plot(path));
        if (metric.EachUser is not null)
            yield return new($"{metric.Name}_cdf.csv", (report, path) => report.Of(metric).Cdf().WriteCsv(path));
        if (metric.EachUser is not null && study.PointCount <= DistributionChart.MostPanels)
            yield return new($"{metric.Name}_cdf.svg", (report, path) => report.Of(metric).PlotCdf(path));
    }

    private static Summary[] Summaries(Study study, JournalIndex saved) =>
    [
        .. from over in Enum.GetValues<Averaging>().Take(study.Schemes.Count > 1 ? 2 : 1)
           from column in Enumerable.Range(0, study.Metrics.Count)
           select new Summary(study, study.Metrics[column], over, Rows(study, saved), study.Schemes.Count, column),
    ];

    private static Table Timings(Study study, JournalIndex saved) => new(
        ["row", "scheme", "seconds"],
        saved.Read().SelectMany(trials => trials).Select(object[] (trial, i) => [i + 1, study.SchemeOf(i + 1).Name, Math.Round(trial.Seconds, 6)]));

    private sealed record ReportFile(string Name, Func<Report, string, Eff<Unit>> Write);

    private sealed record Report(Study Study, IEnumerable<DropResult> Rows, Summary[] Summaries)
    {
        /// <summary>Over each scheme's own drops.</summary>
        public Summary Of(Metric metric) => Summaries.First(summary => summary.Metric == metric);
    }
}
