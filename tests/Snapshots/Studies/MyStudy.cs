using FdDas.Experiments;

namespace FdDas.Snapshots;

/// <summary>The test that docs/snapshots.md shows.</summary>
public sealed class MyStudy
{
    [Fact]
    public Task PowerAgainstTarget()
    {
        var power = (PaperNetwork.Default with { AntennasPerSite = 3, DownlinkUsers = 2, UplinkUsers = 1, Radius = 250 })
            .Sweep(Axis.DownlinkSinr, Decibels.Range(5, 15, step: 5))
            .Drops(10, seed: 7)
            .Compare(Scheme.Exhaustive, Baseline.FullDuplexDistributed)
            .Summarise(Metric.TotalPower)
            .Run().ThrowIfFail();

        var csv = power.ToTable().ToCsv();
        return Verify(csv, extension: "csv").UseStringComparer((received, stored, _) => Task.FromResult(
            Snapshot.Compare(received, stored, relativeTolerance: 1e-4)
                .Match(_ => CompareResult.Equal, moved => CompareResult.NotEqual(moved.Message))));
    }
}
