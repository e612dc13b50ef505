using FdDas.Search.Tree;

namespace FdDas.Properties;

/// <summary>The plan of lower cutoffs before a time limit, against made-up laws for the time of a search.</summary>
public sealed class BoundTargetTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(12)]
    [InlineData(20)]
    [InlineData(40)]
    public void WhereTimeGrowsExponentiallyTheLastSearchGetsMuchOfIt(double slope)
    {
        double Time(double height) => 1e-3 * Math.Exp(slope * height);
        Assert.InRange(Time(Highest(Time)), 0.3, 1);
    }

    /// <summary>The time soars just below the incumbent, as it does under channel errors.</summary>
    [Fact]
    public void ASearchThatIsGivenUpLeavesTimeForALowerOne()
    {
        static double Time(double height) => 1e-3 / Math.Pow(1 - height, 2);
        Assert.InRange(Highest(Time), 0.9, 0.97);
    }

    [Fact]
    public void AnEasySearchIsFinished() => Assert.Equal(1, Highest(height => 1e-3 * Math.Exp(4 * height)));

    /// <summary>The greatest height that is reached in one unit of time.</summary>
    private static double Highest(Func<double, double> timeOf)
    {
        var (highest, left) = (0.0, 1.0);
        for (var target = BoundTarget.First(left); target is not null && highest < 1;)
        {
            var isFinished = timeOf(target.Height) <= target.Allowed;
            var time = Math.Min(timeOf(target.Height), target.Allowed);
            highest = isFinished ? target.Height : highest;
            left -= time;
            target = target.After(isFinished ? target.Height : 0, time, left);
        }

        return highest;
    }
}
