using FdDas.Experiments;
using FdDas.Model.Drawing;
using FdDas.Results;

namespace FdDas.Properties;

public sealed class StatisticsTests
{
    /// <summary>The figures are SciPy's: stats.t.interval and stats.beta.ppf.</summary>
    [Fact]
    public void IntervalsMatchReferenceValues()
    {
        var estimate = Estimate.Of([7, 1, 3, 9, 4, 20, 2, 6, 5, 8]).Single();
        Assert.Equal((10, 6.5, 5.5), (estimate.Count, estimate.Mean, estimate.Median));
        Assert.Equal(2.6366312, estimate.MeanInterval.Single().Low, 1e-6);
        Assert.Equal(new Interval(2, 9), estimate.MedianInterval.Single());
        Assert.Equal(0.3790055, Interval.OfShare(48, 100).Low, 1e-6);
        Assert.Equal(1 - Math.Pow(0.025, 0.1), Interval.OfShare(0, 10).High, 1e-6);
    }

    [Fact]
    public void SmallSamplesGiveNoIntervalAndEmptyOnesNoEstimate()
    {
        Assert.True(Estimate.Of([]).IsNone);
        Assert.True(Estimate.Of([1]).Single().MeanInterval.IsNone);
        Assert.True(Estimate.Of([1, 2, 3, 4, 5]).Single().MedianInterval.IsNone);
        Assert.Equal(new Interval(1, 6), Estimate.Of([1, 2, 3, 4, 5, 6]).Single().MedianInterval.Single());
    }

    [Fact]
    public void LargeSamplesStillHaveIntervals()
    {
        var estimate = Estimate.Of(Enumerable.Range(1, 1_000_000).Select(i => (double)i)).Single();
        Assert.Equal(500_000 - 980, estimate.MedianInterval.Single().Low, 2.0);
        Assert.Equal(500_000.5 - (1.959964 * 288.6753), estimate.MeanInterval.Single().Low, 0.1);
    }

    /// <summary>1/(1 − U) is how an uncapped baseline's power behaves: its median is 2 and its mean is infinite.</summary>
    [Fact]
    public void TheMediansIntervalCoversEvenWithoutAMean()
    {
        var covered = Enumerable.Range(0, 1000)
            .Select(run => Estimate.Of(Enumerable.Range(0, 100).Select(i => 1 / (1 - RandomKey.Of(run)[i].Uniform))).Single().MedianInterval.Single())
            .Count(interval => interval.Low <= 2 && interval.High >= 2);
        Assert.InRange(covered, 945, 985);
    }

    [Theory]
    [InlineData(Averaging.OwnDrops, 30, 60)]
    [InlineData(Averaging.CommonDrops, 10, 20)]
    public void DropsWithoutAPolicyAreCountedAndNeverAveraged(Averaging over, double first, double second)
    {
        DropResult[] rows =
        [
            Row(0, DropStatus.Optimal, 10), Row(0, DropStatus.Feasible, 20),
            Row(1, DropStatus.Optimal, 50), Row(1, DropStatus.Infeasible),
            Row(2, DropStatus.Undecided), Row(2, DropStatus.Feasible, 100),
            Row(3, DropStatus.Failed), Row(3, DropStatus.Infeasible),
        ];
        var summary = Summariser.Rows(rows, schemes: 2, drops: 4, column: 0, over).ToArray();
        Assert.Equal([new Tally(2, 0, 0, 1, 1), new Tally(0, 2, 2, 0, 0)], summary.Select(row => row.Tally));
        Assert.Equal([first, second], summary.Select(row => row.Estimate.Single().Mean));

        static DropResult Row(int drop, DropStatus status, double value = double.NaN) => new(0, Arr<double>.Empty, drop, "", status, Array(value), "");
    }
}
