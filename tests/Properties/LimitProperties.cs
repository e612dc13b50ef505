using FdDas.Bounds;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search;
using FdDas.Search.Tree;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

/// <summary>Time limits and interruptions, by a clock that moves only when it is read.</summary>
public sealed class LimitProperties(ITestOutputHelper output)
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public void ASearchThatRaisesItsBoundStaysBelowBruteForce() => Trials.Run(output, 80, RandomScenarios.Instances(11, 13, Kind.Plain, Kind.HighTargets), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var optimum = problem.Scenario.Solve(Method.Exhaustive).Power();
        var options = new SolveOptions { Method = Method.Bnb, Threads = 1, LocalSearch = false, TimeLimit = Second };
        var (bounds, listener) = (new List<Watts>(), new RepeatListener());
        var budget = new Budget(options, step => bounds.AddRange(step.LowerBound), new TickingClock(Second / (40 + (instance.Seed % 400))));
        var findings = BranchAndBound.Run(problem, Incumbent.None, options, budget, listener);
        Assert.All(bounds.Append(findings.LowerBound), bound => AssertAtMost(bound.Value, optimum));
        if (findings.StopReason == StopReason.Completed)
            AssertAtMost(optimum, findings.LowerBound.Value, options.Gap * 1.01);
        return [$"{findings.StopReason}{(listener.HasRepeat ? " after a lower cutoff" : "")}"];
    }, "TimeLimit after a lower cutoff", "Completed after a lower cutoff");

    [Fact]
    public void ADeadlineAtAnyMomentLeavesATrueBoundAndNoWorseThanAllOn() => Trials.Run(output, 500, RandomScenarios.OfAnyRange(4, 8), instance =>
    {
        var scenario = instance.Build();
        var method = new[] { Method.Sca, Method.Bnb, Method.Exhaustive, Method.Fixed }[instance.Seed % 4];
        var clock = new JumpingClock(1 + (int)Math.Pow(2, instance.Seed % 41 / 4.0));
        var solution = Solver.Run(scenario, new() { Method = method, Threads = 1, TimeLimit = Second }, clock, null, default).ThrowIfFail();
        AssertAtMost(solution.LowerBound.Value, method == Method.Fixed ? scenario.Solve(method).Power() : Optimum(scenario), 1e-6);
        solution.AllOnPower.IfSome(allOn => AssertAtMost(solution.Power(), allOn.Value));
        Assert.InRange(clock.LateReadings, 0, 200);
        return [$"{method} {solution.StopReason}", $"{solution.StopReason} {solution.Status}"];
    }, "Sca TimeLimit", "Bnb TimeLimit", "Exhaustive TimeLimit", "Fixed TimeLimit", "TimeLimit Feasible", "TimeLimit Unknown", "Completed Optimal");

    [Theory]
    [InlineData(Method.Sca, false)]
    [InlineData(Method.Sca, true)]
    [InlineData(Method.Bnb, false)]
    [InlineData(Method.Exhaustive, true)]
    [InlineData(Method.Fixed, false)]
    public void OneSlowSelectionIsStoppedFromWithin(Method method, bool isInterrupted)
    {
        var options = new SolveOptions { Method = method, Threads = 1, TimeLimit = isInterrupted ? None : Second };
        var clock = new TickingClock(Second / 1000);
        var solution = Solver.Run(ReferenceCase("faults/slow-mmse"), options, clock, null, new(isInterrupted)).ThrowIfFail();
        Assert.Equal(isInterrupted ? StopReason.Interrupted : StopReason.TimeLimit, solution.StopReason);
        Assert.InRange(solution.SolveTime.TotalSeconds - (isInterrupted ? 0 : 1), 0.25, 0.35);
    }

    [Fact]
    public void TheDefaultMethodEndsWithinItsAllowanceOfWork()
    {
        var problem = new ScaledProblem(ReferenceCase("faults/slow-mmse"));
        var workspace = new SearchWorkspace(problem);
        var findings = Sca.Run(problem, Incumbent.None, SolveOptions.Default, new(SolveOptions.Default), workspace).Findings;
        Assert.InRange(workspace.Solver.Duality.Iterations * problem.SelectionCost, 8e8, 1e9);
        Assert.Contains("allowance", Assert.Single(findings.Notes));
    }

    [Fact]
    public void StoppedGbdKeepsThePolicyThatItStartedFrom()
    {
        var scenario = ReferenceCase("paper/dl21-3");
        var options = new SolveOptions { Method = Method.Gbd, TimeLimit = Second };
        var solution = Solver.Run(scenario, options, new JumpingClock(300), null, default).ThrowIfFail();
        Assert.Equal((SolveStatus.Feasible, StopReason.TimeLimit), (solution.Status, solution.StopReason));
        AssertAtMost(solution.Power(), solution.AllOnPower.Single().Value);
    }

    [Theory]
    [InlineData(Method.Sca)]
    [InlineData(Method.Bnb)]
    public void WithinItsGraceAnInterruptedSolveReturnsAPolicyAndABound(Method method)
    {
        var solution = Interrupted(ReferenceCase("paper/dl21-3"), method);
        Assert.Equal((SolveStatus.Feasible, StopReason.Interrupted), (solution.Status, solution.StopReason));
        Assert.InRange(solution.LowerBound.Value, 50, 58.7393);
    }

    [Fact]
    public void AnInterruptedExhaustiveSearchClaimsNoOptimum()
    {
        var scenario = new Instance(Kind.Plain, 14, 5).Build();
        var solution = Interrupted(scenario, Method.Exhaustive);
        Assert.Equal((SolveStatus.Feasible, StopReason.Interrupted), (solution.Status, solution.StopReason));
        AssertAtMost(solution.LowerBound.Value, scenario.Solve(Method.Exhaustive).Power());
    }

    [Fact]
    public void WorkThatCannotBeStoppedIsLeftBehind()
    {
        using var release = new ManualResetEventSlim();
        var budget = new Budget(new() { TimeLimit = Second }, null, new JumpingClock(3));
        Assert.True(budget.UnlessOverdue(() => release.Wait(TimeSpan.FromMinutes(1))).IsNone);
        release.Set();
    }

    private static Solution Interrupted(Scenario scenario, Method method) =>
        Solver.Run(scenario, new() { Method = method }, new TickingClock(TimeSpan.Zero), null, new(canceled: true)).ThrowIfFail();

    /// <summary>Keeps enumerations small, so that trees are deep, and notices a region that is searched again.</summary>
    private sealed class RepeatListener : SearchListener
    {
        private readonly System.Collections.Generic.HashSet<string> regions = [];

        public bool HasRepeat { get; private set; }

        public override BoundRules Rules { get; } = new() { MostSets = 8 };

        public override Action Hear(NodeEvidence evidence, SearchWorkspace workspace) =>
            () => HasRepeat |= !regions.Add(string.Concat(evidence.Region.Decisions));
    }
}

/// <summary>Moves by one step at each reading.</summary>
internal sealed class TickingClock(TimeSpan step) : TimeProvider
{
    private long ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Add(ref ticks, step.Ticks);
}

/// <summary>Stands still for so many readings, and is then an hour late.</summary>
internal sealed class JumpingClock(int earlyReadings) : TimeProvider
{
    private int readings;

    public int LateReadings => Math.Max(0, readings - earlyReadings);

    public override long TimestampFrequency => 1;

    public override long GetTimestamp() => Interlocked.Increment(ref readings) > earlyReadings ? 3600 : 0;
}
