using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Relaxation;
using FdDas.Screening;
using FdDas.Search;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

/// <summary>Each bound that prunes, set against every selection beneath it.</summary>
public sealed class BoundProperties(ITestOutputHelper output)
{
    [Fact]
    public void TheRelaxationNeverExceedsTheOptimum() => Trials.Run(output, 300, RandomScenarios.Instances(1, 8), instance =>
    {
        var scenario = instance.Build();
        var (bound, optimum) = (RootRelaxation.Of(new(scenario), () => false).Node.Bound, Optimum(scenario));
        AssertAtMost(bound, optimum);
        return [double.IsInfinity(bound) ? "proven infeasible" : bound > 0.99 * optimum ? "within 1%" : "loose"];
    }, "proven infeasible", "within 1%", "loose");

    [Fact]
    public void ACutHoldsAtEverySelectionOfItsRegion() => Trials.Run(output, 300, RandomScenarios.Instances(3, 8), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (region, relaxation) = MinimisedRegion(problem, instance.Seed);
        var leaves = All(problem).Where(leaf => Contains(region, leaf.Selection)).ToArray();
        AssertAtMost(relaxation.Bound, leaves.Min(leaf => leaf.Value.Power));
        if (double.IsPositiveInfinity(relaxation.Bound))
            return ["region infeasible"];
        Assert.All(leaves, leaf => AssertAtMost(relaxation.Cut.At(leaf.Selection), leaf.Value.Power));
        return [relaxation.CutPrices.Refund.Any(refund => refund > 1e-4) ? "caps priced" : "plain"];
    }, "region infeasible", "caps priced", "plain");

    [Fact]
    public void TheScreenNeverExceedsASelectionsPower() => Trials.Run(output, 300, RandomScenarios.Instances(3, 8), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (screen, leaves) = (new SelectionScreen(problem), All(problem));
        var centre = leaves[instance.Seed % leaves.Length].Selection;
        screen.Batch.SetBase(centre, RootRelaxation.Of(problem, () => false).Node.Start.Prices);
        return leaves.Chunk(8).SelectMany(batch =>
        {
            screen.Batch.Clear();
            foreach (var (lane, l) in Enumerable.Range(0, 8).SelectMany(lane => Enumerable.Range(0, centre.Length).Select(l => (lane, l))))
            {
                if (batch[lane].Selection[l] != centre[l])
                    screen.Batch.Flip(lane, l);
            }

            var bounds = screen.Bounds(8, double.PositiveInfinity);
            return batch.Select((leaf, lane) =>
            {
                AssertAtMost(bounds[lane], leaf.Value.Power);
                return !leaf.Value.HasPolicy ? "infeasible" : bounds[lane] > 0.999 * leaf.Value.Power ? "within 0.1%" : "loose";
            }).ToArray();
        }).ToArray();
    }, "infeasible", "within 0.1%", "loose");

    [Fact]
    public void CutAndLeakCostNeverExceedASelectionsPower() => Trials.Run(output, 400, RandomScenarios.Instances(5, 11), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (region, relaxation) = MinimisedRegion(problem, instance.Seed);
        int[] free = [.. Enumerable.Range(0, problem.Antennas).Where(l => region.Decisions[l] == Decision.Free)];
        if (LeakModel.Groups(problem) == 0 || free.Length < LeakFilter.LaneFlips || !double.IsFinite(relaxation.Bound))
            return ["no filter"];

        bool[] centre = [.. region.Decisions.Select((decision, l) => decision == Decision.On || (decision == Decision.Free && relaxation.CutSlope[l] < 0))];
        var filters = Enumerable.Range(0, LeakModel.Groups(problem)).Select(group => new LeakFilter(new(problem, group))).ToArray();
        foreach (var filter in filters)
        {
            filter.Model.Load(region, centre, relaxation.CutBeams, relaxation.CutPrices);
            filter.Load(relaxation.CutBeams, free, new double[free.Length], 1);
        }

        var (solver, labels) = (new DualitySolver(problem), new List<string> { $"{filters.Length} groups" });
        double Walk(int[] walk)
        {
            var costs = filters.Select(filter => filter.Step(walk)).Aggregate((a, b) => a + b);
            for (var lane = 0; lane < Kernel.Width; lane++)
            {
                var flipped = walk.Concat(Enumerable.Range(0, LeakFilter.LaneFlips).Where(rank => ((lane >> rank) & 1) == 1))
                    .Select(rank => free[rank]).ToArray();
                bool[] selection = [.. centre.Select((on, l) => on ^ flipped.Contains(l))];
                var (cut, power) = (relaxation.Cut.At(selection), solver.Solve(selection).Power);
                AssertAtMost(cut + costs[lane], power);
                labels.Add(costs[lane] > (power - cut) / 2 ? "leak closes half the gap" : "other");
            }

            // A branch that is said to lie above a level must have no selection at or below it.
            var (cheapest, quadratic) = (walk.Length == 0 ? free.Length : walk[^1], new FlipQuadratic());
            quadratic.Reset(new double[cheapest]);
            System.Array.ForEach(filters, filter => filter.AddBranchBound(quadratic, walk, cheapest));
            var least = Enumerable.Range(0, Kernel.Width).Min(lane => costs[lane]);
            for (var rank = LeakFilter.LaneFlips; rank < cheapest; rank++)
            {
                least = Math.Min(least, Walk([.. walk, rank]));
                Assert.InRange(quadratic.FlipsAbove(least + 1e-12, cheapest), 0, rank);
                labels.Add(quadratic.FlipsAbove(least / 4, cheapest) > rank ? "branch bound bites" : "other");
            }

            return least;
        }

        Walk([]);
        return labels;
    }, "leak closes half the gap", "branch bound bites", "1 groups", "2 groups");

    [Fact]
    public void AnExpansionAccountsForEverySelectionOfItsNode() => Trials.Run(output, 200, RandomScenarios.Instances(4, 9), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (leaves, expander, labels) = (All(problem), new NodeExpander(problem, 0), new List<string>());

        // A poor incumbent and small enumerations make a deep tree.
        var (selection, value) = leaves.OrderBy(leaf => leaf.Value.Power).ElementAt(instance.Seed % 12);
        void Check(Node node)
        {
            var beneath = leaves.Where(leaf => Contains(node.Region, leaf.Selection)).ToArray();
            AssertAtMost(node.Bound, beneath.Min(leaf => leaf.Value.Power));
            var expansion = expander.Expand(node, new([.. selection], value.Power));
            var closed = beneath.Where(leaf => !expansion.Children.Any(child => Contains(child.Region, leaf.Selection)));
            Assert.All(closed, leaf => AssertAtMost(expansion.ClosedBound, leaf.Value.Power));
            Assert.All(closed, leaf => AssertAtMost(expansion.Best.Power, leaf.Value.Power));
            labels.Add(expansion.Children.Length > 0 ? "split" : expansion.Selections > 0 ? "enumerated" : "pruned");
            System.Array.ForEach(expansion.Children, Check);
        }

        Check(RootRelaxation.Of(problem, () => false).Node with { MostToEnumerate = 16 });
        return labels;
    }, "split", "enumerated", "pruned");

    private static (Region Region, RelaxationMinimiser Relaxation) MinimisedRegion(ScaledProblem problem, int seed)
    {
        var (random, relaxation) = (new Random(seed), new RelaxationMinimiser(problem));
        var region = new Region([..
            Enumerable.Range(0, problem.Antennas).Select(_ => random.Next(8) switch { 0 => Decision.Off, 1 or 2 => Decision.On, _ => Decision.Free })]);
        relaxation.Minimise(region, RelaxedState.AllOn(problem), new(double.PositiveInfinity, 1e-4, 0, MostSteps: random.Next(0, 12)));
        return (region, relaxation);
    }

    private static bool Contains(Region region, bool[] selection) =>
        selection.Select((on, l) => region.Decisions[l] != (on ? Decision.Off : Decision.On)).All(agrees => agrees);
}
