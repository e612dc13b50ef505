using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace FdDas.Files;

/// <summary>One matrix in a table of text, perhaps under a title and column names and beside row labels.</summary>
internal static partial class CsvReader
{
    public static ArrayEntry Entry(string text, string name)
    {
        if (text.Count(c => c is ',' or ';' or '\t' or '\n' or '\r' or '|') > Limits.TableEntries || text.Count(' ') > 4 * Limits.TableEntries)
            throw new InvalidDataException($"has more than the limit of {Limits.TableEntries} cells; save it as .npy or .mat");
        if (text.AsSpan().TrimStart() is ['{' or '[', ..])
            throw new InvalidDataException("looks like JSON, not a table of numbers");

        var all = Rows(text);
        var headings = all.TakeWhile(row => !row.Cells.Any(LooksNumeric)).Count();
        var rows = all[headings..];
        var hasIndex = rows is [{ Cells: ["", .. var names] }, _, ..] && Counts(names);
        (headings, rows) = hasIndex ? (headings + 1, rows[1..]) : (headings, rows);
        if (rows.Length == 0)
            throw new InvalidDataException("holds no numbers");

        if (headings > 0 && all[headings - 1].Cells.Length > rows.Max(row => row.Cells.Length))
            throw new InvalidDataException($"line {all[headings - 1].Line} names more columns than have values");

        var labels = rows.Select(row => row.Cells[0]).ToArray();
        var hasCorner = headings > 0 && all[headings - 1].Cells is ["", ..] corner && corner.Length == rows[0].Cells.Length;
        var hasLabels = (hasCorner && Counts(labels)) || hasIndex
            || ((headings > 0 || rows.Length > 1) && labels.All(label => label.Length > 0 && !LooksNumeric(label)));
        rows = hasLabels ? [.. rows.Select(row => row with { Cells = row.Cells[1..] })] : rows;
        RefuseAmbiguity(rows, headings > 0);

        var values = rows.SelectMany(row => Values(row, rows[0], hasLabels ? 2 : 1)).ToArray();
        var isComplex = rows.Any(row => row.Cells.Any(cell => cell.TrimEnd(')') is [.., 'i' or 'j' or 'I' or 'J' or 'm']));
        var skipped = new[] { headings > 0 ? $"the headings above line {rows[0].Line}" : null, hasLabels ? "the labels in column 1" : null }
            .OfType<string>().ToArray();
        return new(name, [rows.Length, rows[0].Cells.Length], isComplex ? ArrayEntry.Complex : ArrayEntry.Real)
        {
            ReadNumbers = shape => new(shape, values, isComplex, isColumnMajor: false),
            Remark = skipped.Length > 0 ? $"passed over {string.Join(" and ", skipped)}" : null,
        };
    }

    private static Row[] Rows(string text)
    {
        text = Comment().Replace(text.ReplaceLineEndings("\n").Replace('\u00A0', ' '), "");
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

    private static void RefuseAmbiguity(Row[] rows, bool hasHeadings)
    {
        if (rows.Length > 1 && rows[0].Cells.Length > 1 && Counts(rows[0].Cells) && !rows[1].Cells.All(IsWhole))
        {
            throw new InvalidDataException(
                $"line {rows[0].Line} counts upward and may be column numbers; remove it, or write values with a decimal point");
        }

        if (hasHeadings && rows.Length > 1 && Counts([.. rows.Select(row => row.Cells.FirstOrDefault(""))]) && !rows[0].Cells.All(IsWhole))
            throw new InvalidDataException("column 1 counts upward and may be row numbers; remove it, or write values with a decimal point");
        if (rows.FirstOrDefault(row => row.Has(',')) is { } comma && rows.FirstOrDefault(row => row.Has('.')) is { } point)
        {
            throw new InvalidDataException(
                $"has a comma inside a number on line {comma.Line} and a point on line {point.Line}; use one decimal mark, and no thousands separator");
        }
    }

    private static IEnumerable<Complex> Values(Row row, Row first, int firstColumn) =>
        row.Cells.Length != first.Cells.Length
            ? throw new InvalidDataException($"line {row.Line} has {row.Cells.Length} values, but line {first.Line} has {first.Cells.Length}")
            : row.Cells.Select((cell, i) => ComplexText.Parse(cell) ?? throw new InvalidDataException(
                $"line {row.Line}, column {i + firstColumn}: "
                + (cell.Length == 0 ? "the cell is empty" : $"'{Spelling.Excerpt(cell)}' is not a number such as 1.5e-3, 1+2i or (1+2j)")));

    /// <summary>A number, a mistyped one or the mark of a missing one: never a heading or label to pass over.</summary>
    private static bool LooksNumeric(string cell) => StartOfNumber().IsMatch(cell);

    private static bool IsWhole(string cell) => cell.TrimStart('-').All(char.IsAsciiDigit);

    /// <summary>0, 1, 2, … or 1, 2, 3, …</summary>
    private static bool Counts(string[] cells) =>
        cells is ["0" or "1", ..] && cells.Select((cell, i) => cell == $"{i + (cells[0][0] - '0')}").All(holds => holds);

    [GeneratedRegex(@"^[(\s]*[-+−]?([.,]?[0-9]|(nan|inf|n/?a|null|none)\b|#|[ij]$)", RegexOptions.IgnoreCase)]
    private static partial Regex StartOfNumber();

    /// <summary>Comments and Excel's "sep=;", but not a spreadsheet's #N/A or #DIV/0!.</summary>
    [GeneratedRegex(@"^(?> *)(#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//|""?sep=).*", RegexOptions.Multiline)]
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
