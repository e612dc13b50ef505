using FdDas.Experiments;
using FdDas.Files;
using FdDas.Results;

namespace FdDas.Running;

/// <summary>Writes a finished study's tables and plots, streaming its rows from the journals.</summary>
internal static class StudyReport
{
    public static IReadOnlyList<string> FileNames { get; } = ["drops.csv", "summary.csv", "power.svg", "antennas.svg"];

    public static IEnumerable<DropResult> Rows(Study study, JournalIndex saved) => saved.Read().SelectMany((trials, unit) => study.Rows(unit, trials));

    /// <summary>The summary of total power, even if some of the files could not be written.</summary>
    public static Eff<(Summary Power, Fin<Unit> Written)> TryToWrite(StudyFolder folder, JournalIndex saved) =>
        from summaries in StudyFolder.OnDisk(folder.Root, Eff(() => Summaries(folder.Study, saved)))
        let power = summaries.First(summary => summary.Metric == Metric.TotalPower)
        let antennas = summaries.First(summary => summary.Metric == Metric.ActiveAntennas)
        let paths = FileNames.Select(name => Path.Combine(folder.Root, name)).ToArray()
        let files = Outputs.WriteEach(
            DropTable.Of(folder.Study, Rows(folder.Study, saved)).WriteCsv(paths[0]),
            SummaryTable.Full(summaries).WriteCsv(paths[1]),
            power.Plot(paths[2]),
            antennas.Plot(paths[3]),
            Timings(folder.Study, saved).WriteCsv(Path.Combine(folder.Progress, "timings.csv")))
        select (power, files.Run());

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
