using System.Xml.Linq;
using FdDas.Experiments;
using FdDas.Model.Physics;
using FdDas.Tests;

namespace FdDas.Properties;

public sealed class SchemeTests
{
    private static readonly Study Drops = SmallStudies.Network.Drops(8);

    /// <summary>With one user each way and no interference, each needs target × noise / ‖channel‖².</summary>
    [Theory]
    [InlineData(SiteLayout.Distributed)]
    [InlineData(SiteLayout.CoLocated)]
    public void HalfDuplexMatchesItsClosedFormWhateverTheCaps(SiteLayout layout)
    {
        var network = SmallStudies.Network with { DownlinkUsers = 1, DownlinkMaxPower = new(-50), UplinkMaxPower = new(-50) };
        var study = network.Drops(4).Compare(layout == SiteLayout.CoLocated ? Baseline.HalfDuplexCoLocated : Baseline.HalfDuplexDistributed);
        Assert.All(study.Run().Succeed().Rows, row =>
        {
            var drop = (network with { Layout = layout }).DrawChannels(study.SeedOf(row.Drop)).ThrowIfFail();
            var radiated = 120 * new Dbm(-62).ToWatts().Value * ((1 / drop.Downlink[0].NormSquared()) + (1 / drop.Uplink[0].NormSquared()));
            Assert.Equal(1, row.Values[0] / (6 + (radiated / 0.2 / 2)), 1e-6);
        });
    }

    [Fact]
    public void FullDuplexBaselineIsAllOnWithoutCaps()
    {
        var uncapped = SmallStudies.Network with { DownlinkMaxPower = new(double.PositiveInfinity), UplinkMaxPower = new(double.PositiveInfinity) };
        var expected = uncapped.Drops(8).Compare(Scheme.AllOn).Run().Succeed().Rows;
        var actual = (SmallStudies.Network with { UplinkMaxPower = new(-50) }).Drops(8).Compare(Baseline.FullDuplexDistributed).Run().Succeed().Rows;
        Assert.Contains(actual, row => row.IsServed);
        Assert.Equal(expected.Select(row => row.Values[0]), actual.Select(row => row.Values[0]));
    }

    [Fact]
    public void ACoLocatedBaselineNeverRunsOnDistributedChannels()
    {
        var rows = Drops.DrawChannelsWith((network, seed) => (network with { Layout = SiteLayout.Distributed }).DrawChannels(seed))
            .Compare(Baseline.FullDuplexCoLocated).Run().Succeed().Rows;
        Assert.All(rows, row => Assert.Contains("needs channels of antennas at one site", row.Note, StringComparison.Ordinal));

        using var folder = new ScratchFolder();
        ScenarioFile.Write(folder["a.json"], SmallStudies.Network.Draw(1).ThrowIfFail()).Succeed();
        Assert.Contains("at one site", Study.OfFiles(folder["a.json"]).Compare(Baseline.HalfDuplexCoLocated).Run().Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void UsersPoliciesAreCheckedLikeOurs()
    {
        var honest = Scheme.FromPolicy("honest", Best);
        var cheat = Scheme.FromPolicy("cheat", s => Best(s).Map(policy => policy with { UplinkPower = policy.UplinkPower.Map(power => 0.9 * power) }));
        var malformed = Scheme.FromPolicy("malformed", s => Best(s).Map(policy => policy with { Active = Array(99) }));
        var crash = Scheme.FromSelection("crash", _ => throw new InvalidOperationException("no\nluck"));
        var drops = Drops.Compare(Scheme.Exhaustive, honest, cheat, malformed, crash).Run().Succeed().Rows.Chunk(5).Where(drop => drop[0].IsServed)
            .ToArray();
        Assert.NotEmpty(drops);
        Assert.All(drops, drop =>
        {
            Assert.Equal(
                [DropStatus.Optimal, DropStatus.Feasible, DropStatus.Failed, DropStatus.Failed, DropStatus.Failed], drop.Select(row => row.Status));
            Assert.Equal([drop[0].Values[0], double.NaN], drop[1].Values.Take(2));
            Assert.Equal("the policy breaks C2 by 0.1", drop[2].Note);
            Assert.Equal("InvalidOperationException: no luck", drop[4].Note);
        });

        static Option<Policy> Best(Scenario scenario) => Solver.Solve(scenario, new() { Method = Method.Exhaustive, Threads = 1 }).Succeed().Policy;
    }

    [Fact]
    public void AUsersSelectionIsNeverCalledOptimalAndNeverBeatsTheOptimum()
    {
        var five = Scheme.FromSelection("five", _ => Enumerable.Range(0, 5));
        var results = Drops.Compare(five, Scheme.Exhaustive).Run().Succeed();
        Assert.DoesNotContain(results.Only(five).Rows, row => row.Status == DropStatus.Optimal);
        var excess = results.Difference(Metric.TotalPower, five, Scheme.Exhaustive).Rows.Single().Estimate.Single();
        var means = results.Summarise(Metric.TotalPower, Averaging.CommonDrops).Rows.Map(row => row.Estimate.Single().Mean);
        Assert.Equal(means[0] - means[1], excess.Mean, 1e-9);
        Assert.True(excess.Mean > 0);
    }

    [Fact]
    public void SweepingFilesChangesOnlyWhatIsSwept()
    {
        using var folder = new ScratchFolder();
        var network = SmallStudies.Network with { UplinkSinr = new(2), StaticPower = new(7) };
        ScenarioFile.Write(folder["a.json"], network.Draw(4).ThrowIfFail()).Succeed();
        var replayed = Study.OfFiles(folder["a.json"]).Sweep(Axis.DownlinkSinr, new Decibels(1), new Decibels(4)).Compare(Scheme.Sca).Replay(2)
            .Succeed();
        Assert.Equal(ScenarioFile.ToJson((network with { DownlinkSinr = new(4) }).Draw(4).ThrowIfFail()), ScenarioFile.ToJson(replayed));
    }

    [Fact]
    public void EveryRowReplays() => Assert.All(SmallStudies.Sweep.Run().Succeed().Rows, row =>
    {
        var solution = Solver.Solve(SmallStudies.Sweep.Replay(row.Row).Succeed(), SmallStudies.Sweep.SchemeOf(row.Row).Options!).Succeed();
        Assert.Equal(row.Values[0], solution.TotalPower.Match(power => power.Value, double.NaN));
    });

    [Fact]
    public void UsersTextStaysText()
    {
        const string name = "=1+<b>\"x\", & _{y}";
        using var folder = new ScratchFolder();
        var summary = Drops.Compare(Scheme.AllOn with { Name = name }).Summarise(Metric.Create("<m>", outcome => outcome.Evaluation.UplinkRate[0]))
            .Succeed();
        Assert.Contains("\n\"'=1+<b>\"\"x\"\", & _{y}\",<m>,8,", summary.ToTable().ToCsv(), StringComparison.Ordinal);
        summary.Plot(folder["plot.svg"]).Succeed();
        Assert.Contains(XDocument.Load(folder["plot.svg"]).Descendants(), element => element.Value == name);
    }

    [Fact]
    public void AFaultyStudyIsRefusedWithEveryFault() => Assert.Equal(
        """
        sweep.downlink-users: has 2 more than once
        sweep.downlink-users: must be a whole number from 0 to 128, but is -1
        slow: has a time limit, so its results would depend on the clock; limit nodes or iterations
        schemes: has sca more than once
        drops: must be at least 1, but is 0
        """,
        Drops.Drops(0).Sweep(Axis.DownlinkUsers, 2, 2, -1)
            .Compare(Scheme.Sca, Scheme.Sca, Scheme.Solving("slow", new() { TimeLimit = TimeSpan.FromSeconds(1) })).Run().Refusal());
}
