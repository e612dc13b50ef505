using FdDas.Experiments;

namespace FdDas.Results;

/// <summary>Two schemes' values of one metric, drop by drop.</summary>
internal sealed class Pairing(StudyResults results, Metric metric, int column, int first, int second)
{
    private IEnumerable<(DropResult First, DropResult Second)> Pairs =>
        results.Rows.Chunk(results.SchemeCount).Select(drop => (drop[first], drop[second]));

    public static Fin<Pairing> Of(StudyResults results, Metric metric, Scheme first, Scheme second) =>
        from column in results.Study.ColumnOf(metric)
        from one in results.PlaceOf(first)
        from other in results.PlaceOf(second)
        select new Pairing(results, metric, column, one, other);

    public Summary Difference() => Summarise(metric.Derived(metric.Name, metric.Name), (a, b) => a - b);

    public Fin<Summary> InDecibels()
    {
        if (results.Study.Goal is { Goal: Goal.Sinr } && (metric == Metric.Value || metric == Metric.UpperBound))
            return new InputError(metric.Name, "is a margin, and so in dB already; use TryDifference");

        var unfit = Pairs
            .Where(pair => pair.First.IsServed && pair.Second.IsServed)
            .SelectMany(pair => new[] { pair.First, pair.Second })
            .FirstOrDefault(row => row.Values[column] <= 0);
        if (unfit is not null)
        {
            var value = Table.Show(unfit.Values[column], 4);
            return new InputError(metric.Name, $"is {value} in row {unfit.Row}, but decibels need values above zero");
        }

        var stem = metric.IsPower && metric.Name.EndsWith("_w", StringComparison.Ordinal)
            ? metric.Name[..^2]
            : metric.Name;
        var inDecibels = metric.Derived($"{stem}_difference_db", $"{results.Study.Aim.LabelOf(metric)}, difference (dB)");
        return Summarise(inDecibels, (a, b) => Decibels.FromRatio(a / b).Value);
    }

    private Summary Summarise(Metric shown, Func<double, double, double> compare)
    {
        // A pair fares as its worse row, whose number and note then explain a failure.
        var rows =
            from pair in Pairs
            let worse = pair.First.Status >= pair.Second.Status ? pair.First : pair.Second
            select worse with
            {
                Scheme = $"{pair.First.Scheme} minus {pair.Second.Scheme}",
                Values = Array(compare(pair.First.Values[column], pair.Second.Values[column])),
                EachUser = null,
            };
        return new(results.Study, shown, Averaging.CommonDrops, rows, schemes: 1, column: 0);
    }
}
