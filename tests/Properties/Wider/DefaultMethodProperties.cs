using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Wider;

/// <summary>How good the default method's policies are beyond the paper's model.</summary>
public sealed class DefaultMethodProperties(ITestOutputHelper output)
{
    [Fact]
    public void OnSmallNetworksOfEveryModelItFindsAPolicyNearTheBest()
    {
        var excesses = new List<double>();
        var tally = Trials.Run(output, 300, RandomScenarios.Extended(4, 8), instance =>
        {
            var scenario = (instance with { Extras = instance.Seed % 6 == 0 ? Extras.None : instance.Extras }).Build();
            var optimum = scenario.Solve(Method.Exhaustive).Power();
            var found = scenario.Solve(Method.Sca).Power();
            if (double.IsInfinity(optimum) || double.IsInfinity(found))
                return double.IsFinite(optimum) ? ["has a policy"] : [];
            excesses.Add((found / optimum) - 1);
            return ["has a policy", "found"];
        }, "found");
        Assert.InRange(tally["found"], 0.99 * tally["has a policy"], tally["has a policy"]);
        Assert.InRange(excesses.Average(), -1e-3, 0.01);
    }

    [Theory]
    [InlineData("faults/site-trap")]
    [InlineData("faults/missed-policy")]
    public void ItReachesTheOptimumWhereSingleFlipsDoNot(string name) =>
        AssertClose(ReferenceCase(name).Solve(Method.Exhaustive).Power(), ReferenceCase(name).Solve(Method.Sca).Power(), 1e-4);

    /// <summary>Too large for the short tree, so that only the moves of whole sites can get there.</summary>
    [Fact]
    public void ItPutsTheRightSitesToSleep() => Trials.Run(output, 6, RandomScenarios.Instances(1, 1), instance =>
    {
        var network = PaperNetwork.Default with { Sites = 7, AntennasPerSite = 3, SiteDistance = 200, SitePower = new(8), DownlinkSinr = new(5), UplinkSinr = new(0) };
        var scenario = network.Draw(instance.Seed).ThrowIfFail();
        var optimum = scenario.Solve(Method.Bnb, o => o with { LocalSearch = false }).Power();
        AssertClose(optimum, scenario.Solve(Method.Sca).Power(), 0.01);
        return [scenario.Solve(Method.Sca, o => o with { LocalSearch = false }).Power() > 1.03 * optimum ? "SCA alone falls short" : "easy"];
    }, "SCA alone falls short");

    [Fact]
    public void AWeakBoundUnderMmseIsNotCalledNumericalTrouble()
    {
        var solution = ReferenceCase("faults/slow-mmse").Solve(Method.Fixed);
        Assert.Equal((SolveStatus.Unknown, StopReason.Completed), (solution.Status, solution.StopReason));
        Assert.Contains("too weak", Assert.Single(solution.Notes));
    }
}
