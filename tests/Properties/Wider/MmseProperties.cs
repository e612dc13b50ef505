using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Wider;

/// <summary>MMSE is not convex, so its witnesses are the other receivers and a search from many starts.</summary>
public sealed class MmseProperties(ITestOutputHelper output)
{
    private const Extras Others = Extras.Errors | Extras.Sites;

    [Fact]
    public void OnOneSelectionItIsNeverDearerThanMrcOrZf() => Trials.Run(output, 800, RandomScenarios.WithCrowdedUplinks(2, 10), instance =>
    {
        var (active, others) = (FixedSelectionProperties.SomeSelection(instance), instance.Seed % 3 == 0 ? Others : 0);
        Solution With(Extras receiver) => (instance with { Extras = others | receiver }).Build().Solve(Method.Fixed, o => o with { Active = active });
        var (mmse, simpler) = (With(Extras.Mmse), Math.Min(With(Extras.None).Power(), With(Extras.Zf).Power()));
        AssertAtMost(mmse.LowerBound.Value, simpler, 1e-6);
        AssertAtMost(mmse.Power(), simpler, 1e-6);
        return [$"{mmse.Status}", mmse.Policy.IsSome && double.IsInfinity(simpler) ? "serves more" : mmse.Power() < 0.99 * simpler ? "saves" : "same"];
    }, "Optimal", "Feasible", "Infeasible", "serves more", "saves");

    [Fact]
    public void WhereEveryOtherStartFailsItStillMatchesZf()
    {
        var scenario = new Instance(Kind.NoCaps, 6, 803452) { Extras = Extras.Mmse }.Build();
        AssertAtMost(scenario.Solve(Method.Fixed, o => o with { Active = Array(2, 4, 5) }).Power(), 73.29722);
    }

    [Fact]
    public void ItsBoundStaysBelowASearchFromManyStarts() => Trials.Run(output, 150, RandomScenarios.Instances(2, 6), instance =>
    {
        var scenario = (instance with { Extras = Extras.Mmse | (instance.Seed % 3 == 0 ? Others : 0) }).Build();
        var solution = scenario.Solve(Method.Fixed, o => o with { Active = scenario.Antennas.AllOn() });
        var found = Enumerable.Range(0, 6).Min(start => RandomSearch(new(scenario), new(instance.Seed + start)));
        AssertAtMost(solution.LowerBound.Value, found, 1e-6);
        return [double.IsInfinity(found) ? "none found" : found < 1.001 * solution.LowerBound.Value ? "within 0.1%" : "above"];
    }, "none found", "within 0.1%", "above");

    [Fact]
    public void TheTreeReachesTheBestOfEverySelection() => Trials.Run(output, 100, RandomScenarios.Extended(2, 7, Extras.Errors | Extras.Provable), instance =>
    {
        var scenario = (instance with { Extras = Extras.Mmse | (instance.Seed % 2 == 0 ? instance.Extras : 0) }).Build();
        var leaves = All(new(scenario)).Select(leaf => leaf.Value).ToArray();
        var tree = scenario.Solve(Method.Bnb, o => o with { LocalSearch = false });
        AssertAtMost(tree.Power(), leaves.Min(leaf => leaf.Power), 1e-4);
        AssertAtMost(tree.LowerBound.Value, leaves.Min(leaf => leaf.Power));
        return [$"{tree.Status}"];
    }, "Optimal", "Feasible", "Infeasible");

    /// <summary>Random steps on the receivers, with every antenna on and the rest solved exactly for each.</summary>
    internal static double RandomSearch(ScaledProblem problem, Random random)
    {
        var (solver, allOn) = (new DualitySolver.Workspace(problem), problem.Mask(problem.Scenario.Antennas.AllOn()));
        var (best, trial) = (new ComplexRows(problem.UplinkUsers, problem.Antennas), new ComplexRows(problem.UplinkUsers, problem.Antennas));
        var (power, width) = (double.PositiveInfinity, 2.0);
        for (var j = 0; j < problem.UplinkUsers; j++)
            best[j].SetScaled(1, problem.Uplink[j]);
        for (var step = 0; step < 200; step++)
        {
            for (var j = 0; j < problem.UplinkUsers; j++)
            {
                trial[j].SetScaled(1 / Math.Sqrt(best[j].NormSquared()), best[j]);
                for (var l = 0; l < problem.Antennas; l++)
                    trial[j, l] += width * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            }

            var reception = SelectionReceivers.Given(problem, allOn, trial, solver.Receivers);
            var tried = DualitySolver.Solve(problem, allOn, reception, double.PositiveInfinity, solver).Verdict.Power;
            width *= tried < power ? 1.3 : double.IsFinite(power) ? 0.93 : 1;
            if (tried < power)
                (power, best, trial) = (tried, trial, best);
        }

        return power;
    }
}
