using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>The saved rows of a smaller study in the same folder, as far as an extension can take them over.</summary>
internal sealed class EarlierRun
{
    private readonly SmallerStudy smaller;
    private readonly JournalIndex saved;

    private EarlierRun(SmallerStudy smaller, JournalIndex saved, string[] outdated)
    {
        this.smaller = smaller;
        this.saved = saved;
        Outdated = outdated;
    }

    /// <summary>
    /// The schemes whose rows do not come back to the last bit, as after a new release or on another processor. They
    /// are computed again, so that the extended study equals a fresh run.
    /// </summary>
    public IReadOnlyList<string> Outdated { get; }

    public bool IsFinished => Enumerable.Range(0, smaller.Study.UnitCount).All(saved.Has);

    /// <summary>Fails if a function of the user's has changed since.</summary>
    public static Fin<EarlierRun> Load(SmallerStudy smaller, string folder, RunOptions options)
    {
        var saved = new JournalIndex(FolderLayout.Journals(folder), smaller.Manifest, smaller.Study.UnitCount, isOutdated: _ => false);
        var changes = new ChangedFunctions(smaller.Study, smaller.Manifest.Version == Manifest.ThisVersion);
        return
            from rows in SpotCheck.Run(smaller.Study, saved, scheme => scheme.Outside is null, options)
            from same in changes.Check(folder, rows)
            select new EarlierRun(
                smaller, saved, [.. rows.Where(row => !row.IsExact).Select(row => row.Scheme.Name).Distinct()]);
    }

    /// <summary>A unit's trial for each scheme of the extended study; null where none of the runs has it. Outside answers are judged anew.</summary>
    public static Trial?[] Known(IReadOnlyList<EarlierRun> runs, Study study, int unit)
    {
        var known = runs.SelectMany(run => run.Trials(study, unit))
            .ToLookup(found => found.Scheme, found => found.Trial);
        return [.. study.Schemes.AsEnumerable().Select(scheme => scheme.Outside is null ? known[scheme.Name].FirstOrDefault() : null)];
    }

    private IEnumerable<(string Scheme, Trial Trial)> Trials(Study study, int unit) =>
        smaller.UnitOf(study, unit) is { } own && saved.Has(own)
            ? saved.Read(own)
                .Select((trial, s) => (Scheme: smaller.Study.Schemes[s].Name, Trial: trial))
                .Where(found => !Outdated.Contains(found.Scheme))
            : [];
}
