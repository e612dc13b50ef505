using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using FdDas.Files;
using nietras.SeparatedValues;

namespace FdDas.Experiments;

/// <summary>The cells of a CSV text, without what pandas, Excel or MATLAB add when they save it again.</summary>
internal sealed partial record CsvTable(string[] Columns, string[][] Rows)
{
    public static Eff<CsvTable> Read(string path) => InputFile.Open(path, stream => Parse(path, Decode(InputFile.ToUtf8(stream).Span)));

    public static Fin<CsvTable> Parse(string place, string csv)
    {
        var text = SeparatorHint().Replace(csv.TrimStart('\uFEFF').ReplaceLineEndings("\n"), "").TrimEnd('\n');
        if (text.Count('"') % 2 != 0)
            return new InputError(place, "has a quote that is not closed");

        var lines = Lines(new StringReader(text), SeparatorOf(text)).ToList();
        while (lines is [_, .., var last] && last.All(cell => cell.Length == 0))
            lines.RemoveAt(lines.Count - 1);
        if (lines.Count == 0)
            return new InputError(place, "is empty");

        var uneven = lines.FindIndex(line => line.Length != lines[0].Length);
        return uneven < 0
            ? new CsvTable(lines[0], [.. lines.Skip(1)]).WithoutIndex()
            : new InputError(place, $"has {lines[uneven].Length} cells in line {uneven + 1}, but {lines[0].Length} columns");
    }

    /// <summary>Streams the cells of each line, the heading first.</summary>
    public static IEnumerable<string[]> Lines(TextReader text, char separator)
    {
        using var reader = Sep.New(separator).Reader(o => o with { HasHeader = false, Unescape = true, DisableColCountCheck = true }).From(text);
        while (reader.MoveNext())
        {
            var cells = reader.Current[..].ToStringsArray();
            yield return separator == ',' ? cells : [.. cells.Select(WithDecimalPoint)];
        }
    }

    /// <summary>Where the comma is the decimal mark, Excel parts cells by semicolons; its "Unicode text" has tabs.</summary>
    private static char SeparatorOf(string text)
    {
        var heading = text.Split('\n', 2)[0];
        var unquoted = string.Concat(heading.Split('"').Where((_, part) => part % 2 == 0));
        return ",;\t".FirstOrDefault(unquoted.Contains, ',');
    }

    /// <summary>Excel's plain "CSV" is in the system's code page, of which the Western one is assumed.</summary>
    private static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes);

    private static string WithDecimalPoint(string cell) => DecimalComma().IsMatch(cell) ? cell.Replace(',', '.') : cell;

    [GeneratedRegex(@"\A""?sep=.""?\n")]
    private static partial Regex SeparatorHint();

    [GeneratedRegex(@"\A[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\z")]
    private static partial Regex DecimalComma();

    /// <summary>Each time that pandas saves a table, it puts a nameless column first, which counts the rows. R counts from 1.</summary>
    private CsvTable WithoutIndex()
    {
        var isNameless = Columns is [var name, _, ..] && (name == "" || name.StartsWith("Unnamed: ", StringComparison.Ordinal));
        return isNameless && (CountsFrom(0) || CountsFrom(1))
            ? new CsvTable(Columns[1..], [.. Rows.Select(row => row[1..])]).WithoutIndex()
            : this;

        bool CountsFrom(int first) => Rows.Index().All(row => row.Item[0] == (first + row.Index).ToString(CultureInfo.InvariantCulture));
    }
}
