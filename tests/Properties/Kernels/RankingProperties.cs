using FdDas.Numerics;
using Xunit.Abstractions;

namespace FdDas.Properties.Kernels;

public sealed class RankingProperties(ITestOutputHelper output)
{
    [Fact]
    public void SelectingIsSorting() => Trials.Run(output, 300, RandomScenarios.Instances(1, 40), instance =>
    {
        var random = new Random(instance.Seed);
        var values = Enumerable.Range(0, instance.Antennas).Select(_ => (double)random.Next(30)).ToArray();
        var rank = random.Next(values.Length);
        Assert.Equal(values.Order().ElementAt(rank), Ranking.Select(values, rank));
        return [values.Distinct().Count() < values.Length ? "ties" : "distinct"];
    }, "ties", "distinct");
}
