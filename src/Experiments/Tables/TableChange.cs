using FdDas.Files;

namespace FdDas.Experiments;

/// <summary>A cell that moved. The heading is line 1, and <paramref name="Row"/> says what the line is about, or is empty.</summary>
internal sealed record MovedCell(int Line, string Row, string Column, string Before, string Now)
{
    /// <summary>None unless both are numbers, and the stored one is not zero.</summary>
    public Option<double> RelativeChange =>
        Some((CsvCell.Number(Now) - CsvCell.Number(Before)) / Math.Abs(CsvCell.Number(Before))).Filter(double.IsFinite);

    public override string ToString()
    {
        var row = Row == "" ? "" : $" ({Row})";
        var size = RelativeChange.Match(change => $" (a relative change of {Table.Show(change, 2)})", "");
        return Spelling.Printable($"line {Line}{row}, {Column}: was {Shown(Before)}, is {Shown(Now)}{size}");

        static string Shown(string cell) => cell.Length == 0 ? "empty" : Spelling.Excerpt(cell);
    }
}

/// <summary>How a table differs from a stored one: in its shape, in which case no cell is compared, or in some cells.</summary>
internal sealed record TableChange(Option<string> Shape, MovedCell[] Cells)
{
    private const int MostCellsNamed = 20;

    public bool IsNone => Shape.IsNone && Cells.Length == 0;

    public static TableChange Between(CsvTable before, CsvTable now, Tolerance tolerance)
    {
        var shape = ChangeOfShape(before, now);
        return new(shape, shape.IsSome ? [] : [.. Moves(before, now, tolerance)]);
    }

    public override string ToString() => Shape.IfNone(() =>
    {
        var count = Cells.Length switch { 0 => "no cell", 1 => "1 cell", var many => $"{many} cells" };
        string[] more = Cells.Length > MostCellsNamed ? [$"and {Cells.Length - MostCellsNamed} more"] : [];
        return string.Join("\n  ", [$"{count} moved", .. Cells.Take(MostCellsNamed).Select(cell => cell.ToString()), .. more]);
    });

    private static Option<string> ChangeOfShape(CsvTable before, CsvTable now)
    {
        if (!now.Columns.Select(CsvCell.Unguarded).SequenceEqual(before.Columns.Select(CsvCell.Unguarded)))
            return Spelling.Printable($"the columns were {string.Join(", ", before.Columns)}, and are {string.Join(", ", now.Columns)}");
        return now.Rows.Length == before.Rows.Length ? None : $"there were {before.Rows.Length} rows, and there are {now.Rows.Length}";
    }

    private static IEnumerable<MovedCell> Moves(CsvTable before, CsvTable now, Tolerance tolerance) =>
        from row in Enumerable.Range(0, now.Rows.Length)
        from column in Enumerable.Range(0, now.Columns.Length)
        where !tolerance.Allows(now.Rows[row][column], before.Rows[row][column])
        select new MovedCell(row + 2, RowName(before.Columns, before.Rows[row]), now.Columns[column], before.Rows[row][column], now.Rows[row][column]);

    /// <summary>In our tables, the cells up to the scheme, or up to the metric where there is one, say what a row is about.</summary>
    private static string RowName(string[] columns, string[] row)
    {
        var keys = Math.Max(columns.IndexOf("scheme"), columns.IndexOf("metric")) + 1;
        return string.Join(", ", columns.Zip(row, (column, cell) => $"{column} {cell}").Take(keys));
    }
}
