using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties.Studies;

public sealed class CappedStudyTests
{
    private static readonly Dbm Unlimited = new(double.PositiveInfinity);

    private static readonly PaperNetwork Network =
        PaperNetwork.Default with { AntennasPerSite = 3, DownlinkUsers = 2, UplinkUsers = 0, DownlinkSinr = new(6) };

    private static readonly PaperNetwork Starved = Network with { SiteMaxPower = new(-30), DownlinkTotalPower = new(-30) };

    [Fact]
    public void CapsChangeNothingElseInADrop()
    {
        var capped = Starved.Draw(5).ThrowIfFail();
        var freed = capped.With(
            antennas: capped.Antennas with { SiteMaxPower = Arr<Watts>.Empty },
            downlink: capped.Downlink with { MaxPower = None });
        Assert.Equal(1e-6, Assert.Single(capped.Antennas.SiteMaxPower.ToArray()).Value, 1e-18);
        Assert.Equal(1e-6, capped.Downlink.MaxPower.Single().Value, 1e-18);
        Assert.Equal(ScenarioFile.ToJson(Network.Draw(5).ThrowIfFail()), ScenarioFile.ToJson(freed.ThrowIfFail()));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void AnAxisOfCapsReachesTheSolver(bool isOfSites, bool isFromFile)
    {
        using var folder = new ScratchFolder();
        ScenarioFile.Write(folder["a.json"], Network.Draw(1).ThrowIfFail()).Run().ThrowIfFail();
        var source = isFromFile ? Study.OfFiles([folder["a.json"]]) : Study.Of(Network).Drops(1, seed: 1);
        var axis = isOfSites ? Axis.SiteMaxPower : Axis.DownlinkTotalPower;
        var rows = Rows(source.Sweep(axis, [Unlimited, new Dbm(-30)]).Compare(Scheme.AllOn));
        Assert.Equal([DropStatus.Optimal, DropStatus.Infeasible], rows.Select(row => row.Status));
    }

    [Fact]
    public void BaselinesDropTheCapsAndSaySo()
    {
        DropResult[] Of(PaperNetwork network) => Rows(Study.Of(network).Drops(1, seed: 1).Compare([.. Baseline.All]));
        Assert.All(Of(Network).Zip(Of(Starved), (free, capped) => (Free: free, Capped: capped)), pair =>
        {
            Assert.Equal((DropStatus.Optimal, ""), (pair.Free.Status, pair.Free.Note));
            Assert.Equal(pair.Free.Values.ToArray(), pair.Capped.Values.ToArray());
            Assert.Contains("has no caps", pair.Capped.Note, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void AnOwnPolicyThatBreaksACapFailsByName()
    {
        var seed = Rows(Study.Of(Network).Drops(1, seed: 1).Compare(Scheme.AllOn))[0].Seed.Single();
        var policy = Solver.Solve(Network.Draw(seed).ThrowIfFail(), SolveOptions.Default).Run().ThrowIfFail().Policy;
        var careless = Scheme.FromPolicy("careless", _ => policy);
        var row = Assert.Single(Rows(Study.Of(Starved).Drops(1, seed: 1).Compare(careless)));
        Assert.Equal(DropStatus.Failed, row.Status);
        Assert.Matches("the cap of site [0-2] by .* the cap of the downlink by", row.Note);
    }

    [Fact]
    public void AMethodWithoutCapsIsRefusedBeforeAnyWork()
    {
        var gbd = Scheme.Solving("gbd", new SolveOptions { Method = Method.Gbd });
        var study = Study.Of(Network).Drops(1, seed: 1).Sweep(Axis.SiteMaxPower, [Unlimited, new Dbm(30)]).Compare(gbd);
        Files.Samples.AssertRefused("does not support caps on sites", study.Compute().Run());
    }

    private static DropResult[] Rows(Study study) => [.. study.Compute().Run().ThrowIfFail().Rows];
}
