using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Plotting;
using FdDas.Results;
using FdDas.Tests;

namespace FdDas.Properties.Plots;

/// <summary>A plot from a folder's tables shows what the study's own results give.</summary>
public sealed class FolderPlotTests : IDisposable
{
    private static readonly PaperNetwork Small = PaperNetwork.Default with { AntennasPerSite = 2, DownlinkUsers = 2, UplinkUsers = 1, Radius = 300 };
    private static readonly Scheme Odd = Scheme.AllOn with { Name = "=贪心, \"a=b\"" };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Averaging.OwnDrops)]
    [InlineData(Averaging.CommonDrops)]
    public void CurvesAreThoseOfTheSummary(Averaging over)
    {
        var results = Run((Small with { Radius = 500 }).Sweep(Axis.DownlinkSinr, new(10), new(0)).Sweep(Axis.Receiver, UplinkReceiver.Mrc, UplinkReceiver.Mmse)
            .Drops(8, seed: 3).Compare(Odd, Baseline.HalfDuplexDistributed));
        Assert.Contains(results.Rows, row => !row.IsServed);
        var chart = SummaryChart.Plain(results.Summarise(Metric.TotalPower, over));
        AssertSame(chart.Means(""), Plot(new() { Over = over }));
        AssertSame(chart.Medians(""), Plot(new() { Over = over, Statistic = Statistic.Median }));
        AssertSame(chart.Served(""), Plot(new() { Over = over, Statistic = Statistic.Served }));
    }

    [Fact]
    public void ASliceIsWhatTheSmallerStudyGives()
    {
        Dbm[] caps = [new(double.PositiveInfinity), new(100.0 / 3)];
        Run(Small.Sweep(Axis.DownlinkSinr, new(0), new(5)).Sweep(Axis.SiteMaxPower, caps).Drops(4).Compare(Baseline.HalfDuplexDistributed, Odd));
        var smaller = (Small with { DownlinkSinr = new(5) }).Sweep(Axis.SiteMaxPower, caps).Drops(4).Compare(Odd).Compute().Succeed();
        AssertSame(
            SummaryChart.Plain(smaller.Summarise(Metric.TotalPower)).Means(""), Plot(new() { At = ["dl-sinr-db=5"], Schemes = [Odd.Name] }));

        var turned = Plot(new() { Across = "site-max-power-dbm", Schemes = [Odd.Name], Labels = [$"{Odd.Name}=Ours", "dl-sinr-db=Γ", $"{Odd.Name}, dl-sinr-db = 0=Easy"] });
        Assert.Equal(["Easy", "Ours, Γ = 5"], turned.Curves.Select(curve => curve.Name));
        Assert.Equal(Numbers(Plot(new() { At = ["dl-sinr-db=5"], Schemes = [Odd.Name] }).Curves[0]), Numbers(turned.Curves[1]));
    }

    [Theory]
    [InlineData(Goal.Sinr)]
    [InlineData(Goal.Users)]
    [InlineData(Goal.Rate)]
    [InlineData(Goal.Efficiency)]
    public void EveryGoalHasItsValueAndItsUsersRates(Goal goal)
    {
        var options = new GoalOptions(goal) { NodeLimit = 20, KeepsTargets = goal is Goal.Sinr or Goal.Users };
        var results = Run(Small.Sweep(Axis.DownlinkSinr, new(0), new(30)).Drops(3).Maximise(options).Compare(Odd).Measure(Metric.UserRate));
        AssertSame(SummaryChart.Plain(results.Summarise(Metric.Value)).Means(""), Plot(new()));

        var expected = DistributionChart.Cdf(results.Summarise(Metric.UserRate)).ThrowIfFail().Rows.Single().Single();
        var drawn = Plot(new() { Metric = "user_rate", Statistic = Statistic.Cdf });
        Assert.Equal(expected.Curves.Select(Numbers), drawn.Curves.Select(Numbers));
        Assert.Equal(2 * 3 * 3, drawn.Curves[0].Points.Count);
    }

    [Fact]
    public void AWhiskerStopsAtZeroUnlessTheMetricCanBeNegative()
    {
        var signed = Metric.Create("signed", outcome => outcome.Evaluation.Power.Total.Value);
        var power = Run(Small.Drops(2).Compare(Baseline.HalfDuplexDistributed).Measure(signed)).Summarise(Metric.TotalPower);
        var low = power.Rows[0].Estimate.Bind(estimate => estimate.MeanInterval).Single().Low;
        Assert.True(low < 0);
        Assert.Equal(low, Plot(new() { Metric = "signed" }).Curves[0].Points[0].Low, 1e-6);
        Assert.Equal(0, Plot(new() { InWatts = true }).Curves[0].Points[0].Low);
        Assert.True(PanelModel.HasArrows(Plot(new())));
    }

    private static void AssertSame(Panel expected, Panel drawn)
    {
        Assert.Equal((expected.X.Title, expected.Y.Title), (drawn.X.Title, drawn.Y.Title));
        Assert.Equal(expected.Curves.Select(curve => curve.Name), drawn.Curves.Select(curve => curve.Name));
        Assert.Equal(expected.Curves.Select(Numbers), drawn.Curves.Select(Numbers));
    }

    /// <summary>A table keeps twelve digits.</summary>
    private static double[] Numbers(Curve curve) =>
        [.. curve.Points.SelectMany(point => new[] { point.X, point.Y, point.Low, point.High }).Select(number => Math.Round(number, 4))];

    private StudyResults Run(Study study) => study.ComputeIn(folder.Root).Succeed();

    private Panel Plot(PlotRequest request) => FolderPlot.Of(folder.Root, request).Succeed().Panel;
}
