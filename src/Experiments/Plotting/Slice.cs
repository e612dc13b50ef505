using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Plotting;

/// <summary>
/// The points of a study that a plot shows. Its <paramref name="Study"/> sweeps only what still varies, the horizontal
/// axis first. Each point has its number in the whole study, and its values in the slice.
/// </summary>
internal sealed record Slice(Study Study, (int Number, Arr<double> Values)[] Points)
{
    public static Fin<Slice> Of(Study whole, PlotRequest request) =>
        from pins in Assignment.All(request.At.Select(given => Pin(whole, given)))
        let narrowed = whole.Sweeps.Select(sweep => Narrow(sweep, pins)).ToArray()
        let varying = narrowed.Where(sweep => sweep.Values.Count > 1 || pins.All(pin => pin.Name != sweep.Name)).ToArray()
        from ordered in AcrossFirst(varying, request.Across)
        select new Slice(whole with { Sweeps = ordered.ToArr() }, [.. PointsOf(whole, narrowed, ordered)]);

    private static Fin<(string Name, double Value)> Pin(Study whole, string given) =>
        from assignment in Assignment.Parse("--at", given, [.. whole.Sweeps.Map(sweep => sweep.Name)])
        let sweep = whole.Sweeps.Single(sweep => sweep.Name == assignment.Name)
        let typed = sweep.Parameter.Range.Parse("--at", assignment.Text).IfFail(double.NaN)
        from value in sweep.Values.Find(value => Table.Show(value, 12) == Table.Show(typed, 12)).ToFin(new InputError(
            "--at", $"{sweep.Name} was swept over {string.Join(", ", sweep.Values.Map(sweep.Parameter.Range.Show))}, not '{Spelling.Excerpt(assignment.Text)}'"))
        select (sweep.Name, value);

    private static Sweep Narrow(Sweep sweep, (string Name, double Value)[] pins) =>
        pins.Any(pin => pin.Name == sweep.Name) ? sweep with { Values = sweep.Values.Filter(value => pins.Contains((sweep.Name, value))) } : sweep;

    private static Fin<Sweep[]> AcrossFirst(Sweep[] sweeps, Option<string> across)
    {
        string[] names = [.. sweeps.Select(sweep => sweep.Name)];
        if (across.Filter(name => !names.Contains(name)).Case is not string unknown)
            return sweeps.OrderBy(sweep => across != sweep.Name).ToArray();
        var hint = names.Length == 0 ? "nothing does" : Spelling.Hint(unknown, names);
        return new InputError("--across", $"'{Spelling.Excerpt(unknown)}' does not vary in this plot; {hint}");
    }

    private static IEnumerable<(int, Arr<double>)> PointsOf(Study whole, Sweep[] narrowed, Sweep[] ordered) =>
        from number in Enumerable.Range(0, whole.PointCount)
        let point = whole.Point(number)
        where narrowed.Index().All(sweep => sweep.Item.Values.Contains(point[sweep.Index]))
        select (number, ordered.Select(sweep => point[narrowed.IndexOf(sweep)]).ToArr());
}
