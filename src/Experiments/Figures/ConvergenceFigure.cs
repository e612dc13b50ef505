using FdDas.Experiments;
using FdDas.Plots;

namespace FdDas.Figures;

/// <summary>
/// Figure 1: GBD's bounds and SCA's objective in both formulations, iteration by iteration, on the first drop.
/// </summary>
internal static class ConvergenceFigure
{
    private const int MostScaIterations = 100;

    private static readonly Metric BeforeSearch =
        Metric.Create("before_search", o => o.Solution.Bind(solution => solution.PowerBeforeSearch).Match(power => power.Value, double.NaN));

    private static readonly Trace GbdUpper =
        new("gbd", "upper_bound", "Tight GBD, upper bound", new(2, Stroke.LongDash), step => step.UpperBound);

    private static readonly Trace GbdLower =
        new("gbd", "lower_bound", "Tight GBD, lower bound", new(3, Stroke.Dashed), step => step.LowerBound);

    private static readonly Trace ScaObjective =
        new("sca", "objective", "Tight SCA, penalised objective", new(1, Mark: Mark.Cross), step => step.Objective);

    private static readonly Trace PaperUpper =
        GbdUpper with { Scheme = "gbd-paper", Label = "Paper's GBD, upper bound", Pen = new(Pen.Black) };

    private static readonly Trace PaperLower =
        GbdLower with { Scheme = "gbd-paper", Label = "Paper's GBD, lower bound", Pen = new(Pen.Black, Stroke.Dashed) };

    public static FigureRecipe Of(FigurePlan plan)
    {
        var drop = plan.Network.Drops(1, plan.Seed).Sweep(Axis.DownlinkSinr, plan.CurveTargets);
        var gbd = new SolveOptions { Method = Method.Gbd, IterationLimit = plan.GbdIterations, Start = Array(1.0) };
        var tight = drop
            .Compare(Scheme.Solving("gbd", gbd), Scheme.Sca, Scheme.BranchAndBound(plan.ReferenceNodes))
            .Measure([BeforeSearch, .. Bounds(plan.GbdIterations), .. ScaObjective.Metrics(MostScaIterations)]);

        var paperGbd = gbd with { Formulation = Formulation.Paper, IterationLimit = plan.PaperGbdIterations };
        var paper = drop
            .Compare(Scheme.Solving(PaperUpper.Scheme, paperGbd))
            .Measure(Bounds(plan.PaperGbdIterations));
        return new("1-convergence", [tight, paper], results => Draw(plan, results));
    }

    private static Metric[] Bounds(int iterations) =>
        [.. GbdUpper.Metrics(iterations), .. GbdLower.Metrics(iterations)];

    private static (Chart, Table) Draw(FigurePlan plan, IReadOnlyList<StudyResults> results)
    {
        var seed = results[0].Study.SeedOf(0);
        Scenario Drop(double target) => (plan.Network with { DownlinkSinr = new(target) }).Draw(seed).ThrowIfFail();
        var runs = results.SelectMany(study => study.Rows.AsEnumerable().Select(row => (study.Study, Row: row)))
            .GroupBy(entry => entry.Row.Point[0], (target, entries) =>
                new Run([.. entries], PaperScaRun.On(Drop(target))))
            .ToArray();
        Panel[][] panels =
        [
            [.. runs.Select(run => Panel(run, "GBD", run.Curves(PaperUpper, PaperLower, GbdUpper, GbdLower)))],
            [.. runs.Select(run => CloseUp(Panel(run, "Tight GBD", run.Curves(GbdUpper, GbdLower)), run))],
            [.. runs.Select(run => Panel(run, "SCA", ScaCurves(run)))],
        ];
        string[] notes =
        [
            $"One drop (seed {seed}). GBD starts with every antenna on, as in the paper, and stops after "
                + $"{plan.PaperGbdIterations} iterations at most in the paper's formulation "
                + $"and {plan.GbdIterations} in the tight one. "
                + "Black curves are our reconstruction of the paper's algorithms, "
                + "with our choice of multipliers and starts. "
                + "SCA's objective includes a penalty and is not the power of a policy, "
                + "so it may lie below the optimum. "
                + "A step of the paper's SCA that is only bracketed is drawn at its point of D. "
                + "Tight SCA's penalty rises; its end point is repaired to a policy, which local search improves.",
            .. runs.Select(run => $"At {run.Target}: the paper's GBD {run.Verdict(PaperUpper.Scheme)}; "
                + $"tight GBD {run.Verdict("gbd")}; tight SCA {run.Verdict("sca")}; "
                + $"branch and bound {run.Verdict("bnb")}."),
        ];
        var network = plan.Network;
        var title = $"Convergence (N = {network.AntennaCount}, {FigureStyle.Users(network)})";
        return (new(title, panels, notes),
            new(["dl_sinr_db", "scheme", "status", "quantity", "iteration", "power_w"], runs.SelectMany(Rows)));
    }

    /// <summary>As far above the optimum as the first lower bound is below it, and half as far again.</summary>
    private static Panel CloseUp(Panel whole, Run run)
    {
        var best = run.Value("bnb", Metric.TotalPower.Name);
        var reach = best - run.Points(GbdLower).Select(point => point.Y).Append(0.999 * best).Min();
        var limits = reach > 0 ? (best - (1.1 * reach), best + (1.5 * reach)) : whole.Y.Limits;
        return whole with { Title = $"{whole.Title}, close-up", Y = whole.Y with { Limits = limits } };
    }

    private static Curve[] ScaCurves(Run run)
    {
        var end = run.Points(ScaObjective).LastOrDefault().X;
        return
        [
            .. run.PaperSca.Select(sca => sca.Objective),
            .. run.Curves(ScaObjective),
            new("Tight SCA, repaired", new(4, Stroke.None, Mark.Square),
                [new(end + 1, run.Value("sca", BeforeSearch.Name))]),
            new("Tight SCA, after local search", new(1, Stroke.None, Mark.Circle) { IsFilled = true },
                [new(end + 2, run.Value("sca", Metric.TotalPower.Name))]),
        ];
    }

    private static Panel Panel(Run run, string method, Curve[] curves)
    {
        var (best, bound) = (run.Value("bnb", Metric.TotalPower.Name), run.Value("bnb", Metric.LowerBound.Name));
        double[] ends = [0, curves.SelectMany(curve => curve.Points).Select(point => point.X).Append(1).Max()];
        Curve optimum = run.Row("bnb").Status == DropStatus.Optimal
            ? new("Proven optimum", new(0, Stroke.Dotted), [.. ends.Select(x => new ChartPoint(x, best))])
            : new("Certified band of the optimum", new(0, Stroke.Band), [.. ends.Select(x => new ChartPoint(x, double.NaN, bound, best))]);
        return new($"{method} at {run.Target}", new("Iteration") { IsWhole = true }, new("Total power (W)"), [.. curves, optimum]);
    }

    private static IEnumerable<object[]> Rows(Run run) =>
    [
        .. new[] { GbdUpper, GbdLower, ScaObjective, PaperUpper, PaperLower }.SelectMany(trace =>
            run.Points(trace).Select(point => run.Cells(trace.Scheme, trace.Name, point.X, point.Y))),
        .. run.PaperSca.SelectMany(sca => sca.Objective.Points.Select(point =>
            new object[] { run.Target.Value, sca.Scheme, Word(sca.Status), ScaObjective.Name, point.X, point.Y })),
        run.Cells("sca", BeforeSearch.Name, double.NaN, run.Value("sca", BeforeSearch.Name)),
        .. run.Rows.Select(row => run.Cells(row.Scheme, "final_power", double.NaN, run.Value(row.Scheme, Metric.TotalPower.Name))),
        .. run.Rows.Select(row => run.Cells(row.Scheme, "final_lower_bound", double.NaN, run.Value(row.Scheme, Metric.LowerBound.Name))),
    ];

    private static string Word(Enum status) => status.ToString().ToLowerInvariant();

    /// <summary>A quantity of a method's trace, recorded as one metric for each iteration.</summary>
    private sealed record Trace(string Phase, string Name, string Label, Pen Pen, Func<TraceStep, Option<Watts>> Read)
    {
        /// <summary>The scheme whose row it is read from.</summary>
        public string Scheme { get; init; } = Phase;

        public string Column(int iteration) => $"{Name}_{iteration}";

        public IEnumerable<Metric> Metrics(int last) => Enumerable.Range(0, last + 1).Select(i => Metric.Create(Column(i), outcome => outcome.Solution
            .Bind(solution => solution.Trace.Find(step => step.Phase == Phase && step.Iteration == i))
            .Bind(Read)
            .Filter(power => double.IsFinite(power.Value))
            .Match(power => power.Value, double.NaN)));
    }

    /// <summary>Every scheme's row at one target, each with the study that it is from.</summary>
    private sealed record Run((Study Study, DropResult Row)[] Entries, PaperScaRun[] PaperSca)
    {
        public IEnumerable<DropResult> Rows => Entries.Select(entry => entry.Row);

        public Decibels Target => new(Entries[0].Row.Point[0]);

        public DropResult Row(string scheme) => Rows.Single(row => row.Scheme == scheme);

        public double Value(string scheme, string column) =>
            StudyOf(scheme).Metrics.AsEnumerable().Zip(Row(scheme).Values).Where(pair => pair.Item1.Name == column)
                .Select(pair => pair.Item2)
                .FirstOrDefault(double.NaN);

        public IEnumerable<ChartPoint> Points(Trace trace) =>
            Enumerable.Range(0, StudyOf(trace.Scheme).Metrics.Count)
                .Select(i => new ChartPoint(i, Value(trace.Scheme, trace.Column(i))))
                .Where(point => !double.IsNaN(point.Y));

        public Curve[] Curves(params Trace[] traces) =>
            [.. traces.Select(trace => new Curve(trace.Label, trace.Pen, [.. Points(trace)]))];

        public string Verdict(string scheme) => Status(scheme) + (Row(scheme).IsServed
            ? FormattableString.Invariant(
                $", {Value(scheme, Metric.TotalPower.Name):G5} W with a bound of {Value(scheme, Metric.LowerBound.Name):G5} W")
            : "");

        public object[] Cells(string scheme, string quantity, double iteration, double power) =>
            [Target.Value, scheme, Status(scheme), quantity, iteration, power];

        private Study StudyOf(string scheme) => Entries.Single(entry => entry.Row.Scheme == scheme).Study;

        private string Status(string scheme) => Word(Row(scheme).Status);
    }
}
