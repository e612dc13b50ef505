using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Claims;

/// <summary>The readings of a claim over a study: one for each drop, in a case for each point or step.</summary>
internal sealed class StudySamples(StudyResults results, Func<DropRows, Fin<Reading>> measurement)
{
    private readonly Study study = results.Study;

    public Study Study => study;

    public Sample[] AtPoints() =>
        [.. Enumerable.Range(0, study.PointCount).Select(point => Case(Label(point), drop => Read(point, drop)))];

    /// <summary>The rise from each value of an axis to the next one listed, with the other axes held still.</summary>
    public Fin<Sample[]> AlongSteps<T>(Axis<T> axis) => study.PlaceOf(axis).Bind<Sample[]>(place =>
    {
        var values = study.Sweeps[place].Values.Count;
        if (values < 2)
            return new InputError(axis.Name, "needs two values or more for a claim about its steps");

        // The last sweep changes fastest.
        var stride = study.Sweeps.AsEnumerable().Skip(place + 1)
            .Aggregate(1, (size, sweep) => size * sweep.Values.Count);
        return Enumerable.Range(0, study.PointCount)
            .Where(point => point / stride % values < values - 1)
            .Select(point => Case(
                $"{Label(point)} to {Label(point + stride)}",
                drop => Rise(Read(point, drop), Read(point + stride, drop))))
            .ToArray();
    });

    /// <summary>The same measurement, with the schemes run on a witness.</summary>
    public Reading Read(Witness witness) => Read(scheme => results.PlaceOf(scheme).Map(_ => witness.RowOf(scheme)));

    /// <summary>Trouble at either end keeps its reason, and is never passed off as vacuous.</summary>
    private static Reading Rise(Reading before, Reading after) =>
        new[] { before, after }.FirstOrDefault(end => end is { IsBlank: true, IsVacuous: false })
            ?? after.Minus(before);

    /// <summary>Each reading says where it was taken, so that the worst one can be found among the rows.</summary>
    private Sample Case(string label, Func<int, Reading> read) => new(label,
    [
        .. from drop in Enumerable.Range(0, study.DropCount)
           let reading = read(drop)
           let place = study.Sweeps.IsEmpty ? $"drop {drop}" : $"drop {drop} at {label}"
           select reading with { Note = reading.Note.Length == 0 ? place : $"{place}: {reading.Note}" },
    ]);

    private string Label(int point) => study.Sweeps.IsEmpty ? "all" : study.Describe(study.Point(point));

    private Reading Read(int point, int drop) =>
        Read(scheme => results.PlaceOf(scheme).Map(place => results.Rows[(((point * study.DropCount) + drop) * results.SchemeCount) + place]));

    private Reading Read(Func<Scheme, Fin<DropResult>> rows) =>
        Trial.Guarded(() => measurement(new(study, rows)))
            .IfFail(fault => Reading.Trouble(Trial.OneLine(fault)))
        ?? Reading.Trouble("the measurement returned null");
}
