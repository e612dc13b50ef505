using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Figures;

/// <summary>Figures 5 and 6: how many antennas are switched on.</summary>
internal static class AntennaFigures
{
    public static FigureRecipe AgainstTarget(FigurePlan plan) => Recipe(
        "5-antennas-vs-sinr",
        $"Active antennas against the downlink SINR target (N = {plan.Network.AntennaCount}, {plan.Network.UplinkUsers} uplink users)",
        plan,
        plan.Study.Sweep(Axis.DownlinkSinr, plan.Targets).Sweep(Axis.DownlinkUsers, plan.CurveUserCounts),
        curve => $"{plan.CurveUserCounts[curve]} downlink users");

    public static FigureRecipe AgainstCircuitPower(FigurePlan plan) => Recipe(
        "6-antennas-vs-circuit-power",
        $"Active antennas against circuit power (N = {plan.Network.AntennaCount}, {FigureStyle.Users(plan.Network)})",
        plan,
        plan.Study.Sweep(Axis.ActivePower, plan.CircuitPowers).Sweep(Axis.DownlinkSinr, plan.CurveTargets),
        curve => $"{plan.CurveTargets[curve]}");

    private static FigureRecipe Recipe(string name, string title, FigurePlan plan, Study sweep, Func<int, string> curveName) =>
        new(name, [sweep.Compare(plan.Optimal, Scheme.Sca)], results => Draw(title, plan.Optimal, results[0], curveName));

    private static (Chart, Table) Draw(string title, Scheme optimal, StudyResults results, Func<int, string> curveName)
    {
        var antennas = results.Summarise(Metric.ActiveAntennas);
        var (both, exact) = (ByCurve(antennas), ByCurve(results.Only(optimal).Summarise(Metric.ActiveAntennas)));
        Panel[] panels =
        [
            both.Means("(a) Mean"),
            both.Medians("(b) Median"),
            both.Served("(c) Drops served"),
            exact.Shares("(d) Proofs by branch and bound", "Policies proven optimal (%)", tally => (tally.Optimal, tally.Served)),
        ];
        string[] notes =
        [
            both.Method(),
            $"{FigureStyle.NodeLimit(optimal)}. Where it has not proven the optimum by then, the count is that of the best policy found; "
                + "the table gives the certified band of its power.",
            SummaryChart.Counts(FigureStyle.Label, antennas),
        ];
        var searched = results.Only(optimal);
        return (new(title, panels.Chunk(2), notes),
            SummaryTable.Full(antennas, searched.Summarise(Metric.TotalPower), searched.Summarise(Metric.LowerBound)));

        SummaryChart ByCurve(Summary summary) => new(summary, (line, _) =>
            ($"{curveName(line.SettingIndex)}, {FigureStyle.Label(line.Scheme)}", PenOf(line)));

        // A line has the same pen in (d), which leaves out SCA.
        Pen PenOf(Line line) => Pen.Number((2 * line.SettingIndex) + (line.Scheme == optimal.Name ? 0 : 1));
    }
}
