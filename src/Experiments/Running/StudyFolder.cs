using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;
using JsonObject = System.Text.Json.Nodes.JsonObject;

namespace FdDas.Running;

/// <summary>A folder that belongs to one study: study.json says which, and progress/ holds a journal for each shard.</summary>
internal sealed partial class StudyFolder
{
    private const string ManifestName = "study.json";
    private const string ProgressName = "progress";
    private const int MostShardsNamed = 40;

    private readonly Manifest manifest;

    private StudyFolder(Study study, string root, Manifest manifest) => (Study, Root, this.manifest) = (study, root, manifest);

    public Study Study { get; }

    public string Root { get; }

    public string Progress => Path.Combine(Root, ProgressName);

    /// <summary>Claims a new folder for a study, or confirms that an old one holds the same study.</summary>
    public static Eff<StudyFolder> Open(Study study, string root) =>
        from _ in StudyRules.Check(study).ToEff()
        from files in StudyRules.CheckFiles(study)
        from folder in OnDisk(root, Eff(() => new StudyFolder(study, root, Manifest.Of(study, StoredVersion(root) ?? Manifest.ThisVersion))))
        from claimed in OnDisk(root, File.Exists(Path.Combine(root, ManifestName)) ? folder.ConfirmSameStudy(root) : folder.Claim())
        select folder;

    /// <summary>Runs those of a shard's units that no journal here holds. Another release's results are read, but never added to.</summary>
    public Eff<Unit> Run(Shard shard, RunOptions options) => OnDisk(Root, EffMaybe(() =>
    {
        Directory.CreateDirectory(Progress);
        var stem = Path.Combine(Progress, $"shard-{shard.Index}-of-{shard.Count}");
        using var exclusive = TryLock(stem + ".lock");
        if (exclusive is null)
            return new InputError(Root, $"another process is running {(shard == Shard.Whole ? "this study" : $"shard {shard}")} here");
        var saved = new JournalIndex(Journals(Root), manifest, Study.UnitCount);
        if (manifest.Version != Manifest.ThisVersion)
        {
            return Enumerable.Range(0, Study.UnitCount).All(saved.Has)
                ? FinSucc(unit)
                : new InputError(
                    Root, $"holds an unfinished run of version {Spelling.Excerpt(manifest.Version)}; finish it with that, or choose another folder");
        }

        using var journal = new JournalWriter(stem + ".journal", manifest);
        return UnitRunner.Run(Study, shard, saved.Has, journal.Append, options).Run();
    }));

    /// <summary>Every unit, from here and from other folders of the same study; or the shards that are missing.</summary>
    public Eff<JournalIndex> Gather(params IReadOnlyList<string> others) => OnDisk(Root, EffMaybe(() =>
        InputError.Unless(others.SelectMany(other => InputError.In(ConfirmSameStudy(other).Run())), () => unit)
            .Bind(_ => IndexAll([.. others.Prepend(Root).SelectMany(Journals)]))));

    /// <summary>A full disk or a lost permission is the user's to mend, not an internal error.</summary>
    public static Eff<T> OnDisk<T>(string place, Eff<T> effect) => effect.MapFail(fault =>
        fault.Exception.Exists(cause => cause is IOException or UnauthorizedAccessException)
            ? new InputError(place, $"{fault.Message.TrimEnd('.')}. Finished drops are kept; once this is mended, the same command goes on from there")
            : fault);

    /// <summary>Null for a new folder, and for a damaged record, which <see cref="ConfirmSameStudy"/> then explains.</summary>
    private static string? StoredVersion(string root)
    {
        try
        {
            var path = Path.Combine(root, ManifestName);
            return File.Exists(path) ? ReadRecord(path)["version"]?.ToString() : null;
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            return null;
        }
    }

    private static JsonObject ReadRecord(string path) => JsonNode.Parse(File.ReadAllText(path)) as JsonObject ?? [];

    private static FileStream? TryLock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private static IEnumerable<string> Journals(string root) => Directory.Exists(Path.Combine(root, ProgressName))
        ? Directory.GetFiles(Path.Combine(root, ProgressName)).Where(path => JournalName().IsMatch(path)).Order(StringComparer.Ordinal)
        : [];

    [GeneratedRegex(@"shard-[0-9]+-of-([1-9][0-9]{0,5})\.journal$")]
    private static partial Regex JournalName();

    private Fin<JournalIndex> IndexAll(string[] journals)
    {
        var index = new JournalIndex(journals, manifest, Study.UnitCount);
        var missing = Enumerable.Range(0, Study.UnitCount).Where(unit => !index.Has(unit));
        return missing.Any() ? new InputError(Root, DescribeMissing(missing, journals)) : index;
    }

    private string DescribeMissing(IEnumerable<int> missing, string[] journals)
    {
        if (journals.Length == 0)
            return "holds no finished drops: no shard has run";
        var count = journals.Max(path => int.Parse(JournalName().Match(path).Groups[1].Value, CultureInfo.InvariantCulture));
        var shards = missing.Select(unit => Shard.Holding(unit, count).Index).Distinct().Order().ToArray();
        var names = string.Join(", ", shards.Take(MostShardsNamed).Select(index => new Shard(index, count)));
        var more = shards.Length > MostShardsNamed ? $" and {shards.Length - MostShardsNamed} more" : "";
        return $"lacks {missing.Count()} of {Study.UnitCount} drops; missing or unfinished shards: {names}{more}";
    }

    private Eff<Unit> Claim() => EffMaybe(() =>
        string.IsNullOrWhiteSpace(Root) ? new InputError("folder", "has no name")
        : File.Exists(Root) ? new InputError(Root, "is a file, not a folder")
        : StudyReport.FileNames.FirstOrDefault(name => File.Exists(Path.Combine(Root, name))) is { } name
            && !File.Exists(Path.Combine(Root, ManifestName))
            ? new InputError(Root, $"holds a {name} that is not of this study; choose another folder")
        : AtomicFile.WriteText(Path.Combine(Root, ManifestName), manifest.Text).Run());

    private Eff<Unit> ConfirmSameStudy(string root) => EffMaybe(() =>
    {
        var path = Path.Combine(root, ManifestName);
        if (!File.Exists(path))
            return new InputError(root, $"is not the folder of a study: it has no {ManifestName}");
        try
        {
            var differences = manifest.Differences(ReadRecord(path)).Take(3).ToArray();
            return differences.Length == 0
                ? FinSucc(unit)
                : new InputError(root, $"holds a different study ({string.Join("; ", differences)}); choose another folder");
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            return new InputError(path, "is not the record of a study; choose another folder");
        }
    });
}
