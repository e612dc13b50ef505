using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties;

/// <summary>Axes, transforms and schemes of a user's own.</summary>
public sealed class OwnPartsTests
{
    private static readonly Axis<double> Mine = Axis.Create("my-axis");
    private static readonly Study Drops = SmallStudies.Network.Drops(4);

    [Fact]
    public void AnOwnAxisThatSetsTheTargetsEqualsTheBuiltInOne()
    {
        var schemes = Array(Scheme.Exhaustive, Baseline.HalfDuplexCoLocated);
        var own = Drops.Sweep(Mine, 3, 8).Compare(schemes).Transform((scenario, drop) => drop.At(Mine).Bind(target =>
            scenario.With(downlink: scenario.Downlink with
            {
                Users = scenario.Downlink.Users.Map(user => user with { MinSinr = new(target) }),
            })));
        var builtIn = Drops.Sweep(Axis.DownlinkSinr, new Decibels(3), new Decibels(8)).Compare(schemes);
        Assert.Equal(Csv(builtIn).Replace("dl_sinr_db", "my_axis", StringComparison.Ordinal), Csv(own));
        Assert.Equal(new Decibels(8), own.Replay(9).Succeed().Downlink.Users[0].MinSinr);
    }

    [Fact]
    public void AnOwnAxisReachesTheChannelModel()
    {
        var own = Drops.Sweep(Mine, 100, 200).Compare(Scheme.AllOn).DrawChannelsWith(drop =>
            drop.At(Mine).Bind(radius => (drop.Network with { Radius = radius }).DrawChannels(drop.Seed)));
        var builtIn = Drops.Sweep(Axis.Named("radius-m"), 100, 200).Compare(Scheme.AllOn);
        Assert.Equal(Csv(builtIn).Replace("radius_m", "my_axis", StringComparison.Ordinal), Csv(own));
    }

    [Fact]
    public void AnOwnAxisReachesAScheme()
    {
        var first = Scheme.Varying("first", drop =>
            drop.At(Mine).Map(count => Scheme.FromSelection("", _ => Enumerable.Range(0, (int)count))));
        var rows = Drops.Sweep(Mine, 5, 6).Compare(first).Compute().Succeed().Rows.Filter(row => row.IsServed);
        Assert.Equal([5, 6], rows.Select(row => row.At(Mine).ThrowIfFail()).Distinct());
        Assert.All(
            rows, row => Assert.Equal(row.At(Mine).ThrowIfFail(), row.Value(Metric.ActiveAntennas).ThrowIfFail()));
    }

    [Fact]
    public void AVaryingSchemeKeepsABaselinesChanges() => Assert.Equal(
        Csv(Drops.Compare(Baseline.HalfDuplexCoLocated)),
        Csv(Drops.Compare(Scheme.Varying("hd-cas", _ => Baseline.HalfDuplexCoLocated))));

    [Fact]
    public void TransformsRunInOrderOnFilesAndAFaultFailsOnlyItsRow()
    {
        using var folder = new ScratchFolder();
        ScenarioFile.Write(folder["a.json"], SmallStudies.Network.Draw(1).ThrowIfFail()).Succeed();
        var study = Study.OfFiles(folder["a.json"]).Sweep(Mine, 3, -1).Compare(Scheme.AllOn)
            .Transform((scenario, drop) => drop.At(Mine).Bind(watts => scenario.With(staticPower: new Watts(watts))))
            .Transform((scenario, _) => scenario.With(staticPower: 2 * scenario.StaticPower));
        Assert.Equal(new Watts(6), study.Replay(1).Succeed().StaticPower);
        var rows = study.ComputeIn(folder["out"]).Succeed().Rows;
        Assert.Equal([false, true], rows.Select(row => row.Status == DropStatus.Failed).ToArray());
        Assert.True(rows[0].Seed.IsNone);
        Assert.Contains(
            "seed is 1 there", study.Drops(1, seed: 2).ComputeIn(folder["out"]).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void AnAxisThatCouldDoNothingIsRefused()
    {
        var blind = Drops.Compare(Scheme.Sca).DrawChannelsWith((network, seed) => network.DrawChannels(seed));
        Assert.StartsWith(
            "sweep.my-axis: reaches nothing", blind.Sweep(Mine, 1).Compute().Refusal(), StringComparison.Ordinal);
        var shadow = blind.Transform((scenario, _) => scenario).Sweep(Axis.Create("radius-m"), 1);
        Assert.Equal("sweep.radius-m: is a parameter of the network; use Axis.Named", shadow.Compute().Refusal());
    }

    [Fact]
    public void AReportGivesInfeasibilityABoundAndIterationsButNeverOptimality()
    {
        var honest = Reporting("honest", boundFactor: 1);
        var boastful = Reporting("boastful", boundFactor: 1.01);
        var study = SmallStudies.Strained.Drops(8).Compare(Scheme.Exhaustive, honest, boastful)
            .Measure(Metric.Iterations, Metric.Gap);
        var drops = study.Compute().Succeed().Rows.Chunk(3).ToLookup(drop => drop[0].IsServed);
        Assert.Equal(2, drops.Count);
        Assert.All(drops[false], drop =>
            Assert.Equal((DropStatus.Infeasible, "the scheme reports: no way"), (drop[1].Status, drop[1].Note)));
        Assert.All(drops[true], drop =>
        {
            Assert.Equal((DropStatus.Feasible, DropStatus.Failed), (drop[1].Status, drop[2].Status));
            Assert.Equal(drop[0].Values.Take(3).Append(7).Append(drop[0].Values[4]), drop[1].Values);
            Assert.StartsWith("the reported bound", drop[2].Note, StringComparison.Ordinal);
        });

        static Scheme Reporting(string name, double boundFactor) => Scheme.FromReport(name, scenario =>
        {
            var best = Solver.Solve(scenario, new() { Method = Method.Exhaustive, Threads = 1 }).Succeed();
            return best.Policy.Match(
                policy => SchemeReport.Of(policy) with { LowerBound = boundFactor * best.LowerBound, Iterations = 7 },
                () => SchemeReport.Infeasible("no way"));
        });
    }

    [Fact]
    public void ASchemeThatCannotFitIsRefusedBeforeAnyWork()
    {
        using var folder = new ScratchFolder();
        ScenarioFile.Write(folder["a.json"], PaperNetwork.Default.Draw(1).ThrowIfFail()).Succeed();
        Study[] studies =
        [
            Drops.Sweep(Axis.AntennasPerSite, 2, 20).Compare(Scheme.Exhaustive),
            Drops.DrawChannelsWith(drop => PaperNetwork.Default.DrawChannels(drop.Seed)).Compare(Scheme.Exhaustive),
            PaperNetwork.Default.Drops(2).Compare(Scheme.Varying("exhaustive", _ => Scheme.Exhaustive)),
            Study.OfFiles(folder["a.json"]).Compare(Scheme.Exhaustive),
        ];
        Assert.All(studies.SelectMany(study => new[] { study.Compute(), study.ComputeIn(folder["out"]) }), run =>
            Assert.StartsWith("exhaustive: cannot run on 60 antennas", run.Refusal(), StringComparison.Ordinal));
        Assert.False(Directory.Exists(folder["out"]));
    }

    private static string Csv(Study study) => study.Compute().Succeed().ToTable().ToCsv();
}
