using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Figures;

/// <summary>Figure 2: the paper's complexity formulas beside measured work.</summary>
internal static class ComplexityFigure
{
    private const double Iterations = 20;
    private const double Accuracy = 0.1;

    private static readonly (string Scheme, Func<double, double> Operations)[] Formulas =
    [
        ("exhaustive", n => Math.Pow(2, n) * n * Math.Log(n / Accuracy)),
        ("sca", n => Iterations * n * n * Math.Log(n * n / Accuracy)),
    ];

    public static FigureRecipe Of(FigurePlan plan) => new(
        "2-complexity",
        [
            Eased(plan).Sweep(Axis.AntennasPerSite, plan.ExhaustivePerSite).Compare(Scheme.Exhaustive),
            Eased(plan).Sweep(Axis.AntennasPerSite, plan.AntennasPerSite).Compare(plan.Optimal, Scheme.Sca),
        ],
        results => Draw(plan, [.. results.Select(study => study.Summarise(Metric.Subproblems))]));

    /// <summary>At the paper's settings a network small enough for exhaustive search almost never meets the uplink targets.</summary>
    private static Study Eased(FigurePlan plan) => plan.Study with { Network = plan.Network with { Radius = 250, UplinkSinr = new(0) } };

    private static (Chart, Table) Draw(FigurePlan plan, Summary[] work)
    {
        var (exhaustive, searches) = (FigureStyle.ByScheme(work[0]), FigureStyle.ByScheme(work[1]));
        var across = new Scale("Antennas in the network, N") { Step = plan.Network.AntennaCount > 30 ? 12 : plan.Network.Sites };
        var sizes = plan.AntennasPerSite.Select(count => (double)count * plan.Network.Sites).ToArray();
        Panel[] panels =
        [
            new("(a) The paper's formulas", across, new("Operations") { IsLogarithmic = true },
                [.. Formulas.Select(f => new Curve("", FigureStyle.PenOf(f.Scheme), [.. sizes.Select(n => new ChartPoint(n, f.Operations(n)))]))]),
            new("(b) Measured work, median", across, new("Subproblems solved") { IsLogarithmic = true },
                [.. ByTotal(exhaustive.Medians("")), .. ByTotal(searches.Medians(""))]),
            Rescaled(searches.Served("(c) Drops served")),
            Rescaled(searches.Shares("(d) Proofs", "Policies proven optimal (%)", tally => (tally.Optimal, tally.Served))),
        ];
        var network = Eased(plan).Network;
        string[] notes =
        [
            "(a) is 2ᴺ N ln(N/ε) for exhaustive search and L N² ln(N²/ε) for SCA, with L = 20 iterations and ε = 0.1. In (b), "
                + "a subproblem is one selection solved or one relaxation evaluated, so the panels differ in unit. "
                + $"So that small networks have policies, users are within {network.Radius} m here and the uplink target is {network.UplinkSinr}.",
            $"{FigureStyle.NodeLimit(plan.Optimal)}, so its work is that of a proof only as often as (d) shows. {searches.Method()}",
            SummaryChart.Counts(FigureStyle.Label, work),
        ];
        var title = $"Complexity against the number of antennas ({network.DownlinkSinr}, {FigureStyle.Users(network)})";
        return (new(title, panels.Chunk(2), notes), Tabulate(plan, SummaryTable.Full(work)));

        IEnumerable<Curve> ByTotal(Panel panel) =>
            panel.Curves.Select(curve => curve with { Points = [.. curve.Points.Select(point => point with { X = point.X * plan.Network.Sites })] });

        Panel Rescaled(Panel panel) => panel with { X = across, Curves = [.. ByTotal(panel)] };
    }

    /// <summary>The measured rows by N, then a row for each formula and N, with its value as the mean.</summary>
    private static Table Tabulate(FigurePlan plan, Table measured)
    {
        string[] columns = ["antennas", .. measured.Columns[1..]];
        var formulas =
            from formula in Formulas
            from n in plan.AntennasPerSite.Select(count => count * plan.Network.Sites)
            select columns.Select(object (column) => column switch
            {
                "antennas" => n,
                "scheme" => formula.Scheme,
                "metric" => "formula_operations",
                "mean" => formula.Operations(n),
                _ => double.NaN,
            }).ToArray();
        return new(columns, measured.Rows.Select(object[] (row) => [(double)row[0] * plan.Network.Sites, .. row[1..]]).Concat(formulas));
    }
}
