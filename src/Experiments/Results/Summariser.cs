using FdDas.Experiments;

namespace FdDas.Results;

/// <summary>
/// One scheme at one point: how its drops ended, and the values of those that count, in the drops' order.
/// </summary>
internal sealed record DropValues(Arr<double> Point, string Scheme, Tally Tally, double[] Values)
{
    /// <summary>What a distribution is of: those values, or every user's where a drop's value is a mean over its users.</summary>
    public double[] Population { get; init; } = Values;
}

/// <summary>Sums up a stream of rows a point at a time, holding one number for each drop and scheme of that point.</summary>
internal static class Summariser
{
    /// <summary>The rows come by point, then drop, then scheme.</summary>
    public static IEnumerable<SummaryRow> Rows(
        IEnumerable<DropResult> rows, int schemes, int drops, int column, Averaging over) =>
        Values(rows, schemes, drops, column, over)
            .Select(sample => new SummaryRow(sample.Point, sample.Scheme, sample.Tally, Estimate.Of(sample.Values)));

    public static IEnumerable<DropValues> Values(
        IEnumerable<DropResult> rows, int schemes, int drops, int column, Averaging over)
    {
        var samples = Enumerable.Range(0, schemes).Select(_ => new List<double>()).ToArray();
        var users = Enumerable.Range(0, schemes).Select(_ => new List<double>()).ToArray();
        var tallies = new Tally[schemes];
        foreach (var drop in rows.Chunk(Math.Max(schemes, 1)))
        {
            var counts = over == Averaging.OwnDrops || drop.All(row => row.IsServed);
            for (var s = 0; s < schemes; s++)
            {
                tallies[s] = tallies[s].Add(drop[s].Status);
                if (counts && !double.IsNaN(drop[s].Values[column]))
                {
                    samples[s].Add(drop[s].Values[column]);
                    users[s].AddRange(drop[s].EachUser?[column] ?? []);
                }
            }

            for (var s = 0; s < schemes && drop[0].Drop == drops - 1; s++)
            {
                DropValues sample = new(drop[s].Point, drop[s].Scheme, tallies[s], [.. samples[s]]);
                yield return users[s].Count == 0 ? sample : sample with { Population = [.. users[s]] };
                users[s].Clear();
                samples[s].Clear();
                tallies[s] = default;
            }
        }
    }
}
