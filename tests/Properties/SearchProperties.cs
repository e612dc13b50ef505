using FdDas.Bounds;
using FdDas.Problem;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using FdDas.Solving;
using FsCheck.Fluent;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

public sealed class SearchProperties(ITestOutputHelper output)
{
    [Fact]
    public void ExhaustiveSearchEqualsBruteForce() => Trials.Run(output, 200, RandomScenarios.Instances(1, 8), instance =>
    {
        var scenario = instance.Build();
        var solution = scenario.Solve(Method.Exhaustive);
        AssertClose(Optimum(scenario), solution.Power());
        return [$"{solution.Status}"];
    }, "Optimal", "Infeasible");

    [Fact]
    public void BranchAndBoundEqualsExhaustiveSearch() => Trials.Run(output, 400, RandomScenarios.Instances(1, 14), instance =>
    {
        var scenario = instance.Build();

        // Without local search the tree has to find the optimum itself.
        var (tree, exhaustive) = (scenario.Solve(Method.Bnb, o => o with { LocalSearch = false, Gap = 1e-6 }), scenario.Solve(Method.Exhaustive));
        AssertClose(exhaustive.Power(), tree.Power(), 2e-6);
        AssertAtMost(tree.LowerBound.Value, exhaustive.Power());
        var isUnboundedDownlink = instance.Kind == Kind.NoCaps && tree.LowerBound.Value > 1e8;
        Assert.True(tree.Status is SolveStatus.Optimal or SolveStatus.Infeasible || isUnboundedDownlink, $"{tree.Status}");
        return [$"{instance.Kind}", $"{tree.Status}", tree.PowerBeforeSearch.Exists(start => start.Value <= tree.Power()) ? "start stood" : "tree improved"];
    }, [.. Enum.GetNames<Kind>(), "Optimal", "Infeasible", "tree improved"]);

    [Fact]
    public void OnDrawnNetworksTheTreeAloneEqualsExhaustiveSearch() => Trials.Run(output, 24, Arb.From(Gen.Choose(0, 1_000_000)), seed =>
    {
        var network =
            PaperNetwork.Default with { AntennasPerSite = 6, Radius = 300, DownlinkUsers = 3 + (seed % 4), DownlinkSinr = new(seed % 27), UplinkSinr = new(3) };
        var scenario = network.Draw(seed).ThrowIfFail();
        var tree = scenario.Solve(Method.Bnb, o => o with { LocalSearch = false, Gap = 1e-6 });
        AssertClose(scenario.Solve(Method.Exhaustive).Power(), tree.Power(), 2e-6);
        return [tree.PowerBeforeSearch.Exists(start => start.Value <= tree.Power()) ? "start stood" : "tree improved"];
    }, "tree improved");

    [Fact]
    public void ScaBracketsTheOptimumAndRepeats() => Trials.Run(output, 200, RandomScenarios.Instances(1, 10), instance =>
    {
        var scenario = instance.Build();
        var (sca, optimum) = (scenario.Solve(Method.Sca), scenario.Solve(Method.Exhaustive).Power());
        AssertAtMost(sca.LowerBound.Value, optimum);
        AssertAtMost(optimum, sca.Power());
        sca.PowerBeforeSearch.IfSome(before => AssertAtMost(sca.Power(), before.Value));
        Assert.Equal(Text(sca), Text(scenario.Solve(Method.Sca)));
        return [double.IsInfinity(optimum) ? "infeasible" : sca.Power() <= optimum * (1 + 1e-4) ? "reached the optimum" : "missed it"];
    }, "infeasible", "reached the optimum");

    [Fact]
    public void AfterEachRoundTheBoundIsTrueAndAsHighAsItsOpenNodes() => Trials.Run(output, 100, RandomScenarios.Instances(10, 13), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var optimum = problem.Scenario.Solve(Method.Exhaustive).Power();
        var tree = SearchTree.From(RootOf(RootRelaxation.Of(problem)) with { MostToEnumerate = 8 }, Incumbent.None, new(1e-4));
        var search = new TreeSearch(problem, 1 + (instance.Seed % 40), new(SolveOptions.Default), new(1, () => new(problem)), SearchListener.Silent);
        foreach (var next in search.Rounds(tree))
        {
            AssertAtMost(tree.Frontier.LeastBound, next.Frontier.LeastBound, 1e-15);
            AssertAtMost(next.Bound, optimum);
            if (instance.Kind != Kind.NoCaps)
                AssertAtMost(Math.Min(next.Frontier.LeastBound, next.Cutoff), next.Bound);
            tree = next;
        }

        return [$"{search.WhyStopped(tree)}"];
    }, "NodeLimit", "Completed");

    [Fact]
    public void AFullQueueLosesNothing() => Trials.Run(output, 40, RandomScenarios.Instances(10, 12, Kind.Plain, Kind.HighTargets), instance =>
    {
        var scenario = instance.Build();
        var solution = FromScratch(scenario, new() { Method = Method.Bnb, Threads = 1, Gap = 1e-6 }, queueCapacity: 2);
        AssertClose(scenario.Solve(Method.Exhaustive).Power(), solution.Power(), 2e-6);
        return [solution.Work.Nodes > 50 ? "large tree" : "small tree"];
    }, "large tree");

    [Fact]
    public void UnderANodeLimitThreadsChangeNothing()
    {
        var scenario = ReferenceCase("paper/dl21-3");
        Solution With(int threads) => scenario.Solve(Method.Bnb, o => o with { NodeLimit = 200, Threads = threads, LocalSearch = false });
        var single = With(1);
        Assert.Equal((StopReason.NodeLimit, 200), (single.StopReason, single.Work.Nodes));
        Assert.All([2, 7], threads => Assert.Equal(Text(single), Text(With(threads))));
    }

    [Fact]
    public void ANetworkThatCostsNothingIsOptimalAtZero()
    {
        var network = PaperNetwork.Default with { AntennasPerSite = 3, UplinkUsers = 0, DownlinkUsers = 0, ActivePower = new(double.NegativeInfinity) };
        Assert.All(Enumerable.Range(0, 20), dbm =>
        {
            var solution = (network with { IdlePower = new(dbm) }).Draw(1).ThrowIfFail().Solve(Method.Exhaustive);
            Assert.Equal((SolveStatus.Optimal, 0, 0), (solution.Status, solution.Power(), solution.LowerBound.Value));
        });
    }

    [Fact]
    public void AntennaCapsAloneProveInfeasibility()
    {
        var network = PaperNetwork.Default with { AntennasPerSite = 2, DownlinkMaxPower = new(0), UplinkSinr = new(0), UplinkMaxPower = new(double.PositiveInfinity) };
        Assert.Equal(SolveStatus.Infeasible, network.Draw(1).ThrowIfFail().Solve(Method.Exhaustive).Status);
    }

    /// <summary>One uplink user is a thousand times stronger at the site that the other needs.</summary>
    [Fact]
    public void ARelaxationThatDivergesFromAllOnStartsAgainFromAPolicy()
    {
        var scenario = (PaperNetwork.Default with { DownlinkSinr = new(30) }).Draw(1024).ThrowIfFail();
        Assert.True(RootRelaxation.Of(new(scenario)).HasDiverged);
        var solution = scenario.Solve(Method.Sca);
        Assert.InRange(solution.LowerBound.Value, 0.8 * solution.Power(), solution.Power());
    }

    /// <summary>On this drop, tabu search finds its best selection only after the tree has started.</summary>
    [Fact]
    public void ANodeLimitLeavesNoWorsePolicyThanSca()
    {
        var scenario = (PaperNetwork.Default with { UplinkUsers = 4, UplinkSinr = new(6) }).Draw(1).ThrowIfFail();
        AssertAtMost(scenario.Solve(Method.Bnb, o => o with { NodeLimit = 2 }).Power(), scenario.Solve(Method.Sca).Power());
    }

    [Fact]
    public void MoreThan64AntennasAreProven()
    {
        var scenario = (PaperNetwork.Default with { AntennasPerSite = 24, DownlinkSinr = new(6) }).Draw(1).ThrowIfFail();
        var solution = scenario.Solve(Method.Bnb, o => o with { LocalSearch = false, NodeLimit = 50_000 });
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        AssertAtMost(solution.Power(), scenario.Solve(Method.Sca).Power(), 1e-4);
    }

    /// <summary>The tree alone, with no incumbent and tiny enumerations.</summary>
    internal static Solution FromScratch(Scenario scenario, SolveOptions options, int queueCapacity = 1000)
    {
        var problem = new ScaledProblem(scenario);
        var root = RootOf(RootRelaxation.Of(problem)) with { MostToEnumerate = 8 };
        var tree = new SearchTree(new Frontier(queueCapacity).With(root), Incumbent.None, root.Bound, default, Aim.Of(options));
        var findings = Searched(problem, tree, options);
        return Conclusion.Draw(scenario, options, findings).ThrowIfFail();
    }

    internal static Node RootOf(RootRelaxation root, BoundRules? rules = null) =>
        new(root.Region, root.Bound, new PerspectiveRelaxation(root.State, rules ?? BoundRules.All));

    internal static Findings Searched(ScaledProblem problem, SearchTree start, SolveOptions options, SearchListener? listener = null)
    {
        var budget = new Scheduling.Budget(options);
        var search = new TreeSearch(problem, options.NodeLimit.IfNone(long.MaxValue), budget, new(1, () => new(problem)), listener ?? SearchListener.Silent);
        var trace = new TreeTrace(budget, start);
        var tree = trace.Follow(search, start, _ => false);
        return tree.Best.Findings(tree.Bound) with { Trace = trace.Steps, Work = tree.Work, StopReason = search.WhyStopped(tree) };
    }

    private static string Text(Solution solution) => ResultFile.ToJson(solution with { SolveTime = default, Options = SolveOptions.Default });
}
