using FdDas.Experiments;
using FdDas.Running;
using FdDas.Studies;
using FdDas.Tests;

namespace FdDas.Properties;

public sealed class ChangedFunctionTests : IDisposable
{
    private static readonly Study Drops = SmallStudies.Network.Drops(12);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("scheme")]
    [InlineData("mended scheme")]
    [InlineData("metric")]
    [InlineData("channels")]
    [InlineData("transform")]
    public void AChangeIsRefusedAndTheOldRowsAreKept(string part)
    {
        var rows = With(part, changed: false).ComputeIn(folder.Root).Succeed().ToTable().ToCsv();
        With(part, changed: false).ComputeIn(folder.Root).Succeed();
        var changed = With(part, changed: true);
        Assert.All([changed.ComputeIn(folder.Root), changed.Drops(13).ExtendIn(folder.Root)], run =>
            Assert.Contains(
                "holds rows that this study no longer gives (row ", run.Refusal(), StringComparison.Ordinal));
        Assert.Equal(rows, changed.Merge(folder.Root).Succeed().ToTable().ToCsv());
    }

    [Fact]
    public void AMetricThatNeverRepeatsIsNoChange()
    {
        var calls = 0;
        var study = Drops.Compare(Scheme.AllOn).Measure(Metric.Create("calls", _ => Interlocked.Increment(ref calls)));
        var first = study.ComputeIn(folder.Root).Succeed().ToTable().ToCsv();
        Assert.Equal(first, study.ComputeIn(folder.Root).Succeed().ToTable().ToCsv());
    }

    /// <summary>
    /// The saved row has a power of 5 W and a bound of 4 W, as has another row that came back unchanged.
    /// </summary>
    [Theory]
    [InlineData(4.9, 4.1, false)]
    [InlineData(5.0, 4.5, false)]
    [InlineData(3.9, 3.0, true)]
    [InlineData(7.0, 5.1, true)]
    public void AnotherAnswerOfOurSolverIsAChangeOnlyIfBothCannotBeTrue(double power, double bound, bool isChange)
    {
        var saved = new Trial(DropStatus.Feasible, [5, 4, 3], "");
        Recomputed[] rows =
            [new(1, Scheme.Sca, saved, saved), new(2, Scheme.Sca, saved, saved with { Values = [power, bound, 3] })];
        Assert.Equal(isChange,
            new ChangedFunctions(With("channels", changed: false), isSameRelease: true).Check("", rows).IsFail);
    }

    private static Study With(string part, bool changed) => part switch
    {
        "scheme" => Drops.Compare(Scheme.FromSelection("mine", _ => Enumerable.Range(0, changed ? 5 : 6))),
        "mended scheme" => Drops.Compare(Scheme.FromSelection("mine", _ => Enumerable.Range(0, changed ? 6 : -1))),
        "metric" => Drops.Compare(Scheme.Sca).Measure(Metric.Create("mine", _ => changed ? 1.001 : 1)),
        "channels" => Drops.Compare(Scheme.Sca)
            .DrawChannelsWith((network, seed) => (network with { Radius = changed ? 251 : 250 }).DrawChannels(seed)),
        _ => Drops.Compare(Scheme.Exhaustive)
            .Transform((scenario, _) => scenario.With(staticPower: new Watts(changed ? 0.1 : 0))),
    };
}
