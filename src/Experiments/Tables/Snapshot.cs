using System.Globalization;
using FdDas.Files;
using nietras.SeparatedValues;

namespace FdDas.Experiments;

/// <summary>
/// Compares a table with a stored one within a tolerance, so that a last digit cannot fail a snapshot.
/// </summary>
public static class Snapshot
{
    private const int MostCellsNamed = 20;

    /// <summary>
    /// Succeeds if two CSV texts agree, and otherwise names the cells that moved. Two numbers agree if they differ by
    /// at most absoluteTolerance + relativeTolerance × |stored|. Text must be equal, and so must two whole numbers,
    /// since those are counts and seeds.
    /// </summary>
    public static Fin<Unit> Compare(
        string received, string stored, double relativeTolerance, double absoluteTolerance = 0)
    {
        if (!(relativeTolerance is >= 0 and < 1 && absoluteTolerance >= 0 && double.IsFinite(absoluteTolerance)))
            return new InputError("tolerance", "must be finite and at least 0, and a relative one below 1");
        return
            from now in Parse("the received table", received)
            from before in Parse("the stored table", stored)
            from shaped in CheckShape(now, before)
            from equal in Report([.. Moves(now, before, new(relativeTolerance, absoluteTolerance))])
            select unit;
    }

    private static Fin<string[][]> Parse(string place, string csv)
    {
        var options = Sep.New(',')
            .Reader(o => o with { HasHeader = false, Unescape = true, DisableColCountCheck = true });
        using var reader = options.FromText(csv.TrimStart('\uFEFF').TrimEnd('\r', '\n'));
        var rows = new List<string[]>();
        foreach (var row in reader)
            rows.Add(row[..].ToStringsArray());
        var uneven = rows.FindIndex(row => row.Length != rows[0].Length);
        return rows.Count == 0 ? new InputError(place, "is empty")
            : uneven < 0 ? rows.ToArray()
            : new InputError(
                place, $"has {rows[uneven].Length} cells in line {uneven + 1}, but {rows[0].Length} columns");
    }

    private static Fin<Unit> CheckShape(string[][] now, string[][] before) =>
        !now[0].SequenceEqual(before[0])
            ? new InputError(
                "snapshot", $"the columns were {string.Join(", ", before[0])}, and are {string.Join(", ", now[0])}")
            : now.Length != before.Length
            ? new InputError("snapshot", $"there were {before.Length - 1} rows, and there are {now.Length - 1}")
            : unit;

    private static IEnumerable<string> Moves(string[][] now, string[][] before, Tolerance tolerance) =>
        from line in Enumerable.Range(1, now.Length - 1)
        from column in Enumerable.Range(0, now[0].Length)
        where !tolerance.Allows(now[line][column], before[line][column])
        select $"line {line + 1}{RowName(before[0], before[line])}, {now[0][column]}: "
            + Move(now[line][column], before[line][column]);

    /// <summary>In our tables, the cells up to the scheme say what a row is about.</summary>
    private static string RowName(string[] columns, string[] row)
    {
        var keys = columns.Zip(row, (column, cell) => $"{column} {cell}").Take(columns.IndexOf("scheme") + 1).ToArray();
        return keys.Length == 0 ? "" : $" ({string.Join(", ", keys)})";
    }

    private static string Move(string now, string before)
    {
        var change = (Number(now) - Number(before)) / Math.Abs(Number(before));
        var size = double.IsFinite(change) ? $" (a relative change of {Table.Show(change, 2)})" : "";
        return $"was {Shown(before)}, is {Shown(now)}{size}";

        static string Shown(string cell) => cell.Length == 0 ? "empty" : Spelling.Excerpt(cell);
    }

    private static Fin<Unit> Report(string[] moves)
    {
        if (moves.Length == 0)
            return unit;
        string[] more = moves.Length > MostCellsNamed ? [$"and {moves.Length - MostCellsNamed} more"] : [];
        var count = moves.Length == 1 ? "1 cell" : $"{moves.Length} cells";
        return new InputError(
            "snapshot", string.Join("\n  ", [$"{count} moved", .. moves.Take(MostCellsNamed), .. more]));
    }

    /// <summary>NaN for anything but a finite number.</summary>
    private static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : double.NaN;

    private sealed record Tolerance(double Relative, double Absolute)
    {
        public bool Allows(string now, string before)
        {
            var areWhole = IsWhole(now) && IsWhole(before);
            var allowed = areWhole ? 0 : Absolute + (Relative * Math.Abs(Number(before)));
            return now == before || Math.Abs(Number(now) - Number(before)) <= allowed;
        }

        private static bool IsWhole(string cell) => long.TryParse(cell, CultureInfo.InvariantCulture, out _);
    }
}
