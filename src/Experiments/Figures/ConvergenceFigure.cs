using FdDas.Experiments;
using FdDas.Plots;

namespace FdDas.Figures;

/// <summary>Figure 1: GBD's bounds and SCA's objective, iteration by iteration, on the first drop.</summary>
internal static class ConvergenceFigure
{
    private const int MostScaIterations = 100;

    private static readonly Metric BeforeSearch =
        Metric.Create("before_search", o => o.Solution.Bind(solution => solution.PowerBeforeSearch).Match(power => power.Value, double.NaN));

    private static readonly Trace GbdUpper = new("gbd", "upper_bound", "GBD, upper bound", new(2), step => step.UpperBound);
    private static readonly Trace GbdLower = new("gbd", "lower_bound", "GBD, lower bound", new(3, Stroke.Dashed), step => step.LowerBound);
    private static readonly Trace ScaObjective = new("sca", "objective", "SCA, penalised objective", new(1, Mark: Mark.Cross), step => step.Objective);

    public static FigureRecipe Of(FigurePlan plan)
    {
        var gbd = Scheme.Solving("gbd", new() { Method = Method.Gbd, IterationLimit = plan.GbdIterations, Start = Array(1.0) });
        var study = plan.Network.Drops(1, plan.Seed)
            .Sweep(Axis.DownlinkSinr, plan.CurveTargets)
            .Compare(gbd, Scheme.Sca, Scheme.BranchAndBound(plan.ReferenceNodes))
            .Measure([BeforeSearch, .. GbdUpper.Metrics(plan.GbdIterations), .. GbdLower.Metrics(plan.GbdIterations),
                .. ScaObjective.Metrics(MostScaIterations)]);
        return new("1-convergence", [study], results => Draw(plan, results[0]));
    }

    private static (Chart, Table) Draw(FigurePlan plan, StudyResults results)
    {
        var runs = results.Rows.Chunk(results.Study.Schemes.Count).Select(rows => new Run(results.Study, rows)).ToArray();
        Panel[] gbd = [.. runs.Select(run => Panel(run, "GBD", [run.Curve(GbdUpper), run.Curve(GbdLower)]))];
        Panel[][] panels =
        [
            gbd,
            [.. gbd.Zip(runs, CloseUp)],
            [.. runs.Select(run => Panel(run, "SCA", [run.Curve(ScaObjective), .. ScaResults(run)]))],
        ];
        string[] notes =
        [
            $"One drop (seed {results.Study.SeedOf(0)}), in the tight formulation. GBD starts with every antenna on, as in the paper, and stops after "
                + $"{plan.GbdIterations} iterations at most. SCA's objective includes a rising penalty and is not the power of a policy; "
                + "its end point is repaired to a policy, which local search improves.",
            .. runs.Select(run => $"At {run.Target}: GBD {run.Verdict("gbd")}; SCA {run.Verdict("sca")}; branch and bound {run.Verdict("bnb")}."),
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

    private static Curve[] ScaResults(Run run)
    {
        var end = run.Points(ScaObjective).LastOrDefault().X;
        return
        [
            new("SCA, repaired", new(4, Stroke.None, Mark.Square), [new(end + 1, run.Value("sca", BeforeSearch.Name))]),
            new("SCA, after local search", new(1, Stroke.None, Mark.Circle) { IsFilled = true },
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
        .. new[] { GbdUpper, GbdLower, ScaObjective }.SelectMany(trace =>
            run.Points(trace).Select(point => run.Cells(trace.Scheme, trace.Name, point.X, point.Y))),
        run.Cells("sca", BeforeSearch.Name, double.NaN, run.Value("sca", BeforeSearch.Name)),
        .. run.Rows.Select(row => run.Cells(row.Scheme, "final_power", double.NaN, run.Value(row.Scheme, Metric.TotalPower.Name))),
        .. run.Rows.Select(row => run.Cells(row.Scheme, "final_lower_bound", double.NaN, run.Value(row.Scheme, Metric.LowerBound.Name))),
    ];

    /// <summary>A quantity of a method's trace, recorded as one metric for each iteration.</summary>
    private sealed record Trace(string Scheme, string Name, string Label, Pen Pen, Func<TraceStep, Option<Watts>> Read)
    {
        public string Column(int iteration) => $"{Name}_{iteration}";

        public IEnumerable<Metric> Metrics(int last) => Enumerable.Range(0, last + 1).Select(i => Metric.Create(Column(i), outcome => outcome.Solution
            .Bind(solution => solution.Trace.Find(step => step.Phase == Scheme && step.Iteration == i))
            .Bind(Read)
            .Filter(power => double.IsFinite(power.Value))
            .Match(power => power.Value, double.NaN)));
    }

    /// <summary>The three schemes' rows at one target.</summary>
    private sealed record Run(Study Study, DropResult[] Rows)
    {
        public Decibels Target => new(Rows[0].Point[0]);

        public DropResult Row(string scheme) => Rows.Single(row => row.Scheme == scheme);

        public double Value(string scheme, string column) =>
            Study.Metrics.AsEnumerable().Zip(Row(scheme).Values).Where(pair => pair.Item1.Name == column).Select(pair => pair.Item2)
                .FirstOrDefault(double.NaN);

        public IEnumerable<ChartPoint> Points(Trace trace) =>
            Enumerable.Range(0, Study.Metrics.Count).Select(i => new ChartPoint(i, Value(trace.Scheme, trace.Column(i))))
                .Where(point => !double.IsNaN(point.Y));

        public Curve Curve(Trace trace) => new(trace.Label, trace.Pen, [.. Points(trace)]);

        public string Verdict(string scheme) => Status(scheme) + (Row(scheme).IsServed
            ? FormattableString.Invariant(
                $", {Value(scheme, Metric.TotalPower.Name):G5} W with a bound of {Value(scheme, Metric.LowerBound.Name):G5} W")
            : "");

        public object[] Cells(string scheme, string quantity, double iteration, double power) =>
            [Target.Value, scheme, Status(scheme), quantity, iteration, power];

        private string Status(string scheme) => Row(scheme).Status.ToString().ToLowerInvariant();
    }
}
