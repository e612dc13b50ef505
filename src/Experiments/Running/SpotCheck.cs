using FdDas.Experiments;
using FdDas.Scheduling;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>A saved row, beside what its study gives now.</summary>
internal sealed record Recomputed(int Row, Scheme Scheme, Trial Saved, Trial Fresh)
{
    public bool IsExact =>
        Saved.Status == Fresh.Status && Saved.Note == Fresh.Note && Saved.Values.SequenceEqual(Fresh.Values);
}

/// <summary>
/// Computes a few saved rows again: for each scheme, some of each status, spread over the points and drops.
/// </summary>
internal static class SpotCheck
{
    /// <summary>
    /// A change to a user's scheme may touch few of its rows; our own are dearer, and show a change at once.
    /// </summary>
    private const int OwnRows = 8;
    private const int SolverRows = 3;
    private const int RowsWithoutPolicy = 2;

    /// <summary>Its multiples spread evenly over [0, 1), and never fall in step with the drops of a point.</summary>
    private const double GoldenFraction = 0.6180339887498949;

    public static Fin<Recomputed[]> Run(
        Study study, JournalIndex saved, Func<Scheme, bool> isChecked, RunOptions options)
    {
        var rows = Choose(study, saved, isChecked);
        var results = new Workers<Study>(options.Threads.IfNone(Environment.ProcessorCount), () => study)
            .Run(rows.Length, (_, i) => Recompute(study, saved, rows[i], options.Cancellation));
        return options.Cancellation.IsCancellationRequested
            ? Errors.Cancelled
            : InputError.Unless(
                results.SelectMany(InputError.In), () => results.Select(one => (Recomputed)one).ToArray());
    }

    public static IEnumerable<int> Spread(int[] rows, int count) => rows.Length <= count
        ? rows
        : Enumerable.Range(0, count).Select(i => rows[(int)(i * GoldenFraction % 1 * rows.Length)]).Distinct();

    private static int[] Choose(Study study, JournalIndex saved, Func<Scheme, bool> isChecked)
    {
        var kinds =
            from line in saved.ReadSaved()
            from s in Enumerable.Range(0, study.Schemes.Count)
            where isChecked(study.Schemes[s])
            group (line.Unit * study.Schemes.Count) + s + 1 by (Scheme: s, line.Trials[s].Status);
        return [.. kinds.SelectMany(
            rows => Spread([.. rows], Quota(study.Schemes[rows.Key.Scheme], rows.Key.Status))).Order()];
    }

    private static int Quota(Scheme scheme, DropStatus status) =>
        status is not (DropStatus.Optimal or DropStatus.Feasible) ? RowsWithoutPolicy
        : scheme.Own is null ? SolverRows
        : OwnRows;

    private static Fin<Recomputed> Recompute(Study study, JournalIndex saved, int row, CancellationToken cancellation)
    {
        var unit = (row - 1) / study.Schemes.Count;
        var scheme = study.SchemeOf(row);
        var before = saved.Read(unit)[(row - 1) % study.Schemes.Count];
        if (cancellation.IsCancellationRequested)
            return Errors.Cancelled;
        return DropSource.Open(study, unit).Run().Map(problems =>
        {
            Trial Compute() => Trial.Run(problems(scheme), study.Metrics, cancellation);
            var first = new Recomputed(row, scheme, before, Compute());
            return first.IsExact || study.Metrics.ForAll(metric => metric.Own is null)
                ? first
                : WithoutUnrepeatableMetrics(study, first, Compute());
        });
    }

    /// <summary>A user's metric that differs on every run, such as a time, is no sign of a change.</summary>
    private static Recomputed WithoutUnrepeatableMetrics(Study study, Recomputed first, Trial again)
    {
        var values = first.Fresh.Values.Select((value, m) =>
            study.Metrics[m].Own is not null && !value.Equals(again.Values[m]) ? first.Saved.Values[m] : value);
        return first with { Fresh = first.Fresh with { Values = [.. values] } };
    }
}
