using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;
using JsonObject = System.Text.Json.Nodes.JsonObject;

namespace FdDas.Running;

/// <summary>
/// Hands a folder over to a study with more drops, points or schemes. No journal is touched: a line's checksum says
/// which study it belongs to. The old manifest is kept before the new one replaces it, so a kill at any time loses
/// nothing.
/// </summary>
internal static class StudyExtension
{
    /// <summary>A new folder, or one that already holds this study, is opened as it is.</summary>
    public static Eff<StudyFolder> Open(Study study, string place, RunOptions options) =>
        from valid in StudyRules.Check(study).ToEff()
        from files in StudyRules.CheckFiles(study)
        from root in StudyFolder.Locate(place)
        from earlier in StudyFolder.OnDisk(root, EffMaybe(() => HandOver(study, root, options)))
        from folder in StudyFolder.Open(study, root)
        select earlier.Length == 0 ? folder : folder.WithEarlierRuns(earlier);

    /// <summary>Whether the folder holds this study but for some outside schemes, which are added without asking.</summary>
    public static bool LacksOnlyOutsideSchemes(Study study, string place) =>
        study.Schemes.Exists(scheme => scheme.Outside is not null) && (
            from root in StudyFolder.Locate(place)
            from smaller in EffMaybe(() => SmallerStudy.Within(study, FolderLayout.ReadRecord(FolderLayout.ManifestPath(root)) ?? []))
            select smaller.Study.UnitCount == study.UnitCount
                && study.Schemes.ForAll(scheme => scheme.Outside is not null || smaller.Study.Schemes.Exists(old => old.Name == scheme.Name)))
        .Run().IfFail(false);

    private static Fin<EarlierRun[]> HandOver(Study study, string root, RunOptions options)
    {
        if (FolderLayout.ReadRecord(FolderLayout.ManifestPath(root)) is not { } stored || IsOf(study, stored))
            return System.Array.Empty<EarlierRun>();
        return
            from smaller in SmallerStudy.Within(study, stored).Match(FinSucc, fault => CannotExtend(root, fault))
            from fits in SchemeFit.Check(study).Run()
            from idle in CheckIdle(study, root)
            from last in EarlierRun.Load(smaller, root, options)
            from older in last.IsFinished
                ? System.Array.Empty<EarlierRun>()
                : StudyFolder.LoadEarlierRuns(study, root, options)
            from written in Record(study, root, smaller.Manifest, forgetOlder: last.IsFinished).Run()
            select (EarlierRun[])[last, .. older];
    }

    private static bool IsOf(Study study, JsonObject? stored) =>
        stored is not null && !Manifest.Of(study, stored["version"]?.ToString() ?? "").Differences(stored).Any();

    private static Fin<SmallerStudy> CannotExtend(string root, Error cause) => new InputError(
        root,
        $"holds a study that this one does not extend ({cause.Message}); only drops, points and schemes can be added");

    /// <summary>A shard of this same extension may have got there first, and holds its lock by right.</summary>
    private static Fin<Unit> CheckIdle(Study study, string root) =>
        FolderLayout.Locks(root).Any(IsHeld) && !IsOf(study, FolderLayout.ReadRecord(FolderLayout.ManifestPath(root)))
            ? new InputError(root, "another process is running the study here; extend it when that has ended")
            : unit;

    private static bool IsHeld(string path)
    {
        using var taken = FolderLayout.TryLock(path);
        return taken is null;
    }

    /// <summary>A finished study has taken over all that it could of those before it.</summary>
    private static Eff<Unit> Record(Study study, string root, Manifest old, bool forgetOlder)
    {
        var kept = FolderLayout.EarlierPath(root, old);
        return
            from saved in AtomicFile.WriteText(kept, old.Text)
            from replaced in AtomicFile.WriteText(
                FolderLayout.ManifestPath(root), Manifest.Of(study, Manifest.ThisVersion).Text)
            select FolderLayout.EarlierPaths(root).Where(path => forgetOlder && path != kept).Iter(File.Delete);
    }
}
