using FdDas.Bounds.Listing;
using FdDas.Bounds.Perspective;
using FdDas.OneSelection;
using FdDas.OneSelection.Batch;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

/// <summary>Each bound that prunes, set against every selection beneath it. Half of the scenarios have wide channels, and a third a wider model.</summary>
public sealed class BoundProperties(ITestOutputHelper output)
{
    [Fact]
    public void TheRelaxationNeverExceedsTheOptimum() => Trials.Run(output, 900, RandomScenarios.OfAnyRange(1, 8), instance =>
    {
        var scenario = instance.Build();
        var (bound, optimum) = (RootRelaxation.Of(new(scenario)).Bound, Optimum(scenario));
        AssertAtMost(bound, optimum);
        return [double.IsInfinity(bound) ? "proven infeasible" : bound > 0.99 * optimum ? "within 1%" : "loose"];
    }, "proven infeasible", "within 1%", "loose");

    [Fact]
    public void ACutHoldsAtEverySelectionOfItsRegion() => Trials.Run(output, 900, RandomScenarios.OfAnyRange(3, 8), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (region, proven) = RelaxedRegion(problem, instance.Seed);
        var leaves = All(problem).Where(leaf => Contains(region, leaf.Selection)).ToArray();
        AssertAtMost(proven.Bound, leaves.Min(leaf => leaf.Value.Power));
        if (proven.Reason != BoundReason.LeastOfCut)
            return [$"{proven.Reason}"];
        Assert.All(leaves, leaf => AssertAtMost(proven.Cut.Power.At(leaf.Selection), leaf.Value.Power));
        return [proven.Cut.Multipliers.Prices.Charge.Slope.Any(charge => charge > 1e-4) ? "caps priced" : "plain"];
    }, "BeyondCaps", "ConstraintsFail", "NotAdmitted", "caps priced", "plain");

    [Fact]
    public void TheScreenNeverExceedsASelectionsPower() => Trials.Run(output, 900, RandomScenarios.OfAnyRange(3, 8), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var leaves = All(problem);
        var selections = Around(leaves[instance.Seed % leaves.Length].Selection, leaves.Select(leaf => leaf.Selection));
        var screen = new SelectionScreen(problem, selections, RootRelaxation.Of(problem).State.Prices, new(problem));
        var labels = new List<string>();
        for (var first = 0; first < leaves.Length; first += 8)
        {
            var bounds = screen.Bounds(first, double.PositiveInfinity);
            foreach (var (lane, (_, value)) in leaves[first..(first + 8)].Index())
            {
                AssertAtMost(bounds[lane], value.Power);
                labels.Add(!value.HasPolicy ? "infeasible" : bounds[lane] > 0.999 * value.Power ? "within 0.1%" : "loose");
            }
        }

        return labels;
    }, "infeasible", "within 0.1%", "loose");

    [Fact]
    public void EverySelectionWithinTheSlackSurvives() => Trials.Run(output, 600, RandomScenarios.OfAnyRange(5, 9), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (region, proven) = RelaxedRegion(problem, instance.Seed);
        var leaves = All(problem).Where(leaf => leaf.Value.HasPolicy && Contains(region, leaf.Selection)).OrderBy(leaf => leaf.Value.Power).ToArray();
        if (leaves.Length == 0)
            return ["infeasible"];

        var cutoff = leaves[instance.Seed % Math.Min(leaves.Length, 20)].Value.Power * (1 + 1e-7);
        var flips = RankedFlips.Of(region, proven.Cut.Power);
        var under = Under(proven.Cut, flips, cutoff - proven.Bound);
        var survivors = Enumeration.Survivors(problem, under, Effort.Unlimited, new(problem)).Selections;
        var kept = Enumerable.Range(0, survivors.Count).Select(i => Bits(survivors.Selection(i, new bool[problem.Antennas]).ToArray())).ToHashSet();
        Assert.Equal(survivors.Count, kept.Count);
        Assert.All(leaves.Where(leaf => leaf.Value.Power < cutoff), leaf => Assert.Contains(Bits(leaf.Selection), kept));
        var isThinned = leaves.Any(leaf => proven.Cut.Power.At(leaf.Selection) < cutoff && !kept.Contains(Bits(leaf.Selection)));
        return [isThinned ? "self-interference ruled one out" : "other"];

        static int Bits(bool[] selection) => selection.Select((on, l) => on ? 1 << l : 0).Sum();
    }, "self-interference ruled one out");

    /// <summary>Eighteen free antennas make long branches, with ranks in two vectors.</summary>
    [Theory]
    [InlineData(2, 20, 21)]
    [InlineData(11, 20, 9)]
    [InlineData(1, 40, 21)]
    public void TheFilterKeepsEveryGoodSelectionOfALargeRegion(int seed, int perSite, double target)
    {
        var scenario = (PaperNetwork.Default with { AntennasPerSite = perSite, DownlinkSinr = new(target) }).Draw(seed).ThrowIfFail();
        var problem = new ScaledProblem(scenario);
        var good = problem.Mask(scenario.Solve(Method.Sca).Policy.Map(policy => policy.Active).IfNone([]));
        var slopes = RootRelaxation.Of(problem).Proven.Cut.Power.Slope;
        var free = Enumerable.Range(0, good.Length).OrderBy(l => Math.Abs(slopes[l])).Take(18).ToArray();
        var region = new Region([.. good.Select((on, l) => free.Contains(l) ? Decision.Free : on ? Decision.On : Decision.Off)]);
        var proven = Relaxing.Relax(problem, region, RelaxedState.AllOn(problem), Accuracy.Full(problem), new(problem)).Proven;
        var solver = new ExactSolver.Workspace(problem);
        var cutoff = 1.01 * ExactSolver.Solve(problem, good, double.PositiveInfinity, solver).Power;
        var under = Under(proven.Cut, RankedFlips.Of(region, proven.Cut.Power), cutoff - proven.Bound);
        string[] Cheap(FlipSets sets) =>
        [
            .. Enumerable.Range(0, sets.Count).Select(i => sets.Selection(i, new bool[good.Length]).ToArray())
                .Where(selection => ExactSolver.Solve(problem, selection, cutoff, solver).Power < cutoff)
                .Select(selection => string.Concat(selection.Select(on => on ? '1' : '0'))).Order(),
        ];

        var filtered = Enumeration.Survivors(problem, under, Effort.Unlimited, new(problem)).Selections;
        var all = PlainWalk.Run(problem.SideConstraints, under.Flips, under.Slack, Effort.Unlimited, new short[good.Length], new(new())).Selections;
        var expected = Cheap(all);
        Assert.Equal(expected, Cheap(filtered));
        output.WriteLine($"{all.Count} under the cut, {filtered.Count} survive, {expected.Length} are cheap");
        Assert.InRange(expected.Length, 2, filtered.Count);
        Assert.InRange(filtered.Count, 1, all.Count / 10);
    }

    internal static UnderCut Under(RelaxationCut cut, RankedFlips flips, double slack) =>
        new(flips, slack, cut.Multipliers.LeakPricing, cut.Multipliers.Prices) { Multipliers = cut.Multipliers };

    [Fact]
    public void AnExpansionAccountsForEverySelectionOfItsNode() => Trials.Run(output, 600, RandomScenarios.OfAnyRange(4, 9), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (leaves, workspace, labels) = (All(problem), new SearchWorkspace(problem), new List<string>());

        // A poor incumbent and small enumerations make a deep tree.
        var (selection, value) = leaves.OrderBy(leaf => leaf.Value.Power).ElementAt(instance.Seed % 12);
        void Check(Node node)
        {
            var beneath = leaves.Where(leaf => Contains(problem, node.Region, leaf.Selection)).ToArray();
            Assert.All(beneath, leaf => AssertAtMost(node.Bound, leaf.Value.Power));
            var expansion = Expanding.Expand(problem, node, new([.. selection], value.Power), new(0), workspace);
            var closed = beneath.Where(leaf => !expansion.Children.Any(child => Contains(problem, child.Region, leaf.Selection)));
            Assert.All(closed, leaf => AssertAtMost(expansion.ClosedBound, leaf.Value.Power));
            Assert.All(closed, leaf => AssertAtMost(expansion.Best.Power, leaf.Value.Power));
            labels.Add(expansion.Evidence.GetType().Name);
            foreach (var child in expansion.Children)
                Check(child);
        }

        Check(SearchProperties.RootOf(RootRelaxation.Of(problem)) with { MostToEnumerate = 16 });
        return labels;
    }, "Split", "Enumerated", "Closed");

    [Fact]
    public void AWorkspaceCarriesNothingFromOneCallToTheNext() => Trials.Run(output, 200, RandomScenarios.OfAnyRange(6, 12), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var used = new SearchWorkspace(problem);
        var subtree = Subtree.Below(SearchProperties.RootOf(RootRelaxation.Stretches(problem, used).Last()) with { MostToEnumerate = 64 }, Incumbent.None);
        while (!subtree.Open.IsEmpty && subtree.Work.Nodes < 20)
        {
            var expansion = Expanding.Expand(problem, subtree.Deepest, subtree.Best, new(0), used);
            Assert.Equal(Numbers(Expanding.Expand(problem, subtree.Deepest, subtree.Best, new(0), new(problem))), Numbers(expansion));
            subtree = subtree.After(expansion);
        }

        return [subtree.Work.Nodes > 5 && subtree.Best.Exists ? "several nodes" : "few"];

        static double[] Numbers(Expansion e) =>
        [
            e.ClosedBound, e.Best.Power, e.Work.Selections, e.Work.Relaxations,
            .. e.Children.SelectMany(child => ((PerspectiveRelaxation)child.Relaxation).Start.Point.Add(child.Bound)),
        ];
    }, "several nodes");

    /// <summary>A random region, relaxed for a random number of steps.</summary>
    internal static (Region Region, Bounded Proven) RelaxedRegion(ScaledProblem problem, int seed)
    {
        var random = new Random(seed);
        var region = new Region([..
            Enumerable.Range(0, problem.Antennas).Select(_ => random.Next(8) switch { 0 => Decision.Off, 1 or 2 => Decision.On, _ => Decision.Free })]);
        var accuracy = new Accuracy(double.PositiveInfinity, 1e-4, 0, MostSteps: random.Next(0, 12));
        return (region, Relaxing.Relax(problem, region, RelaxedState.AllOn(problem), accuracy, new(problem)).Proven);
    }
}
