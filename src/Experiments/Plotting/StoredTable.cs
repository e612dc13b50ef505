using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Plotting;

/// <summary>One of a study's tables, read a line at a time. A fault is thrown as <see cref="InputFile"/> expects it.</summary>
internal sealed class StoredTable
{
    /// <summary>As many as a table keeps.</summary>
    private const int Digits = 12;

    private readonly IEnumerator<string[]> lines;
    private readonly Study study;

    /// <summary>For each sweep, its column and the place of each value in it.</summary>
    private readonly (int Column, ILookup<string, int> Places)[] sweeps;

    private int lineNumber = 1;

    private StoredTable(IEnumerator<string[]> lines, Study study)
    {
        (this.lines, this.study) = (lines, study);
        Columns = lines.MoveNext() ? [.. lines.Current.Select(CsvCell.Unguarded)] : throw new InvalidDataException("is empty");
        sweeps =
        [
            .. study.Sweeps.Select(sweep =>
                (Column(sweep.Column), sweep.Values.Index().ToLookup(value => Table.Show(value.Item, Digits), value => value.Index))),
        ];
    }

    public string[] Columns { get; }

    public static Eff<T> Read<T>(string path, Study study, Func<StoredTable, Fin<T>> read) => InputFile.Open(path, stream =>
    {
        using var text = new StreamReader(stream);
        using var lines = CsvTable.Lines(text, ',').GetEnumerator();
        return read(new(lines, study));
    });

    public int Column(string name) => Columns.IndexOf(name) is >= 0 and var column
        ? column
        : throw new InvalidDataException($"has no column '{name}'; 'fddas sweep' writes it anew");

    /// <summary>Each line's cells, with the number of its point.</summary>
    public IEnumerable<(int Point, string[] Cells)> Rows()
    {
        while (lines.MoveNext())
        {
            lineNumber++;
            if (lines.Current.Length != Columns.Length)
                throw Fault($"has {lines.Current.Length} cells, but there are {Columns.Length} columns");
            yield return (PointOf(lines.Current), lines.Current);
        }
    }

    /// <summary>NaN for an empty cell.</summary>
    public double Number(string cell) => CsvCell.Plain(cell) == "" || !double.IsNaN(CsvCell.Number(cell))
        ? CsvCell.Number(cell)
        : throw Fault($"'{Spelling.Excerpt(cell)}' is not a finite number");

    public InvalidDataException Fault(string cause) => new($"line {lineNumber}: {cause}");

    /// <summary>The last sweep changes fastest.</summary>
    private int PointOf(string[] cells)
    {
        var point = 0;
        foreach (var (sweep, (column, places)) in Enumerable.Zip(study.Sweeps, sweeps))
        {
            var value = sweep.Parameter.Range.Parse(sweep.Name, cells[column]).IfFail(double.NaN);
            var place = places[Table.Show(value, Digits)].FirstOrDefault(-1);
            if (place < 0)
                throw Fault($"the study does not sweep {sweep.Name} over '{Spelling.Excerpt(cells[column])}'");
            point = (point * sweep.Values.Count) + place;
        }

        return point;
    }
}
