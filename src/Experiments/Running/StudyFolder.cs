using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>A folder that belongs to one study, laid out as <see cref="FolderLayout"/> says.</summary>
internal sealed class StudyFolder
{
    private const int MostShardsNamed = 40;

    private readonly Manifest manifest;

    private StudyFolder(Study study, string root, Manifest manifest)
    {
        Study = study;
        Root = root;
        this.manifest = manifest;
    }

    public Study Study { get; }

    public string Root { get; }

    public string Progress => FolderLayout.Progress(Root);

    /// <summary>The runs that this study extends, where they have just been loaded; otherwise null.</summary>
    public IReadOnlyList<EarlierRun>? EarlierRuns { get; private init; }

    /// <summary>Claims a new folder for a study, or confirms that an old one holds the same study.</summary>
    public static Eff<StudyFolder> Open(Study study, string place) =>
        from _ in StudyRules.Check(study).ToEff()
        from files in StudyRules.CheckFiles(study)
        from root in Locate(place)
        from folder in OnDisk(root, Eff(() => new StudyFolder(study, root, Manifest.Of(study, VersionIn(root)))))
        from claimed in OnDisk(
            root, File.Exists(FolderLayout.ManifestPath(root)) ? folder.ConfirmSameStudy(root) : folder.Claim())
        select folder;

    /// <summary>The name under which the rest of this namespace may open a folder that the user named.</summary>
    public static Eff<string> Locate(string place) =>
        Eff(() => SystemPath.Of(place)).MapFail(fault => new InputError(place, fault.Message));

    /// <summary>A full disk or a lost permission is the user's to mend, not an internal error.</summary>
    public static Eff<T> OnDisk<T>(string place, Eff<T> effect) => effect.MapFail(fault =>
        fault.Exception.Case is Exception cause && WriteFault.IsOfDisk(cause)
            ? new InputError(place, $"{WriteFault.Cause(cause).TrimEnd('.')}. "
                + "Finished drops are kept; once this is mended, the same command goes on from there")
            : fault);

    /// <summary>A record that is damaged is passed over: its rows are then computed again.</summary>
    public static Fin<EarlierRun[]> LoadEarlierRuns(Study study, string root, RunOptions options) =>
        FolderLayout.EarlierPaths(root)
            .Select(FolderLayout.ReadRecord)
            .SelectMany(stored => stored is null ? [] : SmallerStudy.Within(study, stored).ToOption().AsEnumerable())
            .Aggregate(FinSucc<EarlierRun[]>([]), (before, smaller) =>
                from runs in before
                from run in EarlierRun.Load(smaller, root, options)
                select (EarlierRun[])[.. runs, run]);

    public StudyFolder WithEarlierRuns(IReadOnlyList<EarlierRun> runs) =>
        new(Study, Root, manifest) { EarlierRuns = runs };

    /// <summary>
    /// Fails if the user's functions, which study.json knows by name alone, no longer give the saved rows.
    /// </summary>
    public Eff<Unit> ConfirmSameFunctions(RunOptions options) => OnDisk(Root, EffMaybe(() =>
    {
        var changes = new ChangedFunctions(Study, manifest.Version == Manifest.ThisVersion);
        return Study.Schemes.Exists(changes.CanAffect)
            ? SpotCheck.Run(Study, Index(FolderLayout.Journals(Root)), changes.CanAffect, options)
                .Bind(rows => changes.Check(Root, rows))
            : unit;
    }));

    /// <summary>Runs those of a shard's units that no journal here holds. Another release's results are read, but never added to.</summary>
    public Eff<Unit> Run(Shard shard, RunOptions options) => OnDisk(Root, EffMaybe(() =>
    {
        Directory.CreateDirectory(Progress);
        var stem = Path.Combine(Progress, $"shard-{shard.Index}-of-{shard.Count}");
        using var exclusive = FolderLayout.TryLock(stem + ".lock");
        if (exclusive is null)
            return new InputError(Root, $"another process is running {(shard == Shard.Whole ? "this study" : $"shard {shard}")} here");
        var saved = Index(FolderLayout.Journals(Root));
        var missing = Enumerable.Range(0, Study.UnitCount).Where(unit => !saved.Has(unit));
        if (manifest.Version != Manifest.ThisVersion)
        {
            return !missing.Any()
                ? FinSucc(unit)
                : new InputError(
                    Root, $"holds an unfinished run of version {Spelling.Excerpt(manifest.Version)}; finish it with that, or choose another folder");
        }

        using var journal = new JournalWriter(stem + ".journal", manifest);
        var earlier = EarlierRuns is not null || !missing.Any(shard.Holds)
            ? FinSucc<EarlierRun[]>([.. EarlierRuns ?? []])
            : LoadEarlierRuns(Study, Root, options);
        return earlier.Bind(runs =>
        {
            var copied = CopyWholeUnits(runs, missing.Where(shard.Holds), journal);
            var extending = options with
            {
                Known = unit => saved.IsOutdated(unit) ? StillTrue(unit, saved.Read(unit)) : EarlierRun.Known(runs, Study, unit),
            };
            return UnitRunner.Run(
                Study, shard, unit => saved.Has(unit) || copied.Contains(unit), journal.Append, extending).Run();
        });
    }));

    /// <summary>Every unit, from here and from other folders of the same study; or the shards that are missing.</summary>
    public Eff<JournalIndex> Gather(params IReadOnlyList<string> others) => OnDisk(Root, EffMaybe(() =>
        InputError.Unless(others.SelectMany(other => InputError.In(Locate(other).Bind(ConfirmSameStudy).Run())), () => unit)
            .Bind(_ => IndexAll([.. others.Select(SystemPath.Of).Prepend(Root).SelectMany(FolderLayout.Journals)]))));

    /// <summary>
    /// This release's for a new folder, and for a damaged record, which <see cref="ConfirmSameStudy"/> then explains.
    /// </summary>
    private static string VersionIn(string root) =>
        FolderLayout.ReadRecord(FolderLayout.ManifestPath(root))?["version"]?.ToString() ?? Manifest.ThisVersion;

    /// <summary>Done before the run, so that these count as saved and leave its estimate of the time alone.</summary>
    private System.Collections.Generic.HashSet<int> CopyWholeUnits(
        EarlierRun[] runs, IEnumerable<int> units, JournalWriter journal)
    {
        var copied = new System.Collections.Generic.HashSet<int>();
        foreach (var unit in runs.Length == 0 ? [] : units)
        {
            Trial[] known = [.. EarlierRun.Known(runs, Study, unit).OfType<Trial>()];
            if (known.Length < Study.Schemes.Count)
                continue;
            journal.Append(unit, known);
            copied.Add(unit);
        }

        return copied;
    }

    private JournalIndex Index(IEnumerable<string> journals) =>
        new(journals, manifest, Study.UnitCount, isOutdated: line => StillTrue(line.Unit, line.Trials).Any(trial => trial is null));

    /// <summary>A unit's saved trials, with null for each whose outside answer has changed since.</summary>
    private Trial?[] StillTrue(int unit, Trial[] saved) =>
    [
        .. saved.Select((trial, s) =>
            Study.Schemes[s].Outside is { } answers && answers.Stamp(DropName.Of(Study, unit)) != trial.Stamp ? null : trial),
    ];

    private Fin<JournalIndex> IndexAll(string[] journals)
    {
        var index = Index(journals);
        var missing = Enumerable.Range(0, Study.UnitCount).Where(unit => !index.Has(unit));
        if (missing.Count(index.IsOutdated) is > 0 and var changed)
            return new InputError(Root, $"the answers to {changed} of its drops have changed since they were judged; run the study again");
        return missing.Any()
            ? new InputError(Root, DescribeMissing(missing, [.. index.JournalsUsed], journals))
            : index;
    }

    /// <summary>The journals of a study that this one extends may be of another number of shards.</summary>
    private string DescribeMissing(IEnumerable<int> missing, string[] used, string[] journals)
    {
        if (journals.Length == 0)
            return "holds no finished drops: no shard has run";
        var count = (used.Length > 0 ? used : journals).Max(FolderLayout.ShardCount);
        var shards = missing.Select(unit => Shard.Holding(unit, count).Index).Distinct().Order().ToArray();
        var names = string.Join(", ", shards.Take(MostShardsNamed).Select(index => new Shard(index, count)));
        var more = shards.Length > MostShardsNamed ? $" and {shards.Length - MostShardsNamed} more" : "";
        return $"lacks {missing.Count()} of {Study.UnitCount} drops; missing or unfinished shards: {names}{more}";
    }

    /// <summary>
    /// Schemes are tried only here, so that a saved study with rows that failed for their options still opens.
    /// </summary>
    private Eff<Unit> Claim() => EffMaybe(() =>
        string.IsNullOrWhiteSpace(Root) ? new InputError("folder", "has no name")
        : File.Exists(Root) ? new InputError(Root, "is a file, not a folder")
        : StudyReport.FileNames(Study).FirstOrDefault(name => File.Exists(Path.Combine(Root, name))) is { } name
            && !File.Exists(FolderLayout.ManifestPath(Root))
            ? new InputError(Root, $"holds a {name} that is not of this study; choose another folder")
        : SchemeFit.Check(Study).Bind(_ => AtomicFile.WriteText(FolderLayout.ManifestPath(Root), manifest.Text)).Run());

    private Eff<Unit> ConfirmSameStudy(string root) => EffMaybe(() =>
    {
        var path = FolderLayout.ManifestPath(root);
        if (!File.Exists(path))
            return new InputError(root, $"is not the folder of a study: it has no {FolderLayout.ManifestName}");
        if (FolderLayout.ReadRecord(path) is not { } stored)
            return MistakenFile.At(path).IfNone(new InputError(path, "is not the record of a study; choose another folder"));
        var differences = string.Join("; ", manifest.Differences(stored).Take(3));
        if (differences.Length == 0)
            return FinSucc(unit);
        var remedy = root == Root && SmallerStudy.Within(Study, stored).IsSucc
            ? "add to it with --extend (in C#, ExtendIn), or choose another folder"
            : "choose another folder";
        return new InputError(root, $"holds a different study ({differences}); {remedy}");
    });
}
