using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

/// <summary>A search with a cutoff, or with a policy to start from.</summary>
public sealed class CutoffProperties(ITestOutputHelper output)
{
    [Fact]
    public void ACutoffFindsTheOptimumBelowItOrProvesThatThereIsNone() => Trials.Run(output, 240, RandomScenarios.Extended(4, 9, Extras.Exact), instance =>
    {
        var scenario = instance.Build();
        var optimum = Optimum(scenario);
        var cutoff = Math.Min(optimum, 1e3) * Array(0.5, 0.99, 1.01)[instance.Seed % 3];
        var method = instance.Seed % 2 == 0 ? Method.Bnb : Method.Exhaustive;
        var solution = scenario.Solve(method, o => o with { Cutoff = new Watts(cutoff), LocalSearch = method != Method.Bnb });
        AssertAtMost(solution.LowerBound.Value, optimum);
        if (optimum < cutoff)
        {
            Assert.Equal((SolveStatus.Optimal, StopReason.Completed), (solution.Status, solution.StopReason));
            AssertClose(optimum, solution.Power(), 1e-4);
        }
        else
        {
            AssertAtMost(cutoff, solution.LowerBound.Value, 1e-15);
            Assert.True(solution.Status != SolveStatus.Infeasible || double.IsInfinity(optimum));
        }

        return [$"{method} {solution.StopReason}"];
    }, "Bnb Cutoff", "Bnb Completed", "Exhaustive Cutoff", "Exhaustive Completed");

    [Fact]
    public void ALowerCutoffTakesFewerNodes()
    {
        var scenario = ReferenceCase("paper/dl21-3");
        var whole = scenario.Solve(Method.Bnb);
        var cut = scenario.Solve(Method.Bnb, o => o with { Cutoff = 0.99 * whole.LowerBound });
        Assert.Equal(StopReason.Cutoff, cut.StopReason);
        Assert.InRange(cut.Work.Nodes, 0, whole.Work.Nodes / 2);
    }

    [Fact]
    public void NoSearchEndsWorseThanItsStart() => Trials.Run(output, 120, RandomScenarios.Extended(6, 9), instance =>
    {
        var scenario = instance.Build();
        var best = scenario.Solve(Method.Exhaustive);
        if (best.Policy.IsNone)
            return [];
        var plain = scenario.Solve(Method.Sca, o => o with { LocalSearch = false });
        var started = scenario.Solve(Method.Sca, o => o with { LocalSearch = false, StartPolicy = best.Policy });
        var stopped = scenario.Solve(Method.Bnb, o => o with { LocalSearch = false, NodeLimit = 1, StartPolicy = best.Policy });
        Assert.All([started, stopped], solution => AssertAtMost(solution.Power(), best.Power(), 2e-6));
        return [plain.Power() > 1.001 * best.Power() ? "the start mattered" : "it did not"];
    }, "the start mattered");

    [Fact]
    public void AStartOfAnotherShapeIsRefused()
    {
        var options = new SolveOptions { StartPolicy = new Policy(Array(99), [], []) };
        var fault = Solver.Solve(ReferenceCase("paper/dl21-3"), options).Run().Match(_ => "", error => error.ToString());
        Assert.Contains("--start-policy", fault);
        Assert.Contains("is 99", fault);
    }
}
