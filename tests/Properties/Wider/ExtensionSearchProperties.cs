using System.Text.Json;
using FdDas.OneSelection;
using FdDas.OneSelection.Batch;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Properties.Files;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Wider;

/// <summary>The methods under other receivers, budgets, site power and channel errors.</summary>
public sealed class ExtensionSearchProperties(ITestOutputHelper output)
{
    [Fact]
    public void EveryMethodAgreesWithBruteForce() => Trials.Run(output, 300, RandomScenarios.Extended(2, 9, Extras.Exact), instance =>
    {
        var scenario = instance.Build();
        var optimum = CheckedOptimum(scenario);
        var (tree, sca) = (scenario.Solve(Method.Bnb, o => o with { LocalSearch = false, Gap = 1e-6 }), scenario.Solve(Method.Sca));
        AssertClose(optimum, tree.Power(), 2e-6);
        AssertClose(optimum, scenario.Solve(Method.Exhaustive).Power());
        AssertAtMost(optimum, sca.Power());
        Assert.All([tree, sca], solution => AssertAtMost(solution.LowerBound.Value, optimum));
        return Extensions.Of(scenario).Select(extension => $"{extension.Kind} {tree.Status}");
    }, [.. Enum.GetNames<ExtensionKind>().SelectMany(kind => Array($"{kind} Optimal", $"{kind} Infeasible").AsEnumerable())]);

    [Fact]
    public void OneSelectionMeetsItsCertificate() => Trials.Run(output, 600, RandomScenarios.Extended(2, 12, Extras.Exact), instance =>
    {
        var (scenario, active) = (instance.Build(), FixedSelectionProperties.SomeSelection(instance));
        var solution = scenario.Solve(Method.Fixed, o => o with { Active = active });
        if (solution.Policy.IsSome)
            AssertClose(solution.Power(), Certificate.LowerBound(scenario, active, solution.Multipliers.Single()).ThrowIfFail().Value);
        return [$"{solution.Status}"];
    }, "Optimal", "Infeasible");

    [Fact]
    public void NeutralExtensionsChangeNothing() => Trials.Run(output, 60, RandomScenarios.Instances(2, 10), instance =>
    {
        var plain = instance.Build();
        var neutral = plain.With(
            antennas: plain.Antennas with { MaxActive = instance.Antennas, SitePower = Array(new Watts(0)) },
            downlink: plain.Downlink with { Users = plain.Downlink.Users.Map(user => user with { ErrorVariance = Array(0.0) }) },
            uplink: plain.Uplink with { Users = plain.Uplink.Users.Map(user => user with { ErrorVariance = Array(0.0) }) })
            .Bind(scenario => scenario.WithSelfInterferenceErrors(Array<Arr<double>>(Array(0.0)))).ThrowIfFail();
        return Array(Method.Fixed, Method.Sca, Method.Bnb).AsEnumerable().Select(method =>
        {
            var (before, after) = (plain.Solve(method), neutral.Solve(method));
            Assert.Equal((before.Status, before.Power(), before.LowerBound, before.Work), (after.Status, after.Power(), after.LowerBound, after.Work));
            return $"{after.Status}";
        });
    }, "Optimal", "Feasible", "Infeasible");

    [Fact]
    public void ManySelectionsCostWhatEachDoesAlone() => Trials.Run(output, 60, RandomScenarios.Extended(2, 8), instance =>
    {
        var scenario = instance.Build();
        var selections = Enumerable.Range(0, 6).Select(i => FixedSelectionProperties.SomeSelection(instance with { Seed = i })).ToArray();
        var prices = Solver.Price(scenario, selections, threads: 2).Run().ThrowIfFail();
        return selections.Select((active, i) =>
        {
            var alone = scenario.Solve(Method.Fixed, o => o with { Active = active });
            AssertClose(alone.Power(), prices[i].Power.Match(power => power.Value, double.PositiveInfinity));
            AssertClose(alone.LowerBound.Value, prices[i].LowerBound.Value);
            return $"{alone.Status}";
        });
    }, "Optimal", "Infeasible");

    [Fact]
    public void AnEnclosureHoldsTheExactPower() => Trials.Run(output, 400, RandomScenarios.OfAnyRange(3, 12, Extras.Provable), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        if (!SelectionScreen.CanEnclose(problem))
            return [];
        var selections = Enumerable.Range(0, 8).Select(i => problem.Mask(FixedSelectionProperties.SomeSelection(instance with { Seed = i }))).ToArray();
        var screen = new SelectionScreen(problem, Around(new bool[problem.Antennas], selections), AntennaPrices.Lowest(problem), new(problem));
        var (lower, upper, isDecided) = screen.Enclose(0);
        return selections.Select((selection, lane) =>
        {
            if (isDecided[lane] == 0)
                return "left to the exact solver";
            var exact = ExactSolver.Solve(problem, selection, double.PositiveInfinity, new(problem));
            AssertAtMost(lower[lane], exact.Power, 1e-7);
            AssertAtMost(exact.LowerBound, upper[lane], 1e-15);
            AssertAtMost(upper[lane], lower[lane], 6e-7);
            return double.IsFinite(upper[lane]) ? "enclosed" : "infeasible";
        });
    }, "enclosed", "infeasible", "left to the exact solver");

    [Fact]
    public void ABadSelectionIsNamed() =>
        Samples.AssertRefused("selections[1]", Solver.Price(ReferenceCase("small/plain"), [Array(0, 1), Array(1, 1)]).Run());

    [Fact]
    public void TheReferenceCasesAreReached()
    {
        var expected = JsonElement.Parse(File.ReadAllText(Samples.PathOf("wider/expected.json"))).EnumerateObject().ToArray();
        Assert.NotEmpty(expected);
        Assert.All(expected, known =>
        {
            var (solution, power) = (ReferenceCase($"wider/{known.Name}").Solve(Method.Bnb), known.Value.GetProperty("powerW").GetDouble());
            AssertAtMost(solution.LowerBound.Value, power, 1e-6);
            AssertAtMost(solution.Power(), power, 1e-4);
            Assert.True(solution.Status == SolveStatus.Optimal || !known.Value.GetProperty("proven").GetBoolean());
        });
    }

    [Theory]
    [InlineData("zf", "$.uplink.receiver")]
    [InlineData("mmse", "$.uplink.receiver")]
    [InlineData("user-errors", "errorVariance")]
    [InlineData("leak-errors", "$.selfInterferenceErrorVariance")]
    [InlineData("budget", "$.antennas.maxActive")]
    [InlineData("site-sleep", "$.antennas.sitePowerW")]
    public void WhatIsNotSupportedIsRefusedWithItsPlace(string name, string place)
    {
        var scenario = ReferenceCase($"wider/{name}");
        SolveOptions[] unsupported = [new() { Method = Method.Gbd }, new() { Method = Method.Sca, Formulation = Formulation.Paper }];
        Assert.All(unsupported, options => Samples.AssertRefused(place, Solver.Solve(scenario, options).Run()));
    }
}
