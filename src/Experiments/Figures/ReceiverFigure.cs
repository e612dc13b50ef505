using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Figures;

/// <summary>
/// Figure 7, past the paper: what better receivers save and serve, whether full duplex still beats half duplex when
/// both have them, and how well the self-interference channel must be known for that.
/// </summary>
internal static class ReceiverFigure
{
    private static readonly Scheme Full = Scheme.Sca with { Name = "full duplex" };

    private static readonly Scheme Half =
        Scheme.Sca with { Name = "half duplex", Architecture = Baseline.HalfDuplexDistributed.Architecture };

    private static readonly Criterion Gain = Criterion.AtLeast(0.01, margin: 0.01).InTheMedian();

    public static FigureRecipe Of(FigurePlan plan)
    {
        // Half duplex has no caps, as in the paper, so full duplex has none beside it.
        var uncapped = plan.Network with
        {
            Receiver = UplinkReceiver.Mmse,
            DownlinkMaxPower = new(double.PositiveInfinity),
            UplinkMaxPower = new(double.PositiveInfinity),
        };
        Study Duplex(PaperNetwork network) => (plan with { Network = network }).Study.Compare(Full, Half);
        Study Receivers(IReadOnlyList<int> users, params UplinkReceiver[] receivers) =>
            plan.Study.Sweep(Axis.UplinkUsers, users).Sweep(Axis.Receiver, receivers).Compare(Scheme.Sca);
        Study[] studies =
        [
            Receivers(plan.UplinkUserCounts, Enum.GetValues<UplinkReceiver>()),
            Duplex(uncapped).Sweep(Axis.DownlinkSinr, plan.DuplexTargets),
            Duplex(uncapped with { DownlinkSinr = plan.ErrorTarget }).Sweep(Axis.SelfInterferenceError, plan.LeakErrors),
            Receivers([plan.Network.UplinkUsers], UplinkReceiver.Mmse, UplinkReceiver.Mrc),
            Receivers([.. plan.UplinkUserCounts.Where(users => users > 2)], UplinkReceiver.Mrc, UplinkReceiver.Mmse),
        ];
        return new("7-receivers", studies, results => Draw(plan, results));
    }

    private static (Chart, Table) Draw(FigurePlan plan, IReadOnlyList<StudyResults> results)
    {
        Summary[] powers = [.. results.Take(3).Select(study => study.Summarise(Metric.TotalPower))];
        var receivers = new SummaryChart(powers[0], (line, n) => (ReceiverOf(line.Rows[0]), Pen.Number(n)));
        SummaryChart Duplex(Summary summary) => new(summary, (line, n) => ($"MMSE, {line.Scheme}", Pen.Number(n + 3)));
        Panel[] panels =
        [
            receivers.Medians("(a) Median power of the drops served"),
            receivers.Served("(b) Drops served"),
            Duplex(powers[1]).Medians("(c) Full and half duplex, without caps"),
            Duplex(powers[1]).Served("(d) Drops served"),
            Duplex(powers[2]).Medians($"(e) The same at {plan.ErrorTarget}, with errors"),
            Duplex(powers[2]).Served("(f) Drops served"),
        ];
        string[] notes =
        [
            $"{receivers.Method()} Each curve is SCA's policy, with antenna selection. A claim counts a policy only "
                + "against the other side's proven bound.",
            .. Claims(results).Select(claim => FigureStyle.Verdicts(claim.Test().Run().ThrowIfFail(), label => label.Split(',')[0])),
        ];
        var title = $"Better receivers (N = {plan.Network.AntennaCount}, {plan.Network.DownlinkUsers} downlink users)";
        return (new(title, panels.Chunk(2), notes), Tabulate(powers));
    }

    private static Claim[] Claims(IReadOnlyList<StudyResults> results) =>
    [
        Claim.OverSteps(
            "mmse-saves", "MMSE needs less power than MRC; median saving in dB.",
            results[3], Axis.Receiver, rows => rows.OptimumInDbm(Scheme.Sca), Gain),
        Claim.OverSteps(
            "mmse-serves-more", "MMSE serves drops that MRC cannot; their share.",
            results[4], Axis.Receiver, rows => rows.Row(Scheme.Sca).Map(CanBeServed),
            Criterion.AtLeast(0.01, margin: 0.01).OnAverage()),
        Claim.OverStudy(
            "full-beats-half-mmse", "Under MMSE, full duplex needs less power than half; median saving in dB.",
            results[1], SavingOfFullDuplex, Gain),
        Claim.OverStudy(
            "full-beats-half-errors", "That stays so with errors in the self-interference channel.",
            results[2], SavingOfFullDuplex, Gain),
    ];

    private static Reading CanBeServed(DropResult row) =>
        row.IsServed ? Reading.Of(1) : row.Status == DropStatus.Infeasible ? Reading.Of(0) : Reading.Between(0, 1);

    private static Fin<Reading> SavingOfFullDuplex(DropRows rows) =>
        from half in rows.OptimumInDbm(Half) from full in rows.OptimumInDbm(Full) select half.Minus(full);

    private static string ReceiverOf(SummaryRow row) =>
        row.At(Axis.Receiver).Match(receiver => receiver.ToString().ToUpperInvariant(), _ => row.Scheme);

    private static Table Tabulate(Summary[] powers) => new(
        ["axis", "value", "curve", "drops", "served", "infeasible", "undecided", "failed", "median_power_w"],
        from summary in powers
        from row in summary.Rows.AsEnumerable()
        let tally = row.Tally
        select new object[]
        {
            summary.Study.Sweeps[0].Name, row.Point[0], ReceiverOf(row), tally.Drops, tally.Served, tally.Infeasible,
            tally.Undecided, tally.Failed, row.Estimate.Match(estimate => estimate.Median, double.NaN),
        });
}
