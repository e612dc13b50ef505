using System.Globalization;
using System.Text;
using FdDas.Files;
using nietras.SeparatedValues;

namespace FdDas.Experiments;

/// <summary>Rows of text and numbers under named columns.</summary>
public sealed class Table
{
    private const int StoredDigits = 12;

    /// <summary>A cell is text, a whole number or a double; NaN is an empty cell. The rows may be a stream.</summary>
    internal Table(IEnumerable<string> columns, IEnumerable<object[]> rows) => (Columns, Rows) = ([.. columns], rows);

    internal string[] Columns { get; }

    internal IEnumerable<object[]> Rows { get; }

    /// <summary>
    /// Comma-separated values. For a snapshot, keep the digits and use <see cref="Snapshot.Compare"/>.
    /// </summary>
    public string ToCsv(int significantDigits = StoredDigits)
    {
        using var text = new StringWriter();
        Write(text, Math.Clamp(significantDigits, 1, 17));
        return text.ToString();
    }

    /// <summary>Writes a CSV file, whole or not at all.</summary>
    public Eff<Unit> WriteCsv(string path) => AtomicFile.Write(path, stream =>
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        Write(text, StoredDigits);
    });

    /// <summary>
    /// Compares this table with a stored CSV file, as <see cref="Snapshot.Compare"/> does. It writes nothing.
    /// </summary>
    public Eff<Unit> CompareWith(string path, double relativeTolerance, double absoluteTolerance = 0) =>
        CsvTable.Read(path).Bind(stored => Snapshot.Against(ToCsv(), stored, new(relativeTolerance, absoluteTolerance)).ToEff());

    /// <summary>Aligned columns, to four digits.</summary>
    public override string ToString()
    {
        string[][] lines = [Columns, .. Rows.Select(row => row.Select(cell => Show(cell, 4)).ToArray())];
        var widths = Columns.Select((_, c) => lines.Max(line => line[c].Length)).ToArray();
        var isText = Columns.Select((_, c) => Rows.Any(row => row[c] is string)).ToArray();
        return string.Concat(lines.Select(line =>
            string.Join("  ", line.Select((cell, c) => isText[c] ? cell.PadRight(widths[c]) : cell.PadLeft(widths[c]))).TrimEnd() + "\n"));
    }

    internal static string Show(object cell, int digits) => cell switch
    {
        double.NaN => "",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        double number => double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("R", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private void Write(TextWriter text, int digits)
    {
        text.NewLine = "\n";
        using var csv = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true }).To(text, leaveOpen: true);
        foreach (var cells in Rows.Prepend([.. Columns]))
        {
            using var row = csv.NewRow();
            for (var c = 0; c < cells.Length; c++)
                row[c].Set(cells[c] is string words ? CsvCell.Guarded(words) : Show(cells[c], digits));
        }
    }
}
