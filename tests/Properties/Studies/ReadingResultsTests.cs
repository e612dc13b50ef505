using System.Xml.Linq;
using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties;

public sealed class ReadingResultsTests
{
    private static readonly Lazy<StudyResults> Swept = new(() =>
        (SmallStudies.Sweep with { Network = SmallStudies.Strained }).Compute().Succeed());

    [Fact]
    public void ARowsAxisAndSeedRedrawItsScenario() => Assert.All(Swept.Value.Only(Scheme.Exhaustive).Rows, row =>
    {
        var redrawn =
            from target in row.At(Axis.DownlinkSinr)
            from scenario in (SmallStudies.Strained with { DownlinkSinr = target }).Draw(row.Seed.Single())
            from solution in Solver.Solve(scenario, new() { Method = Method.Exhaustive, Threads = 1 })
            select solution.TotalPower.Map(power => power.Value);
        Assert.Equal(redrawn.Succeed().IfNone(-1), row.Value(Metric.TotalPower).IfFail(-1.0));
    });

    [Fact]
    public void RowsStillEqualThoseBuiltByHand()
    {
        var row = Swept.Value.Rows.First(found => found.IsServed);
        var copy = new DropResult(row.Row, row.Point, row.Drop, row.Scheme, row.Status, row.Values, row.Note);
        Assert.True(row == copy && row != copy with { Drop = 9 });
        Assert.True(copy.At(Axis.DownlinkSinr).IsFail);
        var summed = Swept.Value.Summarise(Metric.TotalPower).Rows[^1];
        Assert.True(summed == new SummaryRow(summed.Point, summed.Scheme, summed.Tally, summed.Estimate));
        Assert.Equal(new Decibels(15), summed.At(Axis.DownlinkSinr).ThrowIfFail());
    }

    [Fact]
    public void WhatTheStudyLacksIsAFailure()
    {
        var results = Swept.Value;
        Assert.StartsWith(
            "gap: was not recorded", results.TrySummarise(Metric.Gap).ToEff().Refusal(), StringComparison.Ordinal);
        Assert.StartsWith("sca: is not among", results.TryOnly(Scheme.Sca).ToEff().Refusal(), StringComparison.Ordinal);
        Assert.True(results.TryDifference(Metric.TotalPower, Scheme.Sca, Scheme.Exhaustive).IsFail);
        Assert.True(results.Rows[0].At(Axis.UplinkUsers).IsFail);
        var unserved = results.Rows.First(row => !row.IsServed).Value(Metric.TotalPower);
        Assert.EndsWith("has no total_power_w (infeasible)", unserved.ToEff().Refusal(), StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => results.Summarise(Metric.Gap));
    }

    [Fact]
    public void NamesakesAreNotConfused()
    {
        var results = SmallStudies.Network.Drops(2).Compare(First(6)).Measure(Constant(1)).Compute().Succeed();
        Assert.True(results.TrySummarise(Constant(1)).IsSucc && results.TryOnly(First(6)).IsSucc);
        Assert.Contains(
            "another metric", results.TrySummarise(Constant(2)).ToEff().Refusal(), StringComparison.Ordinal);
        Assert.Contains("another scheme", results.TryOnly(First(5)).ToEff().Refusal(), StringComparison.Ordinal);
        Assert.True(results.TrySummarise(Metric.Create("total_power_w", _ => 1.0)).IsFail);

        static Metric Constant(double value) => Metric.Create("mine", _ => value);
        static Scheme First(int count) => Scheme.FromSelection("mine", _ => Enumerable.Range(0, count));
    }

    [Fact]
    public void ASummaryShowsTheFirstError()
    {
        using var folder = new ScratchFolder();
        var study = SmallStudies.Network.Drops(10);
        var flaky = Scheme.Varying("flaky", drop =>
            Enumerable.Range(0, 4).Any(good => study.SeedOf(good) == drop.Seed)
                ? Scheme.AllOn
                : throw new FormatException("oops\0"));
        var results = study.Compare(Scheme.AllOn, flaky).Compute().Succeed();
        const string trouble =
            "6 rows failed, and are counted apart. The first is row 10, flaky: FormatException: oops?";
        var summary = results.Summarise(Metric.TotalPower);
        Assert.EndsWith(trouble + "\n", summary.ToString(), StringComparison.Ordinal);
        Assert.Equal(trouble, results.Difference(Metric.TotalPower, Scheme.AllOn, flaky).Trouble.Single());
        Assert.True(results.Only(Scheme.AllOn).Summarise(Metric.TotalPower).Trouble.IsNone);
        Assert.All([summary.Plot, summary.PlotCdf, (string path) => summary.PlotPercentiles(path, 50)],
            (Func<string, Eff<Unit>> plot) =>
        {
            plot(folder["plot.svg"]).Succeed();
            Assert.Contains(trouble, XDocument.Load(folder["plot.svg"]).Root!.Value, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void DecibelsArePairedDropByDrop()
    {
        var ratios = Swept.Value.Rows.Chunk(2).Take(8).Where(drop => drop.All(row => row.IsServed))
            .Select(drop => 10 * Math.Log10(drop[1].Values[0] / drop[0].Values[0])).ToArray();
        var summary = Swept.Value.DifferenceInDecibels(
            Metric.TotalPower, Baseline.HalfDuplexCoLocated, Scheme.Exhaustive).ThrowIfFail();
        Assert.InRange(ratios.Length, 2, 7);
        Assert.Equal(ratios.Average(), summary.Rows[0].Estimate.Single().Mean, 1e-12);

        var zero = Metric.Create("zero", _ => 0.0);
        var results = SmallStudies.Network.Drops(3).Compare(Scheme.AllOn, Scheme.Sca).Measure(zero).Compute().Succeed();
        var refusal = results.DifferenceInDecibels(zero, Scheme.AllOn, Scheme.Sca).ToEff().Refusal();
        Assert.EndsWith("decibels need values above zero", refusal, StringComparison.Ordinal);
    }

    /// <summary>numpy.percentile([7, 1, 4, 2], [0, 10, 50, 95, 100]) is [1, 1.3, 3, 6.55, 7].</summary>
    [Fact]
    public void CdfAndPercentilesCountOnlyDropsWithAValue()
    {
        double[] values = [7, 1, double.NaN, 4, 2];
        var rows = values.Select((value, drop) => new DropResult(
            drop + 1, Arr<double>.Empty, drop, "s", double.IsNaN(value)
                ? DropStatus.Infeasible
                : DropStatus.Feasible, Array(value), ""));
        var summary = new Summary(
            SmallStudies.Network.Drops(5), Metric.Gap, Averaging.OwnDrops, rows, schemes: 1, column: 0);
        Assert.Equal(
            "scheme,metric,drops,failed,counted,p0,p10,p50,p95,p100\ns,gap,5,0,4,1,1.3,3,6.55,7\n",
            summary.Percentiles(0, 10, 50, 95, 100).ThrowIfFail().ToCsv());
        Assert.Equal(
            "scheme,metric,drops,failed,counted,value,cdf\n"
                + "s,gap,5,0,4,1,0.25\ns,gap,5,0,4,2,0.5\ns,gap,5,0,4,4,0.75\ns,gap,5,0,4,7,1\n",
            summary.Cdf().ToCsv());
        Assert.True(
            summary.Percentiles(101).IsFail && summary.Percentiles().IsFail && summary.Percentiles(double.NaN).IsFail);
    }

    [Fact]
    public void ASchemeWithoutValuesStaysInTheTables()
    {
        using var folder = new ScratchFolder();
        var summary = SmallStudies.Network.Drops(2).Compare(Scheme.FromPolicy("never", _ => None))
            .Summarise(Metric.TotalPower).Succeed();
        Assert.EndsWith("\nnever,total_power_w,2,0,0,,\n", summary.Cdf().ToCsv(), StringComparison.Ordinal);
        Assert.EndsWith(
            "\nnever,total_power_w,2,0,0,\n", summary.Percentiles(50).ThrowIfFail().ToCsv(), StringComparison.Ordinal);
        summary.PlotCdf(folder["cdf.svg"]).Succeed();
        Assert.Contains("never (0 of 2 drops)", File.ReadAllText(folder["cdf.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void SummariseTakesThreadsAndCancellation()
    {
        var cancelled = new RunOptions { Cancellation = new(canceled: true) };
        Assert.Equal(Errors.Cancelled.Message, SmallStudies.Sweep.Summarise(Metric.Gap, cancelled).Refusal());
        var none = new RunOptions { Threads = 0 };
        Assert.StartsWith(
            "threads:", SmallStudies.Sweep.Summarise(Metric.Gap, none).Refusal(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, double.PositiveInfinity, 1)]
    [InlineData(double.NegativeInfinity, 0, 1)]
    [InlineData(0, 1, double.PositiveInfinity)]
    [InlineData(0, 30, 1e-12)]
    [InlineData(double.NaN, 1, 1)]
    [InlineData(1, 0, 1)]
    public void ABadRangeIsRefusedByTheStudyAndNeverThrows(double first, double last, double step) => Assert.Equal(
        "sweep.dl-sinr-db: has no values",
        SmallStudies.Network.Sweep(Axis.DownlinkSinr, Decibels.Range(first, last, step))
            .Compare(Scheme.Sca).Compute().Refusal());
}
