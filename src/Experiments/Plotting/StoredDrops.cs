using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Plotting;

/// <summary>One metric of a finished study, read from its tables. They are the same in every release, and hold every scheme.</summary>
internal sealed class StoredDrops
{
    private const string FileName = "drops.csv";

    private const string Unfinished = "finish the study with 'fddas sweep', or merge its shards";

    private readonly Study study;

    /// <summary>Each scheme's entries, by point and then by drop.</summary>
    private readonly OrderedDictionary<string, Entry?[]> entries = [];

    private StoredDrops(Study study, Metric metric) => (this.study, Metric) = (study, metric);

    public Metric Metric { get; }

    public IReadOnlyList<string> Schemes => [.. entries.Keys];

    /// <summary>The named metric, or else the first, which is what the study optimises.</summary>
    public static Eff<StoredDrops> Read(string root, StudyOutline outline, Option<string> metric) =>
        Eff(() => Path.Combine(root, FileName)).Bind(path => SystemPath.IsFile(path)
            ? StoredTable.Read(path, outline.Study, table => MetricIn(table, metric).Map(found => Fill(table, outline, found)))
            : FailEff<StoredDrops>(new InputError(root, $"has no {FileName} yet; {Unfinished}")));

    /// <summary>Every user's value of a metric such as user_rate, by point and scheme.</summary>
    public Eff<ILookup<(int Point, string Scheme), double>> ReadEachUser(string root) =>
        StoredTable.Read(Path.Combine(root, $"{Metric.Name}_cdf.csv"), study, table =>
        {
            var (scheme, value) = (table.Column("scheme"), table.Column("value"));
            return FinSucc(table.Rows()
                .Select(row => (Key: (row.Point, CsvCell.Unguarded(row.Cells[scheme])), Value: table.Number(row.Cells[value])))
                .Where(row => !double.IsNaN(row.Value))
                .ToLookup(row => row.Key, row => row.Value));
        });

    /// <summary>Some schemes' rows at a point, by drop and then by scheme, with this metric as their one value.</summary>
    public IEnumerable<DropResult> RowsAt(int point, IReadOnlyList<string> schemes) =>
        from drop in Enumerable.Range(0, study.DropCount)
        from scheme in schemes
        let entry = entries[scheme][(point * study.DropCount) + drop]!.Value
        select new DropResult(Row: 0, Arr<double>.Empty, drop, scheme, entry.Status, Array(entry.Value), Note: "");

    /// <summary>A metric of the user's own is known only by its name.</summary>
    private static Fin<Metric> MetricIn(StoredTable table, Option<string> asked)
    {
        string[] names = [.. table.Columns.Take(table.Column("note")).Skip(table.Column("status") + 1)];
        var name = asked.IfNone(names.FirstOrDefault(""));
        return names.Contains(name)
            ? Metric.BuiltIn.Find(known => known.Name == name).IfNone(() => Metric.Value.Derived(name, name))
            : Assignment.Unknown("--metric", name, names);
    }

    private static StoredDrops Fill(StoredTable table, StudyOutline outline, Metric metric)
    {
        var (study, drops) = (outline.Study, new StoredDrops(outline.Study, metric));
        var (dropColumn, schemeColumn) = (table.Column("drop"), table.Column("scheme"));
        var (statusColumn, valueColumn) = (table.Column("status"), table.Column(metric.Name));
        foreach (var (point, cells) in table.Rows())
        {
            var drop = CsvCell.Whole(cells[dropColumn]) is >= 0 and var whole && whole < study.DropCount
                ? (int)whole
                : throw table.Fault($"the study has no drop '{Spelling.Excerpt(cells[dropColumn])}'");
            var status = cells[statusColumn].All(char.IsLetter) && Enum.TryParse<DropStatus>(cells[statusColumn], ignoreCase: true, out var known)
                ? known
                : throw table.Fault($"'{Spelling.Excerpt(cells[statusColumn])}' is not a status");
            ref var entry = ref drops.EntriesOf(CsvCell.Unguarded(cells[schemeColumn]))[(point * study.DropCount) + drop];
            entry = entry is null ? new(status, table.Number(cells[valueColumn])) : throw table.Fault("repeats an earlier row");
        }

        // While a study is being extended, its folder keeps the tables of the smaller one.
        var lacking = outline.Schemes.Union(drops.Schemes).FirstOrDefault(scheme => drops.EntriesOf(scheme).Contains(null));
        return lacking is null && drops.entries.Count > 0
            ? drops
            : throw new InvalidDataException($"lacks rows of {Spelling.Excerpt(lacking ?? "every scheme")}; {Unfinished}");
    }

    private Entry?[] EntriesOf(string scheme)
    {
        if (!entries.TryGetValue(scheme, out var all))
            entries[scheme] = all = new Entry?[study.UnitCount];
        return all;
    }

    private readonly record struct Entry(DropStatus Status, double Value);
}
