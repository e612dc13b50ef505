using FdDas.OneSelection;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Solving;
using Xunit.Abstractions;

namespace FdDas.Properties;

public sealed class FixedSelectionProperties(ITestOutputHelper output)
{
    [Fact]
    public void PoliciesAreFeasibleAndPrimalEqualsDual() => Trials.Run(output, 3000, RandomScenarios.Instances(1, 14), instance =>
    {
        var scenario = instance.Build();
        var active = SomeSelection(instance);
        var solution = Solve(scenario, active);
        if (solution.Status == SolveStatus.Unknown)
        {
            // Without caps no finite bound proves infeasibility, but the bound must be beyond any use.
            Assert.Equal(Kind.NoCaps, instance.Kind);
            Assert.True(solution.LowerBound.Value > 1e8, $"undecided at {solution.LowerBound}");
            return ["undecided"];
        }

        if (solution.Status == SolveStatus.Infeasible)
            return [$"{instance.Kind}", "infeasible"];

        var evaluation = Evaluation.Of(scenario, solution.Policy.Single()).ThrowIfFail();
        var multipliers = solution.Multipliers.Single();
        Assert.True(evaluation.IsFeasible);
        Assert.InRange(solution.Gap.Single(), 0, 1e-6);
        Assert.InRange(Certificate.LowerBound(scenario, active, multipliers).ThrowIfFail() / evaluation.Power.Total, 1 - 1e-6, 1 + 1e-6);
        return
        [
            $"{instance.Kind}",
            "feasible",
            .. active.Any(l => evaluation.Residuals.C3[l] > -1e-6) ? ["antenna cap binds"] : System.Array.Empty<string>(),
            .. evaluation.Residuals.C4.Any(r => r > -1e-6) ? ["uplink cap binds"] : System.Array.Empty<string>(),
            .. scenario.Downlink.Users.Count > active.Count ? ["feasible with more users than antennas"] : System.Array.Empty<string>(),
        ];
    }, [.. Enum.GetNames<Kind>(), "feasible", "infeasible", "antenna cap binds", "uplink cap binds", "feasible with more users than antennas"]);

    [Fact]
    public void InflatedMultipliersProveNothing()
    {
        var scenario = new Instance(Kind.Plain, 8, 1).Build();
        var active = Enumerable.Range(0, 8).ToArr();
        var multipliers = Solve(scenario, active).Multipliers.Single();
        Assert.True(Certificate.LowerBound(scenario, active, multipliers with { Alpha = multipliers.Alpha.Map(a => a * 1.01) }).IsFail);
        Assert.True(Certificate.LowerBound(scenario, active, multipliers with { Psi = multipliers.Psi.Map(p => p * 1.01) }).IsFail);
    }

    [Fact]
    public void WithoutCapsAnImpossibleDownlinkIsStillProvenInfeasible()
    {
        var network = PaperNetwork.Default with { AntennasPerSite = 1, DownlinkUsers = 3, Radius = 200, DownlinkSinr = new(30), UplinkSinr = new(0) };
        var scenario = (network with { DownlinkMaxPower = new(double.PositiveInfinity), UplinkMaxPower = new(double.PositiveInfinity) }).Draw(1).ThrowIfFail();
        Assert.Equal(SolveStatus.Unknown, Solve(scenario, Array(0, 1, 2)).Status);
        Assert.Equal(SolveStatus.Infeasible, scenario.Solve(Method.Fixed).Status);
    }

    [Theory]
    [InlineData(Kind.Plain)]
    [InlineData(Kind.TightAntennaCaps)]
    public void SolvingASelectionAllocatesNothing(Kind kind)
    {
        var problem = new ScaledProblem(new Instance(kind, 12, 3).Build());
        var (workspace, active) = (new DualitySolver.Workspace(problem), problem.Mask(Enumerable.Range(0, 12).ToArr()));
        var first = DualitySolver.Solve(problem, active, double.PositiveInfinity, workspace).Verdict;
        var before = GC.GetAllocatedBytesForCurrentThread();
        var second = DualitySolver.Solve(problem, active, double.PositiveInfinity, workspace).Verdict;
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(first, second);
    }

    internal static Arr<int> SomeSelection(Instance instance)
    {
        var random = new Random(instance.Seed + 1);
        return Enumerable.Range(0, instance.Antennas).Where(_ => random.NextDouble() < 0.8).ToArr();
    }

    private static Solution Solve(Scenario scenario, Arr<int> active) =>
        Conclusion.Draw(scenario, SolveOptions.Default, ExactSolver.Solve(scenario, active)).ThrowIfFail();
}
