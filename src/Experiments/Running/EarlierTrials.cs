using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>The rows of finished studies, by what decides them, so that figures that share a point solve it once.</summary>
internal sealed class EarlierTrials(IReadOnlyList<StudyResults> finished)
{
    private readonly ILookup<(PaperNetwork, long, string), (Study Study, DropResult Row)> rows = finished
        .Where(results => IsDrawn(results.Study))
        .SelectMany(results => results.Rows.AsEnumerable(), (results, row) => (results.Study, Row: row))
        .ToLookup(found => (found.Study.NetworkAt(found.Row.Point), found.Study.SeedOf(found.Row.Drop), found.Row.Scheme));

    public Trial? Find(Study study, int unit, Scheme scheme) => rows.Count == 0 || !IsDrawn(study)
        ? null
        : rows[(study.NetworkAt(study.Point(unit / study.DropCount)), study.SeedOf(unit % study.DropCount), scheme.Name)]
            .Where(found => ReferenceEquals(found.Study.SchemeOf(found.Row.Row), scheme) && found.Study.Metrics.SequenceEqual(study.Metrics))
            .Where(found => found.Study.Goal == study.Goal)
            .Select(found => new Trial(found.Row.Status, found.Row.Values.ToArray(), found.Row.Note)
            {
                EachUser = found.Row.EachUser,
                SelectionBound = found.Row.SelectionBound,
                IsClearBreach = found.Row.IsClearBreach,
            })
            .FirstOrDefault();

    private static bool IsDrawn(Study study) =>
        study.Files.IsNone && !study.HasOwnScenarios && !study.Sweeps.Exists(sweep => sweep.IsOwn);
}
