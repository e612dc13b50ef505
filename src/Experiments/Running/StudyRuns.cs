using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using FdDas.Running;
using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>
/// Computes studies. The rows are the same for any thread count, interruption, sharding or extension.
/// </summary>
public static class StudyRuns
{
    /// <summary>Computes a study in memory, on all cores unless the options say otherwise.</summary>
    public static Eff<StudyResults> Compute(this Study study, RunOptions? options = null) =>
        from _ in StudyRules.Check(study).Bind(_ => UnitRunner.Check(options ?? new())).ToEff()
        from files in StudyRules.CheckFiles(study)
        from fits in SchemeFit.Check(study)
        from units in Eff(() => new Trial[study.UnitCount][])
        from done in UnitRunner.Run(study, Shard.Whole, _ => false, (unit, trials) => units[unit] = trials, options ?? new())
        select new StudyResults(study, units.SelectMany((trials, unit) => study.Rows(unit, trials)).ToArr());

    /// <summary>
    /// Computes a study, saving each drop in a folder as it finishes, and going on from what the folder holds. It ends
    /// by writing the tables and plots of <c>fddas sweep</c>. A folder of another study is refused. So is one whose
    /// rows your own functions no longer give, as far as computing a few of them again can tell.
    /// </summary>
    public static Eff<StudyResults> ComputeIn(this Study study, string folder, RunOptions? options = null) =>
        study.RunShard(folder, 1, 1, options).Bind(_ => study.Merge(folder));

    /// <summary>
    /// As <see cref="ComputeIn"/>, but the folder may hold this study with fewer drops, points or schemes. Only what is
    /// new is computed, and the files equal those of a fresh run.
    /// </summary>
    public static Eff<StudyResults> ExtendIn(this Study study, string folder, RunOptions? options = null) =>
        from valid in UnitRunner.Check(options ?? new()).ToEff()
        from opened in StudyExtension.Open(study, folder, options ?? new())
        from done in Resume(opened, Shard.Whole, options ?? new())
        from results in study.Merge(folder)
        select results;

    /// <summary>Computes a study in memory and summarises one metric.</summary>
    public static Eff<Summary> Summarise(this Study study, Metric metric, Averaging over = Averaging.OwnDrops) =>
        study.Summarise(metric, new RunOptions(), over);

    /// <summary>
    /// Computes a study in memory, with these threads, progress and cancellation, and summarises one metric.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    [SuppressMessage("ApiDesign", "RS0026", Justification = "Its lower priority keeps every earlier call as it was.")]
    public static Eff<Summary> Summarise(
        this Study study, Metric metric, RunOptions options, Averaging over = Averaging.OwnDrops) =>
        from results in study.Measure(metric).Compute(options)
        from summary in results.TrySummarise(metric, over)
        select summary;

    /// <summary>Another name for <see cref="Compute"/>.</summary>
    public static Eff<StudyResults> Run(this Study study, RunOptions? options = null) => study.Compute(options);

    /// <summary>Another name for <see cref="ComputeIn"/>.</summary>
    public static Eff<StudyResults> RunIn(this Study study, string folder, RunOptions? options = null) =>
        study.ComputeIn(folder, options);

    /// <summary>
    /// Runs part <paramref name="index"/> of <paramref name="count"/>, from 1, saving as <see cref="ComputeIn"/> does.
    /// Shards may share a folder.
    /// </summary>
    public static Eff<Unit> RunShard(this Study study, string folder, int index, int count, RunOptions? options = null) =>
        from shard in UnitRunner.Check(options ?? new()).Bind(_ => Shard.Create("shard", index, count)).ToEff()
        from opened in StudyFolder.Open(study, folder)
        from done in Resume(opened, shard, options ?? new())
        select done;

    /// <summary>
    /// Joins the shards in a folder, and in any others, and writes the tables and plots; or fails, naming the shards
    /// that are missing. It computes no row, so it takes the saved ones as they are.
    /// </summary>
    public static Eff<StudyResults> Merge(this Study study, string folder, params IReadOnlyList<string> others) =>
        from opened in StudyFolder.Open(study, folder)
        from saved in opened.Gather(others)
        from report in StudyReport.TryToWrite(opened, saved)
        from written in report.Written.ToEff()
        select new StudyResults(study, StudyReport.Rows(study, saved).ToArr());

    private static Eff<Unit> Resume(StudyFolder folder, Shard shard, RunOptions options) =>
        folder.ConfirmSameFunctions(options).Bind(_ => folder.Run(shard, options));
}
