using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;
using static System.FormattableString;

namespace FdDas.Figures;

/// <summary>
/// Figure 8, past the paper: the greatest rate and efficiency of full duplex and its two rivals against self-interference
/// cancellation, with and without errors in that channel, and how far WMMSE falls short.
/// </summary>
internal static class DuplexFigure
{
    /// <summary>Where the solver stops WMMSE.</summary>
    private const int WmmseIterations = 2000;

    private static readonly Scheme Full = Scheme.AllOn with { Name = "full duplex" };
    private static readonly Scheme Assisted = Scheme.AllOn.NetworkAssisted() with { Name = "network-assisted" };
    private static readonly Scheme Half = Scheme.AllOn.InHalfDuplex() with { Name = "half duplex" };
    private static readonly Scheme Wmmse = Scheme.Wmmse with { Name = "WMMSE" };

    public static FigureRecipe Of(FigurePlan plan)
    {
        var exact = plan.Network with { DownlinkTotalPower = plan.DownlinkCap };
        var erring = exact with { SelfInterferenceError = plan.DuplexLeakError };
        Study Rivals(PaperNetwork network, Goal goal) => network
            .Sweep(Axis.Cancellation, plan.Cancellations)
            .Drops(plan.Drops, plan.Seed)
            .Maximise(new(goal) { KeepsTargets = false, NodeLimit = plan.GoalNodes })
            .Compare(Full, Assisted, Half);
        Study WithWmmse(Goal goal) => Rivals(exact, goal).Compare(Wmmse).Measure(Metric.Iterations);
        Study[] studies = [WithWmmse(Goal.Rate), WithWmmse(Goal.Efficiency), Rivals(erring, Goal.Rate), Rivals(erring, Goal.Efficiency)];
        return new("8-duplex", studies, results => Draw(plan, results));
    }

    private static (Chart, Table) Draw(FigurePlan plan, IReadOnlyList<StudyResults> results)
    {
        Summary[] values = [.. results.Select(study => study.Summarise(Metric.Value))];
        StudyResults[] exact = [.. results.Take(2)];
        StudyResults[] erring = [.. results.Skip(2)];
        var chart = SummaryChart.Plain(values[0]);
        Panel[] panels =
        [
            Means("(a) Mean rate, exact channels", exact[0]),
            Means("(b) Mean efficiency, exact channels", exact[1]),
            Means($"(c) Rate, self-interference error of {plan.DuplexLeakError}", erring[0]),
            Means("(d) Efficiency, with that error", erring[1]),
            Shortfalls("(e) WMMSE's shortfall in (a)", exact[0], chart.Horizontal),
            Shortfalls("(f) WMMSE's shortfall in (b)", exact[1], chart.Horizontal),
        ];
        Claim[] claims =
        [
            .. exact.SelectMany(study => Leads(study, "")),
            .. erring.SelectMany(study => Leads(study, "-errors")),
            .. exact.Select(WmmseIsNear),
        ];
        string[] notes =
        [
            Invariant($"{chart.Method()} Every antenna is on, no user has a target, and the downlink may radiate {plan.DownlinkCap}. ")
                + Invariant($"Each search stops at a gap of 1% or at {plan.GoalNodes:N0} nodes; a band reaches up to the mean proven bound. ")
                + "A shortfall is against the best policy found, and its band against that bound.",
            HowWmmseRuns(exact),
            SummaryChart.Counts(name => name, values),
            .. claims.Select(claim => FigureStyle.Verdicts(claim.Test().Run().ThrowIfFail(), Case)),
        ];
        var title = $"Full duplex and its rivals (N = {plan.Network.AntennaCount}, {FigureStyle.Users(plan.Network)})";
        return (new(title, panels.Chunk(2), notes), Tabulate(results));
    }

    private static string HowWmmseRuns(IEnumerable<StudyResults> studies)
    {
        var cutShort =
            from results in studies
            let runs = results.Only(Wmmse).Rows
            let count = runs.Filter(row => row.Value(Metric.Iterations).Exists(iterations => iterations >= WmmseIterations)).Count
            select Invariant($"{count} of {runs.Count} runs for {GoalOf(results)}");
        return "WMMSE runs once, in full duplex, from matched beams of equal power with every transmitter at its cap. It stops when an "
            + Invariant($"iteration changes its value by less than 1e-6 of itself, or after {WmmseIterations:N0} iterations, as in ")
            + $"{string.Join(" and ", cutShort)}. Another start, or more iterations, may end higher.";
    }

    private static string Case(string label) => $"{label.Split(" = ")[^1]} dB";

    private static string GoalOf(StudyResults results) => results.Study.Goal!.Goal.ToString().ToLowerInvariant();

    /// <summary>A lead is one optimum less another, so a policy counts only against the other side's bound.</summary>
    private static IEnumerable<Claim> Leads(StudyResults results, string suffix) =>
        from rival in new[] { (Id: "half", Scheme: Half), (Id: "assisted", Scheme: Assisted) }
        select Claim.OverStudy(
            $"full-beats-{rival.Id}-{GoalOf(results)}{suffix}", "Full duplex leads; median lead.",
            results, rows => rows.Lead(Full, rival.Scheme), Criterion.AtLeast(0).InTheMedian());

    private static Claim WmmseIsNear(StudyResults results) => Claim.OverStudy(
        $"wmmse-near-{GoalOf(results)}", "This run of WMMSE is within 2% of the optimum; median shortfall as a share.",
        results, rows => rows.Shortfall(Wmmse, Full), Criterion.AtMost(0.02).InTheMedian());

    /// <summary>WMMSE has no band, since its problem is full duplex's.</summary>
    private static Panel Means(string title, StudyResults results)
    {
        var panel = SummaryChart.Plain(results.Summarise(Metric.Value)).Means(title);
        var bounds = SummaryChart.Plain(results.Summarise(Metric.UpperBound)).Means(title).Curves;
        var bands = Enumerable.Zip(panel.Curves, bounds).Where(pair => pair.First.Name != Wmmse.Name).Select(pair => new Curve(
            "",
            new(pair.First.Pen.Colour, Stroke.Band),
            [.. pair.First.Points.Zip(pair.Second.Points, (value, bound) => new ChartPoint(value.X, value.Y, value.Y, bound.Y))]));
        return panel with { Curves = [.. bands, .. panel.Curves] };
    }

    private static Panel Shortfalls(string title, StudyResults results, Scale across)
    {
        var points = Enumerable.Zip(results.Study.Sweeps[0].Values, ShortfallsOf(results, Wmmse)).ToArray();
        Curve Curve(string name, Pen pen, Func<Shortfall, double> share) => new(name, pen,
            [.. points.Select(point => new ChartPoint(point.First, 100 * share(point.Second)))]);
        Curve band = new("", new(3, Stroke.Band),
            [.. points.Select(point => new ChartPoint(point.First, 100 * point.Second.MeanLow, 100 * point.Second.MeanLow, 100 * point.Second.MeanHigh))]);
        return new(title, across, new("Below the optimum (%)"),
        [
            band,
            Curve("mean shortfall", new(3, Stroke.Dashed, Mark.Triangle), shortfall => shortfall.MeanLow),
            Curve("worst drop", new(Pen.Black, Stroke.Dotted, Mark.Cross), shortfall => shortfall.WorstLow),
        ]);
    }

    /// <summary>A scheme's shortfall from full duplex's optimum, at each point.</summary>
    private static IEnumerable<Shortfall> ShortfallsOf(StudyResults results, Scheme scheme) =>
        from point in new StudySamples(results, rows => rows.Shortfall(scheme, Full)).AtPoints()
        let readings = point.Readings.Where(reading => !reading.IsBlank).ToArray()
        select readings.Length == 0
            ? new Shortfall(double.NaN, double.NaN, double.NaN)
            : new Shortfall(readings.Average(one => one.Low), readings.Average(one => one.High), readings.Max(one => one.Low));

    private static Table Tabulate(IReadOnlyList<StudyResults> studies) => new(
        [
            "goal", "si_error_db", "si_cancellation_db", "scheme", "drops", "optimal", "feasible", "failed", "mean_value", "mean_upper_bound",
            "mean_shortfall_low", "mean_shortfall_high", "worst_shortfall_low",
        ],
        from results in studies
        from scheme in results.Study.Schemes.AsEnumerable()
        let own = results.Only(scheme)
        from point in Enumerable.Zip(own.Summarise(Metric.Value).Rows, own.Summarise(Metric.UpperBound).Rows, ShortfallsOf(results, scheme))
        let tally = point.First.Tally
        select new object[]
        {
            GoalOf(results), results.Study.Network.SelfInterferenceError.Value, point.First.Point[0], scheme.Name,
            tally.Drops, tally.Optimal, tally.Feasible, tally.Failed,
            Mean(point.First), Mean(point.Second), point.Third.MeanLow, point.Third.MeanHigh, point.Third.WorstLow,
        });

    private static double Mean(SummaryRow row) => row.Estimate.Match(estimate => estimate.Mean, double.NaN);

    /// <summary>As shares. A low end is against the best policy found, and a high end against the proven bound.</summary>
    private sealed record Shortfall(double MeanLow, double MeanHigh, double WorstLow);
}
