namespace FdDas.Model.Solutions;

internal static class StartingPoint
{
    /// <summary>The options' start with one value for each antenna.</summary>
    public static Option<Arr<double>> Of(SolveOptions options, int antennas) =>
        options.Start.Map(start => start.Count == 1 ? Enumerable.Repeat(start[0], antennas).ToArr() : start);
}
