using FdDas.Running;
using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>Runs studies. The rows are the same for any thread count, interruption or sharding.</summary>
public static class StudyRuns
{
    /// <summary>Runs a study in memory, on all cores.</summary>
    public static Eff<StudyResults> Run(this Study study, RunOptions? options = null) =>
        from _ in StudyRules.Check(study).Bind(_ => UnitRunner.Check(options ?? new())).ToEff()
        from files in StudyRules.CheckFiles(study)
        from units in Eff(() => new Trial[study.UnitCount][])
        from done in UnitRunner.Run(study, Shard.Whole, _ => false, (unit, trials) => units[unit] = trials, options ?? new())
        select new StudyResults(study, units.SelectMany((trials, unit) => study.Rows(unit, trials)).ToArr());

    /// <summary>Runs a study in memory and summarises one metric.</summary>
    public static Eff<Summary> Summarise(this Study study, Metric metric, Averaging over = Averaging.OwnDrops) =>
        study.Measure(metric).Run().Map(results => results.Summarise(metric, over));

    /// <summary>
    /// Runs a study, saving each drop in a folder as it finishes, and going on from what the folder holds. It ends by writing the tables and
    /// plots of <c>fddas sweep</c>. A folder of another study is refused; your own functions are known to it by name only.
    /// </summary>
    public static Eff<StudyResults> RunIn(this Study study, string folder, RunOptions? options = null) =>
        study.RunShard(folder, 1, 1, options).Bind(_ => study.Merge(folder));

    /// <summary>
    /// Runs part <paramref name="index"/> of <paramref name="count"/>, from 1, saving as <see cref="RunIn"/> does. Shards may share a folder.
    /// </summary>
    public static Eff<Unit> RunShard(this Study study, string folder, int index, int count, RunOptions? options = null) =>
        from shard in UnitRunner.Check(options ?? new()).Bind(_ => Shard.Create("shard", index, count)).ToEff()
        from opened in StudyFolder.Open(study, folder)
        from done in opened.Run(shard, options ?? new())
        select done;

    /// <summary>
    /// Joins the shards in a folder, and in any others, and writes the tables and plots; or fails, naming the shards that are missing.
    /// </summary>
    public static Eff<StudyResults> Merge(this Study study, string folder, params IReadOnlyList<string> others) =>
        from opened in StudyFolder.Open(study, folder)
        from saved in opened.Gather(others)
        from written in StudyReport.Write(opened, saved)
        select new StudyResults(study, StudyReport.Rows(study, saved).ToArr());
}
