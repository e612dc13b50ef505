using FdDas.Results;

namespace FdDas.Experiments;

/// <summary>Every row of a finished study.</summary>
public sealed class StudyResults
{
    internal StudyResults(Study study, Arr<DropResult> rows) => (Study, Rows) = (study, rows);

    /// <summary>The study that was run.</summary>
    public Study Study { get; }

    /// <summary>One row for each point, drop and scheme, in that order.</summary>
    public Arr<DropResult> Rows { get; }

    private int SchemeCount => Rows.Count / Study.UnitCount;

    /// <summary>Mean, median and confidence intervals of a metric for each point and scheme.</summary>
    /// <exception cref="ArgumentException">The study did not record the metric.</exception>
    public Summary Summarise(Metric metric, Averaging over = Averaging.OwnDrops) =>
        new(Study, metric, over, Summariser.Rows(Rows, SchemeCount, Study.DropCount, Column(metric), over).ToArr());

    /// <summary>The rows of some schemes alone, so that <see cref="Averaging.CommonDrops"/> means the drops that these served.</summary>
    /// <exception cref="ArgumentException">The study did not compare one of the schemes.</exception>
    public StudyResults Only(params IEnumerable<Scheme> schemes)
    {
        var names = schemes.Select(scheme => scheme.Name).ToList();
        names.ForEach(name => Find(Rows.Take(SchemeCount).Select(row => row.Scheme), name, "Compare"));
        return new(Study, Rows.Filter(row => names.Contains(row.Scheme)));
    }

    /// <summary>The paired difference, first minus second, drop by drop, over the drops that both served.</summary>
    /// <exception cref="ArgumentException">The study did not record the metric or compare the schemes.</exception>
    public Summary Difference(Metric metric, Scheme first, Scheme second)
    {
        var (column, name) = (Column(metric), $"{first.Name} minus {second.Name}");
        var differences = Only(first).Rows.AsEnumerable().Zip(Only(second).Rows, (a, b) => a with
        {
            Scheme = name,
            Status = (DropStatus)Math.Max((int)a.Status, (int)b.Status),
            Values = Array(a.Values[column] - b.Values[column]),
        });
        var signed = Metric.Create(metric.Name, metric.Measure);
        return new(Study, signed, Averaging.CommonDrops, Summariser.Rows(differences, 1, Study.DropCount, 0, Averaging.CommonDrops).ToArr());
    }

    /// <summary>The rows as a table.</summary>
    public Table ToTable() => DropTable.Of(Study, Rows);

    private int Column(Metric metric) => Find(Study.Metrics.Map(known => known.Name), metric.Name, "Measure");

    private static int Find(IEnumerable<string> names, string name, string step) => names.ToList().IndexOf(name) is >= 0 and var index
        ? index
        : throw new ArgumentException($"The study has no {name}: add it with {step} before running.");
}
