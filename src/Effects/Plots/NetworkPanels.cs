namespace FdDas.Plots;

/// <summary>A policy as panels: who stands where, which antennas are on, and the loads of the caps.</summary>
internal static class NetworkPanels
{
    private const int AntennasInRow = 32;

    /// <summary>These panels, and then the others. The first row has at most two, since a map needs half the page for its labels.</summary>
    public static Panel[][] Rows(Scenario scenario, Option<Policy> policy, Option<Evaluation> evaluation, IEnumerable<Panel> others)
    {
        var active = policy.Match(given => given.Active.ToHashSet(), () => []);
        Panel[] network =
        [
            .. scenario.Positions.AsEnumerable().Select(positions => Map(scenario, positions, active)),
            Antennas(scenario, active),
            .. evaluation.Filter(given => !given.CapLoads.IsEmpty).Map(Loads),
        ];
        Panel[] below = [.. network.Skip(2), .. others];
        return [[.. network.Take(2)], .. below.Chunk(below.Length == 4 ? 2 : 3)];
    }

    public static string Caption(Scenario scenario) =>
        $"{scenario}.{(scenario.Positions.IsNone ? " The scenario has no positions, so there is no map." : "")}";

    private static Panel Map(Scenario scenario, Positions positions, System.Collections.Generic.HashSet<int> active)
    {
        var everyone = positions.Sites.Concat(positions.DownlinkUsers).Concat(positions.UplinkUsers).DefaultIfEmpty().ToArray();
        return new("Sites and users", Around("East (m)", everyone.Select(p => p.X)), Around("North (m)", everyone.Select(p => p.Y)),
        [
            Markers("Site, with its active antennas", new(Pen.Black, Stroke.None, Mark.Triangle), positions.Sites, Share),
            Markers("Downlink user", new(2, Stroke.None, Mark.Square), positions.DownlinkUsers, k => $"D{k}"),
            Markers("Uplink user", new(3, Stroke.None, Mark.Diamond), positions.UplinkUsers, j => $"U{j}"),
        ])
        { IsMap = true };

        string Share(int site) => scenario.Antennas.Site.IsEmpty
            ? $"{site}"
            : $"{site}: {active.Count(l => scenario.Antennas.Site[l] == site)} of {scenario.Antennas.Site.Count(own => own == site)}";

        static Scale Around(string title, IEnumerable<double> values)
        {
            var margin = 10 + (0.12 * (values.Max() - values.Min()));
            return new(title) { Limits = (values.Min() - margin, values.Max() + margin) };
        }

        static Curve Markers(string name, Pen pen, Arr<Position> places, Func<int, string> label) =>
            new(name, pen, [.. places.Select((place, i) => new ChartPoint(place.X, place.Y, Label: label(i)))]);
    }

    /// <summary>A row for each site, broken where it is long.</summary>
    private static Panel Antennas(Scenario scenario, System.Collections.Generic.HashSet<int> active)
    {
        var site = scenario.Antennas.Site;
        var rows = Enumerable.Range(0, scenario.Antennas.Count).GroupBy(l => site.IsEmpty ? 0 : site[l]).OrderBy(group => group.Key)
            .SelectMany(group => group.Chunk(AntennasInRow)
                .Select((row, part) => (Name: site.IsEmpty ? $"{row[0]}+" : part == 0 ? $"{group.Key}" : "", Antennas: row)))
            .Reverse().ToArray();
        var dots = rows.SelectMany((row, y) => row.Antennas.Select((l, x) => (IsOn: active.Contains(l), Point: new ChartPoint(x, y))))
            .ToLookup(dot => dot.IsOn, dot => dot.Point);
        return new(
            "Antennas",
            new("Place in the row") { IsWhole = true },
            new(site.IsEmpty ? "Antennas" : "Site") { Categories = [.. rows.Select(row => row.Name)] },
            [
                new("Active antenna", new(0, Stroke.None, Mark.Circle) { IsFilled = true }, [.. dots[true]]),
                new("Idle antenna", new(6, Stroke.None, Mark.Circle), [.. dots[false]]),
            ]);
    }

    /// <summary>A row for each shared cap, in the order of the antennas' rows.</summary>
    private static Panel Loads(Evaluation evaluation)
    {
        var rows = evaluation.CapLoads.AsEnumerable().Reverse().ToArray();
        ChartPoint[] Points(Func<CapLoad, Watts> power) => [.. rows.Select((row, y) => new ChartPoint(power(row).Value, y))];
        var most = rows.Max(row => row.Cap.Value);
        return new(
            "Loads and caps",
            new("Radiated power (W)") { Limits = most > 0 ? (-0.05 * most, 1.05 * most) : null },
            new("Site") { Categories = [.. rows.Select(row => row.Site.Match(site => $"{site}", "all"))] },
            [
                new("Load", new(1, Stroke.None, Mark.Square) { IsFilled = true }, Points(row => row.Load)),
                new("Cap", new(Pen.Black, Stroke.None, Mark.Cross), Points(row => row.Cap)),
            ]);
    }
}
