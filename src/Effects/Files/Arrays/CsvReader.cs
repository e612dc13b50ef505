using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace FdDas.Files;

/// <summary>One matrix in a table of text, perhaps under a title and column names and beside row labels.</summary>
internal static partial class CsvReader
{
    /// <summary>With <paramref name="everyCell"/>, no number is a doubtful label or half of an entry.</summary>
    public static ArrayEntry Entry(string text, string name, bool everyCell)
    {
        if (text.Count(c => c is ',' or ';' or '\t' or '\n' or '\r' or '|') > Limits.TableEntries || text.Count(' ') > 4 * Limits.TableEntries)
            throw new InvalidDataException($"has more than the limit of {Limits.TableEntries} cells; save it as .npy or .mat");
        if (text.AsSpan().TrimStart() is ['{' or '[', ..])
            throw new InvalidDataException("looks like JSON, not a table of numbers");

        var all = Rows(text);
        var headings = all.TakeWhile(row => !row.Cells.Any(LooksNumeric)).Count();
        var rows = all[headings..];
        var hasIndex = NumbersRowsAndColumns(rows);
        (headings, rows) = hasIndex ? (headings + 1, rows[1..]) : (headings, rows);
        if (rows.Length == 0)
            throw new InvalidDataException("holds no numbers");

        if (headings > 0 && all[headings - 1].Cells.Length > rows.Max(row => row.Cells.Length))
            throw new InvalidDataException($"line {all[headings - 1].Line} names more columns than have values");

        var labels = rows.Select(row => row.Cells[0]).ToArray();
        var hasCorner = headings > 0 && all[headings - 1].Cells is ["", ..] corner && corner.Length == rows[0].Cells.Length;
        var hasLabels = (hasCorner && labels.All(IsDigits)) || hasIndex
            || ((headings > 0 || rows.Length > 1) && labels.All(label => label.Length > 0 && !LooksNumeric(label)));
        rows = hasLabels ? [.. rows.Select(row => row with { Cells = row.Cells[1..] })] : rows;
        RefuseMixedDecimalMarks(rows);

        var firstColumn = hasLabels ? 2 : 1;
        var written = rows.Select(row => Values(row, rows[0], firstColumn).ToArray()).ToArray();
        var joined = everyCell ? null : SplitNumbers.JoinNeighbours(written);
        var cells = joined ?? written;
        var names = headings > 0 ? all[headings - 1].Cells.Skip(firstColumn - 1).ToArray() : [];
        var isComplex = cells.Any(row => row.Any(cell => cell.HasImaginaryUnit));
        Complex[] values = [.. cells.SelectMany(row => row.Select(cell => cell.Value))];
        return new(name, [cells.Length, cells[0].Length], ArrayEntry.KindOf(isComplex))
        {
            ReadNumbers = shape => new(shape, values, isComplex, isColumnMajor: false),
            Remark = Remark(headings > 0 ? rows[0].Line : null, hasLabels, joined is not null),
            Doubts = everyCell ? [] : [.. DoubtfulRows(cells, rows), .. DoubtfulColumns(cells, names, firstColumn)],
        };
    }

    /// <summary>A corner that is empty or a name, with column numbers beside it and row numbers below, as in pandas.</summary>
    private static bool NumbersRowsAndColumns(Row[] rows)
    {
        if (rows is not [{ Cells: [var corner, .. var names] }, _, ..] || LooksNumeric(corner))
            return false;
        return (corner == "" && Counts(names)) || (names.All(IsDigits) && rows[1..].All(row => IsDigits(row.Cells[0])));
    }

    private static IEnumerable<DoubtfulLine> DoubtfulRows(TableCell[][] cells, Row[] rows) =>
        TableLabels.Among(cells, []).Select(row => new DoubtfulLine(
            0, row, $"line {rows[row].Line} has only whole numbers, and may be column numbers in a header"));

    private static IEnumerable<DoubtfulLine> DoubtfulColumns(TableCell[][] cells, string[] names, int firstColumn)
    {
        var columns = cells[0].Select((_, column) => cells.Select(row => row[column]).ToArray()).ToArray();
        return TableLabels.Among(columns, names).Select(column => new DoubtfulLine(
            1, column, $"column {column + firstColumn} has only whole numbers, and may be row numbers or ids"));
    }

    private static string? Remark(int? lineUnderHeadings, bool hasLabels, bool joinedParts)
    {
        string?[] steps =
        [
            lineUnderHeadings is { } line ? $"passed over the headings above line {line}" : null,
            hasLabels ? "passed over the labels in column 1" : null,
            joinedParts ? "joined each real cell to the imaginary one after it, which --every-cell prevents" : null,
        ];
        return steps.Any(step => step is not null) ? string.Join(", and ", steps.OfType<string>()) : null;
    }

    private static Row[] Rows(string text)
    {
        text = Comment().Replace(text.ReplaceLineEndings("\n").Replace('\u00A0', ' '), "");
        text = SplitNumbers.JoinPairs(text.Replace('（', '(').Replace('）', ')'));
        var lines = text.Split('\n');
        var sample = lines.LastOrDefault(line => line.Any(char.IsAsciiDigit))?.Trim() + lines.FirstOrDefault(LooksNumeric)?.Trim();
        var unquoted = string.Concat(sample.Split('"').Where((_, i) => i % 2 == 0));
        var separator = ";\t|,".FirstOrDefault(unquoted.Contains);
        if (separator == default)
            (text, separator) = (Gap().Replace(SpacedSign().Replace(text, "$1"), "\t"), '\t');
        return Library.Guard("CSV", () => Split(text, separator));
    }

    private static Row[] Split(string text, char separator)
    {
        var options = Sep.New(separator).Reader(o => o with { HasHeader = false, DisableColCountCheck = true });
        using var reader = options.FromText("\n" + text); // Sep misnumbers the first line, so that is an empty one.
        var rows = new List<Row>();
        foreach (var row in reader)
        {
            var cells = row[..].ToStringsArray().Select(cell => cell.Trim().Trim('"').Trim()).ToArray();
            var used = System.Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            if (row.LineNumberToExcl > row.LineNumberFrom + 1 && cells.Any(cell => cell.Contains('\n') && cell.Split('\n')[1..].Any(LooksNumeric)))
                throw new InvalidDataException($"line {row.LineNumberFrom - 1}: a quote is not closed");
            if (used > 0)
                rows.Add(new(row.LineNumberFrom - 1, cells[..used]));
        }

        return [.. rows];
    }

    private static void RefuseMixedDecimalMarks(Row[] rows)
    {
        if (rows.FirstOrDefault(row => row.Has(',')) is { } comma && rows.FirstOrDefault(row => row.Has('.')) is { } point)
        {
            throw new InvalidDataException(
                $"has a comma inside a number on line {comma.Line} and a point on line {point.Line}; use one decimal mark, and no thousands separator");
        }
    }

    private static IEnumerable<TableCell> Values(Row row, Row first, int firstColumn) =>
        row.Cells.Length != first.Cells.Length
            ? throw new InvalidDataException($"line {row.Line} has {row.Cells.Length} values, but line {first.Line} has {first.Cells.Length}")
            : row.Cells.Select((cell, i) => ComplexText.Parse(cell) is { } value ? new TableCell(cell, value) : throw new InvalidDataException(
                $"line {row.Line}, column {i + firstColumn}: "
                + (cell.Length == 0 ? "the cell is empty" : $"'{Spelling.Excerpt(cell)}' is not a number such as 1.5e-3, 1+2i or (1,2)")));

    /// <summary>A number, a mistyped one or the mark of a missing one: never a heading or label to pass over.</summary>
    private static bool LooksNumeric(string cell) => StartOfNumber().IsMatch(cell);

    private static bool IsDigits(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);

    /// <summary>0, 1, 2, … or 1, 2, 3, …</summary>
    private static bool Counts(string[] cells) =>
        cells is ["0" or "1", ..] && cells.Select((cell, i) => cell == $"{i + (cells[0][0] - '0')}").All(holds => holds);

    [GeneratedRegex(@"^[(\s]*[-+−]?([.,]?[0-9]|(nan|inf|n/?a|null|none)\b|#|[ij]$)", RegexOptions.IgnoreCase)]
    private static partial Regex StartOfNumber();

    /// <summary>Comments, Markdown's fences and Excel's "sep=;", but not a spreadsheet's #N/A or #DIV/0!.</summary>
    [GeneratedRegex(@"^(?> *)(#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//|```|""?sep=).*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<! ) +([-+]) +")]
    private static partial Regex SpacedSign();

    [GeneratedRegex(@"(?<=\S) +")]
    private static partial Regex Gap();

    private sealed record Row(int Line, string[] Cells)
    {
        public bool Has(char mark) => Cells.Any(cell => cell.Contains(mark));
    }
}
