using FdDas.Benders;
using FdDas.Paper.Benders;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Solving;
using FsCheck.Fluent;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace FdDas.Properties.Benders;

public sealed class TightGbdProperties(ITestOutputHelper output)
{
    private static readonly SolveOptions Warm = SolveOptions.Default with { Method = Method.Gbd, Threads = 1 };
    private static readonly SolveOptions AllOn = Warm with { Start = Array(1.0) };

    [Fact]
    public void IsSoundAndOptimalFromEitherStart() => Trials.Run(output, 100, RandomScenarios.Instances(1, 6), instance =>
    {
        var (scenario, warm) = (instance.Build(), instance.Seed % 2 == 0);
        var (checks, run) = (new BendersChecks(scenario), Run(scenario, warm ? Warm : AllOn, cut => cut));
        if (run.Visits.IsEmpty)
        {
            Assert.Equal(double.PositiveInfinity, checks.Optimum);
            return ["infeasible at the root"];
        }

        checks.All(run);
        Assert.True(warm || run.Visits[0].Active.Count == instance.Antennas);
        var feasibilityCut = run.Visits.Any(visit => visit.Cuts.Any(cut => cut.Kind == CutKind.Feasibility));
        return [$"{instance.Kind}", warm ? "warm" : "all on", feasibilityCut ? "feasibility cut" : "optimality cuts only"];
    }, [.. Enum.GetNames<Kind>(), "warm", "all on", "feasibility cut", "infeasible at the root"]);

    /// <summary>At this size local search visits nearly every selection, so only the run without it tests SCA itself.</summary>
    [Theory]
    [InlineData(true, 0.9, 1e-3)]
    [InlineData(false, 0.75, 0.04)]
    public void ScaIsNeverBelowGbdAndMatchesItAsOftenAsTheDocsSay(bool hasLocalSearch, double leastMatches, double mostMeanExcess)
    {
        var excesses = new List<double>();
        var tally = Trials.Run(output, 60, RandomScenarios.Instances(4, 6), instance =>
        {
            var scenario = instance.Build();
            var (gbd, sca) = (Solve(scenario, AllOn with { Gap = 1e-7 }), Solve(scenario, new() { LocalSearch = hasLocalSearch }));
            if (gbd.TotalPower.Case is not Watts optimum)
            {
                Assert.True(sca.Policy.IsNone);
                return ["infeasible"];
            }

            var excess = sca.TotalPower.Match(power => (power / optimum) - 1, double.PositiveInfinity);
            Assert.True(excess >= -1e-6, $"SCA is {-excess} below GBD");
            excesses.Add(excess);
            return ["feasible", excess <= 1e-4 ? "match" : "miss"];
        }, "match");
        output.WriteLine($"mean excess {excesses.Average():P2}");
        Assert.InRange(tally["match"], leastMatches * tally["feasible"], tally["feasible"]);
        Assert.InRange(excesses.Average(), -1e-6, mostMeanExcess);
    }

    [Theory]
    [InlineData(Kind.NoCaps, 1, 843571)] // Infeasible, which duality cannot prove without caps.
    [InlineData(Kind.MoreUsersThanAntennas, 5, 466489)] // A steep cut strains the MILP solver's tolerances.
    public void IsSoundAndOptimalOnAwkwardInstances(Kind kind, int antennas, int seed)
    {
        var scenario = new Instance(kind, antennas, seed).Build();
        new BendersChecks(scenario).All(Run(scenario, AllOn, cut => cut));
    }

    [Fact]
    public void ACutThatIsTooHighIsCaught()
    {
        var scenario = new Instance(Kind.Plain, 6, 2).Build();
        var checks = new BendersChecks(scenario);
        checks.All(Run(scenario, AllOn, cut => cut));

        var broken = Run(scenario, AllOn, cut => cut.Kind == CutKind.Optimality ? cut with { Constant = cut.Constant + checks.Optimum } : cut);
        Assert.ThrowsAny<XunitException>(() => checks.EveryCutHolds(broken));
        Assert.ThrowsAny<XunitException>(() => checks.BoundsCloseInOnTheOptimum(broken));
        Assert.True(Conclusion.Draw(scenario, AllOn, broken.Findings()).IsFail);
    }

    [Fact]
    public void ExclusionsRemoveTheVisitedSelectionsAndNoOthers() => Trials.Run(output, 50, Gen.Choose(0, 1_000_000).ToArbitrary(), seed =>
    {
        var random = new Random(seed);
        var all = Enumerable.Range(0, 32)
            .Select(bits => (Active: Enumerable.Range(0, 5).Where(l => ((bits >> l) & 1) == 1).ToArr(), Visited: random.Next(10) < seed % 11))
            .ToArray();
        var cuts = Exclusions.Of(all.Where(s => s.Visited).Select(s => s.Active), 5).ToArray();
        Assert.All(all, s => Assert.Equal(s.Visited, cuts.Any(cut => cut.At(s.Active) > 0)));
        return [cuts.Length < all.Count(s => s.Visited) ? "merged" : "unmerged"];
    }, "merged");

    [Fact]
    public void AnIterationLimitGivesTheSameOpenGapEveryTime()
    {
        var scenario = PaperNetwork.Default.Draw(1).ThrowIfFail();
        var (first, second) = (Solve(scenario, Warm with { IterationLimit = 3 }), Solve(scenario, Warm with { IterationLimit = 3, Threads = 2 }));
        Assert.Equal((SolveStatus.Feasible, StopReason.IterationLimit, 3), (first.Status, first.StopReason, first.Trace.Count));
        Assert.Equal(ResultFile.ToJson(first with { SolveTime = default }), ResultFile.ToJson(second with { SolveTime = default, Options = first.Options }));
    }

    [Theory]
    [InlineData(SelectionSolver.Duality)]
    [InlineData(SelectionSolver.Sdp)]
    public void CancellingKeepsTheBestPolicy(SelectionSolver solver)
    {
        using var cancellation = new CancellationTokenSource();
        void CancelInSecondIteration(TraceStep step)
        {
            if (step is { Phase: "gbd", Iteration: 2 })
                cancellation.Cancel();
        }

        var scenario = PaperNetwork.Default.Draw(1).ThrowIfFail();
        var solution = Solver.Solve(scenario, Warm with { Solver = solver }, CancelInSecondIteration, cancellation.Token).Run().ThrowIfFail();
        Assert.Equal((SolveStatus.Feasible, StopReason.Interrupted), (solution.Status, solution.StopReason));
        Assert.Equal(solution.Trace[^1].UpperBound.Single(), solution.TotalPower.Single());
    }

    [Theory]
    [InlineData(Method.Sca)]
    [InlineData(Method.Gbd)]
    [InlineData(Method.Bnb)]
    [InlineData(Method.Exhaustive)]
    [InlineData(Method.Fixed)]
    public void EveryMethodGivesTheSamePowerByEitherSolver(Method method)
    {
        var (scenario, options) = (new Instance(Kind.Plain, 5, 2).Build(), SolveOptions.Default with { Method = method });
        var (duality, sdp) = (Solve(scenario, options), Solve(scenario, options with { Solver = SelectionSolver.Sdp }));
        Assert.Equal((duality.Status, StopReason.Completed), (sdp.Status, sdp.StopReason));
        Assert.Equal(1, sdp.TotalPower.Single() / duality.TotalPower.Single(), 1e-6);
        Assert.Equal(scenario.Downlink.Users.Count, sdp.EigenvalueRatios.Count);
    }

    private static Solution Solve(Scenario scenario, SolveOptions options) => Solver.Solve(scenario, options).Run().ThrowIfFail();

    private static BendersState Run(Scenario scenario, SolveOptions options, Func<Cut, Cut> tamper)
    {
        var (problem, budget) = (new ScaledProblem(scenario), new Budget(options));
        var honest = TightFormulation.Of(problem, options, budget, active => Methods.DualityThenSdp(new PreparedScenario(problem.Scenario), active, budget));
        Visit Tampered(Visit visit) => visit with { Cuts = visit.Cuts.Map(tamper) };
        return (honest with { Primal = active => Tampered(honest.Primal(active)) }).Run(options, budget);
    }
}
