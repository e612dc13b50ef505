using FdDas.Experiments;
using FdDas.Studies;
using static FdDas.Properties.HandMadeNetworks;

namespace FdDas.Properties;

public sealed class RivalTests
{
    private static readonly Scheme Half = Scheme.AllOn.InHalfDuplex();
    private static readonly Scheme Assisted = Scheme.AllOn.NetworkAssisted();
    private static readonly GoalOptions Rate = new(Goal.Rate) { KeepsTargets = false, Gap = 1e-4 };

    /// <summary>At their caps of 10 W and 5 W, the slots have SINRs of 63 and 15.</summary>
    private static Scenario OneAntenna(double downlinkTarget = 1, double uplinkTarget = 1) =>
        Of([6.3], [3], downlinkTarget, uplinkTarget, leak: 100, cross: 100);

    [Fact]
    public void HalfDuplexAveragesRatesAndEnergyOverTheFrame()
    {
        var row = StudyOf(OneAntenna()).Maximise(Rate)
            .Measure(Metric.DownlinkRate, Metric.UplinkRate, Metric.LeastSinr, Metric.Efficiency, Metric.UserRate).Row(Half);
        Assert.Equal(DropStatus.Optimal, row.Status);
        Metric[] metrics =
            [Metric.Value, Metric.UpperBound, Metric.DownlinkRate, Metric.UplinkRate, Metric.LeastSinr, Metric.TotalPower, Metric.Efficiency, Metric.UserRate];
        double[] expected = [5, 5, 3, 2, 3, 1 + 5 + 2.5, 5 / 8.5, 2.5];
        Assert.All(Enumerable.Zip(metrics, expected), pair => Assert.Equal(pair.Second, row.Of(pair.First), 0.01));
    }

    [Fact]
    public void HalfDuplexHasTheEfficiencyOfAGridSearch()
    {
        var best = (
            from down in Enumerable.Range(0, 501).Select(step => step * 0.01)
            from up in Enumerable.Range(0, 501).Select(step => step * 0.01)
            select (Math.Log2(1 + (6.3 * down)) + Math.Log2(1 + (3 * up))) / 2 / (1 + ((down + up) / 2))).Max();
        var row = StudyOf(OneAntenna()).Maximise(Rate with { Goal = Goal.Efficiency }).Row(Half);
        Assert.Equal(best, row.Of(Metric.Value), 1e-3);
        Assert.InRange(row.Of(Metric.UpperBound), best, best + 1e-3);
    }

    /// <summary>Targets of 3 and 1 need 15 and 3 in a slot. An uplink target of 4 needs 24, which is beyond its cap.</summary>
    [Fact]
    public void HalfDuplexKeepsTheCapsThatTheBaselineDrops()
    {
        var row = StudyOf(OneAntenna(downlinkTarget: 3)).Row(Half);
        Assert.Equal(1 + (((15 / 6.3) + 1) / 2), row.Of(Metric.TotalPower), 1e-5);

        var strained = StudyOf(OneAntenna(uplinkTarget: 4));
        Assert.Equal(DropStatus.Infeasible, strained.Row(Half).Status);
        Assert.Equal(Math.Log2(2) + Math.Log2(5), strained.Measure(Metric.SumRate).Row(Baseline.HalfDuplexDistributed).Of(Metric.SumRate), 1e-5);
        Assert.Equal(1, strained.Maximise(new(Goal.Users)).Row(Half).Of(Metric.Value));
    }

    /// <summary>At margin t a user needs (1 + tΓ)² − 1 in its slot, and the limit is just what that costs.</summary>
    [Theory]
    [InlineData(4, 0.05, 1.5)]
    [InlineData(0.01, 20, 0.1)]
    [InlineData(0.1, 0.1, 20)]
    public void TheMarginOfHalfDuplexIsThatOfItsRates(double downlinkTarget, double uplinkTarget, double margin)
    {
        double InSlot(double target) => Math.Pow(1 + (margin * target), 2) - 1;
        var limit = new Watts(1 + (((InSlot(downlinkTarget) / 6.3) + (InSlot(uplinkTarget) / 3)) / 2));
        var row = StudyOf(OneAntenna(downlinkTarget, uplinkTarget)).Maximise(new(Goal.Sinr) { TotalPower = limit }).Row(Half);
        var expected = 10 * Math.Log10(margin);
        Assert.Equal(DropStatus.Optimal, row.Status);
        Assert.InRange(row.Of(Metric.Value), expected - 0.01, expected + 1e-5);
        Assert.InRange(row.Of(Metric.UpperBound), expected - 1e-5, expected + 0.01);
    }

    /// <summary>With site 1 receiving, 4p = 1 + 0.2q and 2q = 1 + 0.4p. The other way round is dearer.</summary>
    [Fact]
    public void TheBestAssignmentHasTheLeastPowerWorkedOutByHand()
    {
        var study = StudyOf(Of([4, 1], [1, 2], leak: 0.4, cross: 0.2));
        var row = study.Row(Assisted);
        var downlink = 1.1 / 3.96;
        Assert.Equal(DropStatus.Optimal, row.Status);
        Assert.Equal(2 + downlink + ((1 + (0.4 * downlink)) / 2), row.Of(Metric.TotalPower), 1e-5);
        Assert.Equal("receiving sites: 1; all 4 assignments were tried", row.Note);
        Assert.Equal(Array(new Watts(10), new Watts(0)), study.Compare(Assisted).Replay(1).Succeed().Antennas.MaxPower);
    }

    [Fact]
    public void OneSiteServesOneDirection()
    {
        var study = StudyOf(OneAntenna());
        Assert.Equal(DropStatus.Infeasible, study.Row(Assisted).Status);
        Assert.Equal(Math.Log2(64), study.Maximise(Rate).Row(Assisted).Of(Metric.Value), 1e-3);
        Assert.Equal(1, study.Maximise(new(Goal.Users)).Row(Assisted).Of(Metric.Value));
    }

    /// <summary>Without leaks, the downlink adds its sites' amplitudes and the uplink its sites' gains.</summary>
    [Theory]
    [InlineData(4, DropStatus.Optimal)]
    [InlineData(9, DropStatus.Feasible)]
    public void FewSitesAreProvenAndManyAreSearched(int sites, DropStatus status)
    {
        double[] down = [.. Enumerable.Range(0, sites).Select(site => 1.0 + site)];
        double[] up = [.. Enumerable.Range(0, sites).Select(site => site % 3 == 1 ? 9.0 - site : 0.1)];
        double RateOf(int receiving) =>
            Math.Log2(1 + (10 * Math.Pow(down.Where((_, site) => ((receiving >> site) & 1) == 0).Sum(Math.Sqrt), 2)))
            + Math.Log2(1 + (5 * up.Where((_, site) => ((receiving >> site) & 1) == 1).Sum()));
        var best = Enumerable.Range(0, 1 << sites).Max(RateOf);

        var row = StudyOf(Of(down, up)).Maximise(Rate with { Gap = 1e-3 }).Row(Assisted);
        Assert.Equal(status, row.Status);
        Assert.InRange(row.Of(Metric.Value), best * 0.998, best * 1.000001);
        Assert.Equal(status == DropStatus.Optimal, row.Value(Metric.UpperBound).Exists(bound => bound >= best));
        Assert.Equal(status == DropStatus.Feasible, row.Value(Metric.UpperBound).IsFail && row.Note.Contains("local search", StringComparison.Ordinal));
    }

    [Fact]
    public void ASearchThatFindsNothingProvesNothing()
    {
        var study = StudyOf(Of([1, 1], [1, 1], uplinkTarget: 100));
        Assert.Equal(DropStatus.Infeasible, study.Row(Assisted).Status);
        Assert.Equal(DropStatus.Undecided, study.Row(Scheme.AllOn.As(new SiteDivision { MostSitesToProve = 1 })).Status);
    }

    /// <summary>The same network with the transmitting antennas left out of the receivers, by the original scenario's formulas.</summary>
    [Theory]
    [InlineData(UplinkReceiver.Mrc)]
    [InlineData(UplinkReceiver.Zf)]
    [InlineData(UplinkReceiver.Mmse)]
    public void AnAssignedPolicyHasItsRatesInTheOriginalNetwork(UplinkReceiver receiver)
    {
        var network = SmallStudies.Network with
        {
            UplinkUsers = 2,
            Receiver = receiver,
            UplinkSinr = new(-10),
            DownlinkSinr = new(0),
            UplinkError = new(-20),
            SelfInterferenceError = new(-20),
        };
        var original = network.Draw(4).ThrowIfFail();
        var onOriginal = Metric.Create("on_original", outcome =>
        {
            var receiving = outcome.Policy.Active.Filter(l => outcome.Scenario.Antennas.MaxPower[l].Value == 0);
            Assert.All(outcome.Policy.Beamformers, beam => Assert.All(receiving, l => Assert.Equal(Complex.Zero, beam[l])));
            return Evaluation.Of(original, outcome.Policy).ThrowIfFail().DownlinkRate.ToArray().Sum()
                + Evaluation.Of(original, outcome.Policy with { Active = receiving }).ThrowIfFail().UplinkRate.ToArray().Sum();
        });
        var row = StudyOf(original).Maximise(new(Goal.Rate) { NodeLimit = 30 }).Measure(onOriginal).Row(Assisted);
        Assert.Equal(row.Of(onOriginal), row.Of(Metric.Value), 1e-6);
    }

    [Fact]
    public void TheLeastPowerOfARivalLeavesItNoMargin()
    {
        var drop = (SmallStudies.Network with { DownlinkSinr = new(3), UplinkSinr = new(-2) }).Draw(2).ThrowIfFail();
        Assert.All([Scheme.BranchAndBound(10_000).InHalfDuplex(), Scheme.BranchAndBound(10_000).NetworkAssisted()], rival =>
        {
            var least = StudyOf(drop).VerifyProofs().Row(rival);
            Assert.Equal(DropStatus.Optimal, least.Status);
            var margin = StudyOf(drop).Maximise(new(Goal.Sinr) { TotalPower = new Watts(least.Of(Metric.TotalPower)) }).Row(rival);
            Assert.Equal(0, margin.Of(Metric.Value), 0.02);
            Assert.True(margin.Of(Metric.UpperBound) >= -1e-4);
        });
    }
}
