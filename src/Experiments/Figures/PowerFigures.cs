using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Figures;

/// <summary>Figures 3 and 4: the power of antenna selection and of the four baselines.</summary>
internal static class PowerFigures
{
    private const string BandName = "Certified band of the optimum";

    private static readonly Pen Band = new(0, Stroke.Band);

    public static FigureRecipe AgainstTarget(FigurePlan plan) => Recipe(
        "3-power-vs-sinr",
        $"Total power against the downlink SINR target (N = {plan.Network.AntennaCount}, {FigureStyle.Users(plan.Network)})",
        plan,
        plan.Study.Sweep(Axis.DownlinkSinr, plan.Targets));

    public static FigureRecipe AgainstUsers(FigurePlan plan) => Recipe(
        "4-power-vs-users",
        $"Total power against the number of downlink users (N = {plan.Network.AntennaCount}, "
            + $"{plan.Network.DownlinkSinr}, {plan.Network.UplinkUsers} uplink users)",
        plan,
        plan.Study.Sweep(Axis.DownlinkUsers, plan.UserCounts));

    private static FigureRecipe Recipe(string name, string title, FigurePlan plan, Study sweep) =>
        new(name, [sweep.Compare(plan.Optimal, Scheme.Sca).Compare(Baseline.All)], results => Draw(title, plan.Optimal, results[0]));

    private static (Chart, Table) Draw(string title, Scheme optimal, StudyResults results)
    {
        var (power, bound) = (results.Summarise(Metric.TotalPower), results.Only(optimal).Summarise(Metric.LowerBound));
        var chart = FigureStyle.ByScheme(power);
        var means = chart.Means("(a) Mean");
        var band = Pairs(bound, results.Only(optimal).Summarise(Metric.TotalPower), (low, high) => new(0, double.NaN, Dbm(low), Dbm(high)));
        Panel[] panels =
        [
            means with { Curves = [.. means.Curves, new(BandName, Band, band)] },
            chart.Medians("(b) Median"),
            chart.Served("(c) Drops served"),
            CloseUp(chart.Horizontal, optimal, results.Only(optimal, Scheme.Sca)),
        ];
        string[] notes =
        [
            $"{chart.Method()} The baselines have no power caps, and rare drops of huge power rule their means: "
                + "compare medians, and mind the share served.",
            $"{FigureStyle.NodeLimit(optimal)}. Where it has not proven the optimum by then, its curve is the best policy found, "
                + "and the mean optimum lies in the certified band. (d) is over the drops that both it and SCA served.",
            SummaryChart.Counts(FigureStyle.Label, power),
        ];
        return (new(title, panels.Chunk(2), notes), SummaryTable.Full(power, bound, results.Summarise(Metric.TotalPower, Averaging.CommonDrops)));
    }

    /// <summary>The band and SCA's excess are too thin to see on a scale that holds the baselines.</summary>
    private static Panel CloseUp(Scale across, Scheme optimal, StudyResults results)
    {
        var (power, bound) = (results.Summarise(Metric.TotalPower, Averaging.CommonDrops), results.Summarise(Metric.LowerBound, Averaging.CommonDrops));
        var best = Of(power, optimal);
        return new("(d) Close-up of antenna selection", across, new("Mean relative to branch and bound (%)"),
        [
            new(BandName, Band, Pairs(Of(bound, optimal), best, (low, high) => new(0, double.NaN, 100 * ((low / high) - 1), 0))),
            .. new[] { optimal, Scheme.Sca }.Select(scheme =>
                new Curve("", FigureStyle.PenOf(scheme.Name), Pairs(Of(power, scheme), best, (own, least) => new(0, 100 * ((own / least) - 1))))),
        ]);

        static Summary Of(Summary all, Scheme scheme) => new(all.Study, all.Metric, all.Over, all.Rows.Filter(row => row.Scheme == scheme.Name));
    }

    private static ChartPoint[] Pairs(Summary first, Summary second, Func<double, double, ChartPoint> point) =>
        [.. first.Rows.AsEnumerable().Zip(second.Rows, (a, b) => point(Mean(a), Mean(b)) with { X = a.Point[0] })];

    private static double Mean(SummaryRow row) => row.Estimate.Match(estimate => estimate.Mean, double.NaN);

    private static double Dbm(double watts) => new Watts(watts).ToDbm().Value;
}
