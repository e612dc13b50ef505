using FdDas.Problem;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Wider;

/// <summary>Caps on sites and on the whole downlink.</summary>
public sealed class CapProperties(ITestOutputHelper output)
{
    [Fact]
    public void ACapThatDoesNotBindChangesNothing() => Trials.Run(output, 150, RandomScenarios.Extended(3, 8, Extras.Exact & ~Extras.Caps), instance =>
    {
        var free = instance.Build();
        var before = free.Solve(Method.Bnb, o => o with { Gap = 1e-7 });
        if (before.Policy.Case is not Policy policy)
            return [];
        var sites = free.Antennas.Site.IsEmpty ? free.Antennas.AllOn().Map(l => l % 3) : free.Antennas.Site;
        var loads = Loads(WithCaps(free, sites, Array(new Watts(1e29)), new Watts(1e29)), policy);
        var capped = WithCaps(free, sites, Array(1.001 * loads.SkipLast(1).MaxBy(load => load.Value)), 1.001 * loads[^1]);
        AssertClose(before.Power(), capped.Solve(Method.Bnb, o => o with { Gap = 1e-7 }).Power());
        return [new ScaledProblem(capped).Caps.Shared.IsEmpty ? "implied by the antennas' caps" : "rows"];
    }, "rows");

    [Fact]
    public void ASiteOfOneAntennaActsAsThatAntennasCap() => Trials.Run(output, 100, RandomScenarios.Extended(3, 8, Extras.Any & ~Extras.Caps & ~Extras.Sites), instance =>
    {
        var free = instance.Build();
        if (free.Solve(Method.Sca) is not { Policy.Case: Policy policy } before)
            return [];
        var each = free.Antennas.AllOn();
        var most = Loads(WithCaps(free, each, Array(new Watts(1e29)), None), policy).Max(load => load.Value);
        var caps = each.Map(l => new Watts(Math.Min(free.Antennas.MaxPower[l].Value, most * (0.7 + (0.05 * l)))));
        var bySite = WithCaps(free, each, caps, None).Solve(Method.Exhaustive);
        var byAntenna = free.With(antennas: free.Antennas with { Site = each, MaxPower = caps }).ThrowIfFail().Solve(Method.Exhaustive);
        Assert.Equal(byAntenna.Status, bySite.Status);
        AssertClose(byAntenna.Power(), bySite.Power());
        return [bySite.Policy.IsSome && bySite.Power() > 1.001 * before.Power() ? "binding" : "other"];
    }, "binding");

    /// <summary>A policy that the plain formulas accept, with a certificate that meets it, is the optimum.</summary>
    [Fact]
    public void UnderBindingCapsEachSelectionIsDecidedAndEveryBoundHolds() => Trials.Run(output, 300, RandomScenarios.Extended(4, 9, Extras.Caps), instance =>
    {
        var scenario = instance.Build();
        var optimum = CheckedOptimum(scenario);
        var deep = SearchProperties.FromScratch(scenario, new() { Method = Method.Bnb, Threads = 1, Gap = 1e-6 });
        Assert.All([deep, scenario.Solve(Method.Sca)], solution => AssertAtMost(solution.LowerBound.Value, optimum));
        AssertClose(optimum, deep.Power(), 2e-6);
        Assert.DoesNotContain(All(new(scenario)), leaf => !leaf.Value.HasPolicy && double.IsFinite(leaf.Value.LowerBound) && leaf.Value.LowerBound < 2 * optimum && instance.Kind != Kind.NoCaps);
        if (deep.Policy.Case is not Policy policy)
            return [$"{deep.Status}"];
        AssertClose(optimum, Certificate.LowerBound(scenario, policy.Active, deep.Multipliers.Single()).ThrowIfFail().Value, 2e-6);
        return deep.Evaluation.Single().CapLoads.AsEnumerable().Where(load => load.Load.Value > 0.9999 * load.Cap.Value)
            .Select(load => load.Site.IsSome ? "a site's cap binds" : "the total binds");
    }, "a site's cap binds", "the total binds", "Infeasible");

    [Fact]
    public void TheChargeIsTheMostThatTheCapsAllow() => Trials.Run(output, 200, RandomScenarios.Extended(3, 9, Extras.Caps), instance =>
    {
        var scenario = instance.Build();
        var random = new Random(instance.Seed);
        var rho = scenario.Antennas.AllOn().Map(_ => random.Next(4) * random.NextDouble()).ToArray();
        using var program = Google.OrTools.LinearSolver.Solver.CreateSolver("GLOP");
        var unit = SharedCap.Of(scenario).Select(cap => cap.Cap.Value).Append(1e-30).Max();
        var loads = scenario.Antennas.MaxPower.Map(cap => program.MakeNumVar(0, cap.Value / unit, "")).ToArray();
        foreach (var cap in SharedCap.Of(scenario))
        {
            var row = program.MakeConstraint(0, cap.Cap.Value / unit);
            Assert.All(cap.Antennas, l => row.SetCoefficient(loads[l], 1));
        }

        Assert.All(Enumerable.Range(0, rho.Length), l => program.Objective().SetCoefficient(loads[l], rho[l]));
        program.Objective().SetMaximization();
        if (program.Solve() != Google.OrTools.LinearSolver.Solver.ResultStatus.OPTIMAL)
            return ["unbounded"];
        var caps = new PowerCaps(scenario);
        AssertClose(unit * program.Objective().Value(), caps.MostCharged(rho));
        return [$"{Math.Min(3, caps.Shared.Length)} rows"];
    }, "1 rows", "3 rows");

    [Theory]
    [InlineData(Method.Gbd, Formulation.Tight, SelectionSolver.Duality)]
    [InlineData(Method.Sca, Formulation.Paper, SelectionSolver.Duality)]
    [InlineData(Method.Fixed, Formulation.Tight, SelectionSolver.Sdp)]
    public void WhatDoesNotSupportThemRefuses(Method method, Formulation formulation, SelectionSolver solver)
    {
        var scenario = WithCaps(new Instance(Kind.Plain, 4, 1).Build(), Array(0, 0, 1, 1), Array(new Watts(1)), new Watts(1));
        var fault = Solver.Solve(scenario, new() { Method = method, Formulation = formulation, Solver = solver }).Run().Match(_ => "", error => error.ToString());
        Assert.Contains("$.antennas.siteMaxPowerW", fault);
        Assert.Contains("$.downlink.maxPowerW", fault);
    }

    private static Scenario WithCaps(Scenario scenario, Arr<int> sites, Arr<Watts> siteCaps, Option<Watts> total) => scenario.With(
        antennas: scenario.Antennas with { Site = sites, SiteMaxPower = siteCaps },
        downlink: scenario.Downlink with { MaxPower = total }).ThrowIfFail();

    private static Watts[] Loads(Scenario scenario, Policy policy) =>
        [.. Evaluation.Of(scenario, policy).ThrowIfFail().CapLoads.Map(load => load.Load)];
}
