namespace FdDas.Plots;

/// <summary>One solve as a picture: who stands where, which antennas are on, and how the method converged.</summary>
internal static class SolutionChart
{
    private const int AntennasInRow = 32;

    public static Chart Of(Scenario scenario, Solution solution)
    {
        var active = solution.Policy.Match(policy => policy.Active.ToHashSet(), () => []);
        Panel[] network =
        [
            .. scenario.Positions.AsEnumerable().Select(positions => Map(scenario, positions, active)),
            Antennas(scenario, active),
            .. solution.Evaluation.Filter(evaluation => !evaluation.CapLoads.IsEmpty).Map(Loads),
        ];
        var outcome = solution.TotalPower.Match(power => $"{power} with {active.Count} of {scenario.Antennas.Count} antennas on", Without(solution));
        var status = solution.Options.Method == Method.Fixed ? $"{solution.Status} for this selection" : $"{solution.Status}";
        return new(
            $"{status}: {outcome}",
            [network, .. Convergence(solution).Chunk(3)],
            [
                $"{scenario}.{(scenario.Positions.IsNone ? " The scenario has no positions, so there is no map." : "")}",
                .. CutoffVerdict.Of(solution),
                .. solution.Notes,
            ]);
    }

    private static string Without(Solution solution) =>
        solution.StopReason == StopReason.Cutoff ? "no policy below the cutoff" : "no policy";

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

    /// <summary>A panel for each phase that iterates, since phases count in different units.</summary>
    private static IEnumerable<Panel> Convergence(Solution solution) =>
        from phase in solution.Trace.AsEnumerable().GroupBy(step => step.Phase)
        where phase.Key is not ("repair" or "exhaustive")
        select new Panel(
            phase.Key switch { "bnb" => "Branch and bound", "search" => "Local search", var name => name.ToUpperInvariant() },
            new(phase.Key == "bnb" ? "Nodes" : "Iteration") { IsWhole = true },
            new("Power (W)"),
            [
                .. Trace("Best policy", new(0), phase, step => step.UpperBound),
                .. Trace("Proven lower bound", new(Pen.Black, Stroke.Dashed), phase, step => step.LowerBound),
                .. Trace("SCA's penalised objective", new(1), phase, step => step.Objective),
            ]);

    private static Curve[] Trace(string name, Pen pen, IEnumerable<TraceStep> steps, Func<TraceStep, Option<Watts>> read)
    {
        ChartPoint[] points = [.. steps.SelectMany(step => read(step).Map(power => new ChartPoint(step.Iteration, power.Value)).AsEnumerable())];
        return points.Length == 0 ? [] : [new(name, pen with { Mark = points.Length <= 40 ? Mark.Plus : Mark.None }, points)];
    }
}
