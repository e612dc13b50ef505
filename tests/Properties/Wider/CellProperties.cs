using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using Google.OrTools.LinearSolver;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using Glop = Google.OrTools.LinearSolver.Solver;

namespace FdDas.Properties.Wider;

/// <summary>The search by cells, which bounds channel errors.</summary>
public sealed class CellProperties(ITestOutputHelper output)
{
    /// <summary>Follows one policy down the tree. Its power is only just below the incumbent's, or far below.</summary>
    [Theory]
    [InlineData(Extras.None, 500, 9)]
    [InlineData(Extras.Zf, 300, 8)]
    [InlineData(Extras.Mmse, 100, 8)]
    public void NoPolicyBelowTheCutoffIsLost(Extras receiver, int trials, int antennas) => Trials.Run(output, trials, RandomScenarios.Extended(4, antennas, Extras.Errors | Extras.Provable), instance =>
    {
        var scenario = (instance with { IsWide = instance.Seed % 4 == 0, Extras = instance.Extras | receiver }).Build();
        var problem = new ScaledProblem(receiver == Extras.None ? scenario : WithErrorsBySite(scenario, new(instance.Seed)));
        var leaves = LiftedModel.Applies(problem) ? All(problem).Where(leaf => leaf.Value.HasPolicy).OrderBy(leaf => leaf.Value.Power).ToArray() : [];
        if (leaves.Length == 0)
            return [];
        var (selection, verdict) = leaves[instance.Seed % Math.Min(leaves.Length, 9)];
        var workspace = new SearchWorkspace(problem);
        var point = Lift(workspace.LiftedModel, ExactSolver.Findings(problem, selection, workspace.Solver).Policy.Single());
        var incumbent = (instance.Seed % 5) switch { 0 => Incumbent.None, 1 => new([.. selection], 1.2 * verdict.Power), _ => new([.. selection], 1.001 * verdict.Power) };
        var node = RootNode.Of(problem, RootRelaxation.Of(problem), incumbent, BoundRules.All, workspace) with { MostToEnumerate = instance.Seed % 2 == 0 ? 16 : 256 };
        if (instance.Seed % 3 != 0 && node.Relaxation is CellRelaxation whole)
            node = node with { Relaxation = whole with { Cell = new(Around(point, problem.Antennas, new(instance.Seed)), []) } };
        var labels = new List<string>();
        while (true)
        {
            AssertAtMost(node.Bound, verdict.Power, 1e-6);
            if (node.Relaxation is CellRelaxation { Cell: var cell } && ImpliedLimits.Of(workspace.LiftedModel, node.Region, cell.Limits, 1.2 * verdict.Power) is { } implied)
            {
                var lifted = LiftedRelaxing.Relax(workspace.LiftedModel, node.Region, new(implied, cell.Cuts), 1.2 * verdict.Power, workspace.Lifting);
                AssertAtMost(lifted.Power.At(point), verdict.Power, 1e-6);
                labels.Add(lifted.Power.At(point) > 0.99 * verdict.Power ? "within 1%" : "loose");
            }

            var expansion = Expanding.Expand(problem, node, incumbent, new(0), workspace);
            if (expansion.Children.FirstOrDefault(Holds) is not { } child)
            {
                AssertAtMost(expansion.ClosedBound, verdict.Power, 1e-6);
                AssertAtMost(expansion.Best.Power, verdict.Power, 1e-6);
                return labels;
            }

            labels.Add(ReferenceEquals(child.Region.Choice, node.Region.Choice) ? "split on an antenna"
                : child.Region.Choice?.Split is RangeSplit.OfVariable ? "split on limits" : "split on sites");
            node = child;
        }

        bool Holds(Node child) => Contains(problem, child.Region, selection) && (child.Relaxation is not CellRelaxation { Cell.Limits: var limits }
            || point.Select((value, v) => limits.Lower[v] <= value * (1 + 1e-6) && value <= limits.Upper[v] * (1 + 1e-6)).All(isWithin => isWithin));
    }, "split on limits", "split on an antenna", "split on sites", "within 1%");

    [Fact]
    public void TheSimplexAgreesWithGlop() => Trials.Run(output, 200, RandomScenarios.Instances(2, 20), instance =>
    {
        var (random, n) = (new Random(instance.Seed), instance.Antennas);
        LinearBound Row() => new(random.NextDouble() - 0.9, [.. Enumerable.Range(0, n).Select(_ => random.Next(3) == 0 ? 0 : random.NextDouble() - 0.55)]);
        var lower = Enumerable.Range(0, n).Select(_ => random.NextDouble()).ToArray();
        var limits = new Limits([.. lower], [.. lower.Select(least => least + (random.Next(5) * random.NextDouble()))]);
        var (cost, rows) = (Row(), Enumerable.Range(0, random.Next(1, 30)).Select(_ => Row()).ToArray());

        using var glop = Glop.CreateSolver("GLOP");
        var x = Enumerable.Range(0, n).Select(v => glop.MakeNumVar(limits.Lower[v], limits.Upper[v], "")).ToArray();
        LinearExpr Of(LinearBound row) => x.Select((variable, v) => row.Slope[v] * variable).Aggregate((a, b) => a + b) + row.Constant;
        glop.Minimize(Of(cost));
        var simplex = new DualSimplex(cost, limits, new(n));
        double[] multipliers = [];
        foreach (var row in rows)
        {
            glop.Add(Of(row) <= 0);
            simplex.Add(row);
            multipliers = simplex.Solve(100);
            if (simplex.Value > 100)
                break;
        }

        var status = glop.Solve();
        var mixed = rows.Zip(multipliers).Aggregate(cost, (sum, pair) => new(
            sum.Constant + (pair.Item2 * pair.Item1.Constant), [.. sum.Slope.Select((slope, v) => slope + (pair.Item2 * pair.Item1.Slope[v]))]));
        if (status == Glop.ResultStatus.OPTIMAL)
            Assert.Equal(glop.Objective().Value(), limits.Least(mixed), 1e-6);
        else
            Assert.True(limits.Least(mixed) > 100);
        return [$"{status}"];
    }, "OPTIMAL", "INFEASIBLE");

    /// <summary>While every antenna is free, next to no noise is certain here. That must not inflate the errors' prices.</summary>
    [Fact]
    public void ScaReachesTheProvenOptimumUnderFaintErrors()
    {
        var network = PaperNetwork.Default with { DownlinkSinr = new(15), DownlinkError = new(-25), UplinkError = new(-25), SelfInterferenceError = new(-60) };
        var scenario = network.Draw(3).ThrowIfFail();
        var proven = scenario.Solve(Method.Bnb);
        Assert.Equal(SolveStatus.Optimal, proven.Status);
        AssertClose(proven.Power(), scenario.Solve(Method.Sca).Power(), 0.01);
    }

    [Theory]
    [InlineData(-45, true)]
    [InlineData(-65, false)]
    public void ZfUsesCellsOnlyWhereErrorsRaiseItsNoise(double errors, bool usesCells)
    {
        var network = PaperNetwork.Default with { Receiver = UplinkReceiver.Zf, DownlinkSinr = new(12), SelfInterferenceError = new(errors) };
        var problem = new ScaledProblem(network.Draw(1).ThrowIfFail());
        var workspace = new SearchWorkspace(problem);
        var allOn = Incumbent.Of(problem, problem.Mask(problem.Scenario.Antennas.AllOn()), workspace.Solver);
        Assert.Equal(usesCells, RootNode.Of(problem, RootRelaxation.Of(problem), allOn, BoundRules.All, workspace).Relaxation is CellRelaxation);
    }

    /// <summary>The best policies here listen at some sites and send from others. A descent from an even start stays 8 dB short.</summary>
    [Theory]
    [InlineData(-30, -3.18)]
    [InlineData(-15, -3.31)]
    public void OneSelectionUnderMmseIsDecidedToAFractionOfADecibel(double errors, double margin)
    {
        var network = PaperNetwork.Default with { Receiver = UplinkReceiver.Mmse, SelfInterferenceError = new(errors) };
        var active = Enumerable.Range(0, 60).Where(l => l % 20 < 10).ToArr();
        Solution At(double raised) => (network with { DownlinkSinr = new(network.DownlinkSinr.Value + raised), UplinkSinr = new(network.UplinkSinr.Value + raised) })
            .Draw(1).ThrowIfFail().Solve(Method.Fixed, o => o with { Active = active });
        Assert.True(At(margin - 0.1).Policy.IsSome);
        Assert.Equal(SolveStatus.Infeasible, At(margin + 0.4).Status);
        var most = Solver.Maximise(network.Draw(1).ThrowIfFail(), new(Goal.Sinr) { Active = active }).Run().ThrowIfFail();
        Assert.InRange(most.Value.Single(), margin - 0.1, most.UpperBound);
        Assert.InRange(most.UpperBound, margin, margin + 0.4);
    }

    /// <summary>Under MMSE brute force is only a local optimum, so the bound is held against the cells' own policy too.</summary>
    [Fact]
    public void TheCellsOfOneSelectionBoundItsPolicies() => Trials.Run(output, 150, RandomScenarios.Extended(3, 9, Extras.Errors | Extras.Caps), instance =>
    {
        var problem = new ScaledProblem(WithErrorsBySite((instance with { Extras = instance.Extras | Extras.Mmse, IsWide = instance.Seed % 4 == 0 }).Build(), new(instance.Seed)));
        if (!SelectionCells.Apply(problem))
            return [];
        var selection = problem.Mask(FixedSelectionProperties.SomeSelection(instance));
        var exact = ExactSolver.Solve(problem, selection, double.PositiveInfinity, new(problem));
        var cells = SelectionCells.Search(problem, selection, double.PositiveInfinity, new(problem));
        AssertAtMost(cells.Bound, Math.Min(exact.Power, cells.Best.Power), 1e-6);
        AssertAtMost(exact.LowerBound, cells.Best.Power, 1e-6);
        foreach (var policy in cells.Best.Findings(0).Policy)
            Assert.True(Evaluation.Of(problem.Scenario, policy).ThrowIfFail().IsFeasible);
        return [cells.Best.Exists ? "a policy" : double.IsPositiveInfinity(cells.Bound) ? "infeasible" : "undecided"];
    }, "a policy", "infeasible");

    /// <summary>A watt raises the noise at its own site up to a hundredfold, and far less at the others.</summary>
    private static Scenario WithErrorsBySite(Scenario scenario, Random random)
    {
        var all = Enumerable.Range(0, scenario.Antennas.Count);
        var antennas = scenario.Antennas.Site.IsEmpty ? scenario.Antennas with { Site = all.Select(l => l % 2).ToArr() } : scenario.Antennas;
        var own = antennas.Noise.Value * Math.Pow(100, random.NextDouble());
        double Error(int m, int l) => own * (1 + (0.1 * random.NextDouble())) * (antennas.SiteOf(m) == antennas.SiteOf(l) ? 1 : 0.01);
        return scenario.With(antennas: antennas)
            .Bind(placed => placed.WithSelfInterferenceErrors(all.Select(m => all.Select(l => Error(m, l)).ToArr()).ToArr())).ThrowIfFail();
    }

    /// <summary>Limits on all but s, some narrow and some wide.</summary>
    private static Limits Around(double[] point, int antennas, Random random)
    {
        double Factor(int v) => v < antennas ? 1 : 1.00001 + Math.Pow(10, 1 - (4 * random.NextDouble()));
        return new([.. point.Select((value, v) => value / Factor(v))], [.. point.Select((value, v) => (value * Factor(v)) + 1e-12)]);
    }

    /// <summary>The variables at a policy, from their definitions.</summary>
    private static double[] Lift(LiftedModel model, Policy policy)
    {
        var (problem, x) = (model.Problem, new double[model.Variables]);
        foreach (var l in policy.Active)
        {
            x[l] = 1;
            x[model.Load(model.GroupOf[l])] += policy.Beamformers.Sum(beam => Math.Pow(beam[l].Magnitude, 2));
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
            x[model.Power(j)] = policy.UplinkPower[j].Value;
        if (model.Uplink is MatchedUplink matched)
            LiftMatched(matched, x);
        for (var g = 0; g < model.Groups && model.Uplink is WhitenedUplink whitened; g++)
            x[whitened.Clarity(g)] = 1 / whitened.Noise(g, x);
        for (var k = 0; k < problem.DownlinkUsers; k++)
            x[model.Amplitude(k)] = Math.Sqrt(model.DownlinkNoise(k, x));
        return x;
    }

    private static void LiftMatched(MatchedUplink uplink, double[] x)
    {
        var model = uplink.Model;
        foreach (var (variable, weights) in uplink.Sums)
            x[variable] = weights.Select((weight, l) => weight * x[l]).Sum();
        for (var j = 0; j < model.Problem.UplinkUsers; j++)
        {
            x[uplink.InversePower(j)] = 1 / x[model.Power(j)];
            for (var g = 0; g < model.Groups; g++)
                x[uplink.Noise(j, g)] = x[uplink.Exposure(j, g)] * x[model.Load(g)];
            foreach (var r in Enumerable.Range(0, model.Problem.UplinkUsers).Except([j]))
                x[uplink.Interference(j, r)] = x[model.Power(r)] * Math.Pow(uplink.Overlap(j, r, x).Magnitude, 2);
        }
    }
}
