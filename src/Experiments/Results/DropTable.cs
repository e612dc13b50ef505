using FdDas.Experiments;

namespace FdDas.Results;

/// <summary>The table with a row for each point, drop and scheme.</summary>
internal static class DropTable
{
    public static Table Of(Study study, IEnumerable<DropResult> rows) => new(study.Columns, rows.Select(object[] (row) =>
    [
        row.Row, .. PointCells(study, row.Point), row.Drop,
        study.Files.Match<object>(files => Path.GetFileName(files[row.Drop]), () => study.SeedOf(row.Drop)),
        row.Scheme, row.Status.ToString().ToLowerInvariant(), .. row.Values.Cast<object>(), row.Note,
    ]));

    public static IEnumerable<object> PointCells(Study study, Arr<double> point) => study.Sweeps.Select((sweep, axis) => sweep.Cell(point[axis]));
}
