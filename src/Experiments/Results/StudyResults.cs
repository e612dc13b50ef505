using FdDas.Results;

namespace FdDas.Experiments;

/// <summary>Every row of a finished study.</summary>
public sealed class StudyResults
{
    internal StudyResults(Study study, Arr<DropResult> rows)
    {
        Study = study;
        Rows = rows;
    }

    /// <summary>The study that was run.</summary>
    public Study Study { get; }

    /// <summary>One row for each point, drop and scheme, in that order.</summary>
    public Arr<DropResult> Rows { get; }

    internal int SchemeCount => Rows.Count / Study.UnitCount;

    /// <summary>
    /// Mean, median and confidence intervals of a metric for each point and scheme. Fails if the study did not record
    /// the metric.
    /// </summary>
    public Fin<Summary> TrySummarise(Metric metric, Averaging over = Averaging.OwnDrops) =>
        Study.ColumnOf(metric).Map(column => new Summary(Study, metric, over, Rows, SchemeCount, column));

    /// <summary>
    /// The rows of some schemes alone, so that <see cref="Averaging.CommonDrops"/> means the drops that these served.
    /// Fails if one of them is not among the rows.
    /// </summary>
    public Fin<StudyResults> TryOnly(params IEnumerable<Scheme> schemes)
    {
        Scheme[] kept = [.. schemes];
        return InputError.Unless(
            kept.SelectMany(scheme => InputError.In(PlaceOf(scheme))),
            () => new StudyResults(Study, Rows.Filter(row => kept.Any(scheme => scheme.Name == row.Scheme))));
    }

    /// <summary>The paired difference, first minus second, drop by drop, over the drops that both served.</summary>
    public Fin<Summary> TryDifference(Metric metric, Scheme first, Scheme second) =>
        Pairing.Of(this, metric, first, second).Map(pairs => pairs.Difference());

    /// <summary>
    /// The paired difference in dB, 10 log₁₀(first / second), drop by drop, over the drops that both served. Fails if
    /// one of those values is not above zero.
    /// </summary>
    public Fin<Summary> DifferenceInDecibels(Metric metric, Scheme first, Scheme second) =>
        Pairing.Of(this, metric, first, second).Bind(pairs => pairs.InDecibels());

    /// <summary>As <see cref="TrySummarise"/>, but it throws.</summary>
    /// <exception cref="ArgumentException">The study did not record the metric.</exception>
    public Summary Summarise(Metric metric, Averaging over = Averaging.OwnDrops) => OrThrow(TrySummarise(metric, over));

    /// <summary>As <see cref="TryOnly"/>, but it throws.</summary>
    /// <exception cref="ArgumentException">The study did not compare one of the schemes.</exception>
    public StudyResults Only(params IEnumerable<Scheme> schemes) => OrThrow(TryOnly(schemes));

    /// <summary>As <see cref="TryDifference"/>, but it throws.</summary>
    /// <exception cref="ArgumentException">The study did not record the metric or compare the schemes.</exception>
    public Summary Difference(Metric metric, Scheme first, Scheme second) =>
        OrThrow(TryDifference(metric, first, second));

    /// <summary>The rows as a table.</summary>
    public Table ToTable() => DropTable.Of(Study, Rows);

    /// <summary>Where a scheme's row stands among those of one drop.</summary>
    internal Fin<int> PlaceOf(Scheme scheme)
    {
        var place = Enumerable.Range(0, SchemeCount).FirstOrDefault(s => Rows[s].Scheme == scheme.Name, -1);
        return place < 0 ? new InputError(scheme.Name, "is not among these results; add it with Compare before running")
            : Study.SchemeOf(Rows[place].Row).IsSameFunction(scheme) ? place
            : new InputError(scheme.Name, "the study ran another scheme of this name; pass the one given to Compare");
    }

    private static T OrThrow<T>(Fin<T> result) => result.IfFail(fault =>
        throw new ArgumentException(string.Join("; ", InputError.Flatten(fault).Select(one => one.Message))));
}
