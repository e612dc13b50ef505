using FdDas.Experiments;
using FdDas.Results;

namespace FdDas.Running;

/// <summary>Writes a finished study's tables and plots, streaming its rows from the journals.</summary>
internal static class StudyReport
{
    public static IReadOnlyList<string> FileNames { get; } = ["drops.csv", "summary.csv", "power.svg", "antennas.svg"];

    public static IEnumerable<DropResult> Rows(Study study, JournalIndex saved) => saved.Read().SelectMany((trials, unit) => study.Rows(unit, trials));

    /// <summary>Returns the summary of total power.</summary>
    public static Eff<Summary> Write(StudyFolder folder, JournalIndex saved) => StudyFolder.OnDisk(folder.Root,
        from summaries in Eff(() => Summaries(folder.Study, saved))
        let power = summaries.First(summary => summary.Metric == Metric.TotalPower)
        let antennas = summaries.First(summary => summary.Metric == Metric.ActiveAntennas)
        let paths = FileNames.Select(name => Path.Combine(folder.Root, name)).ToArray()
        from drops in DropTable.Of(folder.Study, Rows(folder.Study, saved)).WriteCsv(paths[0])
        from table in SummaryTable.Full(summaries).WriteCsv(paths[1])
        from plots in power.Plot(paths[2]).Bind(_ => antennas.Plot(paths[3]))
        from timings in Timings(folder.Study, saved).WriteCsv(Path.Combine(folder.Progress, "timings.csv"))
        select power);

    private static Summary[] Summaries(Study study, JournalIndex saved) =>
    [
        .. from over in Enum.GetValues<Averaging>().Take(study.Schemes.Count > 1 ? 2 : 1)
           from column in Enumerable.Range(0, study.Metrics.Count)
           select new Summary(study, study.Metrics[column], over, Rows(study, saved), study.Schemes.Count, column),
    ];

    private static Table Timings(Study study, JournalIndex saved) => new(
        ["row", "scheme", "seconds"],
        saved.Read().SelectMany(trials => trials).Select(object[] (trial, i) => [i + 1, study.SchemeOf(i + 1).Name, Math.Round(trial.Seconds, 6)]));
}
