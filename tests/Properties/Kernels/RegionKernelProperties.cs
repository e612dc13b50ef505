using FdDas.Receiver;
using FdDas.Relaxation;
using FdDas.Scaling;
using FdDas.Screening;
using FdDas.Selections;
using Xunit.Abstractions;
using static FdDas.Properties.Kernels.Plain;

namespace FdDas.Properties.Kernels;

/// <summary>The kernels of the relaxation and of the enumeration against their plain formulas.</summary>
public sealed class RegionKernelProperties(ITestOutputHelper output)
{
    [Fact]
    public void ACutIsWhatItsMultipliersGive() =>
        Trials.Run(output, 300, RandomScenarios.WithCrowdedUplinks(4, 12, Kind.Plain, Kind.TightAntennaCaps, Kind.TightUplinkCaps), instance =>
    {
        var plain = new Plain(instance.Build());
        var cut = BoundProperties.RelaxedRegion(plain.Problem, instance.Seed).Proven.Cut;
        var selection = BruteForce.Selection(instance.Antennas, instance.Seed);
        AssertNear(plain.Cut(cut.Multipliers, selection), cut.Power.At(selection), Math.Abs(cut.Power.Constant) + cut.Power.Slope.Sum(Math.Abs));
        return [cut.Multipliers.Joint is null ? "no joint" : "joint", cut.Multipliers.Uplink.Any(user => user.CapMultiplier > 0) ? "uplink cap" : "no cap"];
    }, "joint", "uplink cap");

    [Fact]
    public void TheCurvatureIsTheChangeOfTheSlope() => Trials.Run(output, 40, RandomScenarios.Instances(6, 12, Kind.NoUplink, Kind.NoDownlink), instance =>
    {
        var (problem, random) = (new ScaledProblem(instance.Build()), new Random(instance.Seed));
        var (prices, a) = (AntennaPrices.Lowest(problem), instance.Seed % instance.Antennas);
        double[] s = [.. Enumerable.Range(0, instance.Antennas).Select(_ => 0.5 + (random.NextDouble() / 2))];
        var function = PerspectiveBound.At(problem, problem.Costs.CircuitCut, Padded(s).Vectors, prices, [], new(problem));
        if (problem.UplinkUsers > 2 || function.UplinkPowers.ToArray().Any(power => power > 0.9))
            return [];
        var column = Padded(s);
        function.FillCurvature(problem, a, function.Downlink.IsSolved ? function.Downlink.Curvature(problem) : default, new double[2], column.Vectors);

        double[] SlopeAfter(double change) => Tangents.At(problem, [.. s.Select((x, l) => l == a ? x + change : x)], prices).Power.Slope.ToArray();
        var expected = SlopeAfter(0.01).Zip(SlopeAfter(-0.01), (after, before) => (after - before) / 0.02).ToArray();
        Assert.All(expected.Index(), entry => AssertNear(entry.Item, column[entry.Index], expected.Max(Math.Abs), 0.05));
        return [$"{instance.Kind}"];
    }, "NoUplink", "NoDownlink");

    [Fact]
    public void TheLeakFilterAndItsBranchBoundAreThePlainOnes() => Trials.Run(
        output, 300, RandomScenarios.WithCrowdedUplinks(5, 9, Kind.Plain, Kind.HighTargets, Kind.TightAntennaCaps), instance =>
    {
        var plain = new Plain((instance with { UplinkRaise = 0 }).Build());
        var problem = plain.Problem;
        var (region, (bound, _, cut)) = BoundProperties.RelaxedRegion(problem, instance.Seed);
        var flips = RankedFlips.Of(region, cut.Power);
        var shape = LeakShape.For(problem, isForProof: problem.UplinkUsers <= 2 && instance.Seed % 3 == 0);
        if (double.IsInfinity(bound) || !Enumeration.CanFilter(problem, flips, 1, isForProof: false))
            return [];

        // A slack of 1 makes the filter's units watts.
        var workspace = new Enumeration.Workspace(problem);
        var centre = new LeakCentre(problem, flips, cut.Multipliers.LeakPricing, shape, workspace.Leak.Centre);
        Assert.True(centre.TryFill(1));
        var filter = new LeakFilter(LeakModel.Polynomial(problem, flips, centre, workspace.Leak), flips.Costs.AsSpan(), 1, workspace.Filter);
        bool[] With(int ranks) =>
            [.. flips.Centre.Select((on, l) => on ^ (flips.Antennas.IndexOf(l) is >= 0 and var rank && ((ranks >> rank) & 1) == 1))];
        double Cost(int ranks) => plain.LeakModel(cut.Multipliers, flips, With(ranks), shape.Theta) is var (r, g)
            ? (r.ConjugateTranspose() * g.Inverse() * r).Trace().Real : 0;
        double WithFlips(int walk, int more) => Cost(walk | more) + flips.Costs.Where((_, rank) => ((more >> rank) & 1) == 1).Sum();

        var (labels, solver) = (new List<string> { $"{shape.Layout.Users} users" }, new Search.OneSelection.Workspace(problem));
        var (random, walked, last, lower) = (new Random(instance.Seed), 0, 0, flips.Count);
        for (var depth = 0; lower > 0; depth++)
        {
            var cost = Cost(walked);
            Assert.False(filter.RulesOut(depth, last, cost + 1e-9));
            var room = Search.OneSelection.Solve(problem, With(walked), double.PositiveInfinity, solver).Power - cut.Power.At(With(walked));
            BruteForce.AssertAtMost(cost, room + 1e-7);
            labels.Add(cost > room / 2 ? "leak closes half the gap" : "other");
            labels.Add(cost < 0.01 ? "small" : filter.RulesOut(depth, last, 0.98 * cost) ? "within 2%" : "lost to rounding");

            var slack = cost * random.NextDouble();
            var closed = filter.Enter(depth, last, lower, slack);
            Assert.All(Enumerable.Range(1, (1 << closed) - 1), more => BruteForce.AssertAtMost(slack, WithFlips(walked, more)));
            labels.Add(closed > 2 ? "branch ruled out" : "other");
            filter.Branch(depth, last, 0, lower);
            lower = last = Math.Max(0, lower - random.Next(1, 4));
            walked |= 1 << last;
        }

        return labels;
    }, "leak closes half the gap", "within 2%", "branch ruled out", "1 users", "2 users", "4 users");

    /// <summary>Flips go sixteen to a vector, so only a large network has terms between two vectors.</summary>
    [Fact]
    public void TheLeakFilterHoldsOverManyFlips()
    {
        var plain = new Plain((PaperNetwork.Default with { AntennasPerSite = 40 }).Draw(1).ThrowIfFail());
        var (problem, cut) = (plain.Problem, Search.RootRelaxation.Of(plain.Problem).Proven.Cut);
        var flips = RankedFlips.Of(Region.Whole(problem.Antennas), cut.Power);
        var (shape, workspace) = (LeakShape.For(problem, isForProof: false), new Enumeration.Workspace(problem));
        var centre = new LeakCentre(problem, flips, cut.Multipliers.LeakPricing, shape, workspace.Leak.Centre);
        Assert.True(centre.TryFill(1));
        var filter = new LeakFilter(LeakModel.Polynomial(problem, flips, centre, workspace.Leak), flips.Costs.AsSpan(), 1, workspace.Filter);
        double Cost(int[] ranks) =>
            plain.LeakModel(cut.Multipliers, flips, [.. flips.Centre.Select((on, l) => on ^ ranks.Contains(flips.Antennas.IndexOf(l)))], shape.Theta) is var (r, g)
                ? (r.ConjugateTranspose() * g.Inverse() * r).Trace().Real : 0;
        int[] walked = [];
        foreach (var next in new[] { 117, 96, 70, 33, 16, 15, 0 })
        {
            var (last, lower, cost) = (walked.LastOrDefault(), walked.LastOrDefault(flips.Count), Cost(walked));
            Assert.False(filter.RulesOut(walked.Length, last, cost));
            Assert.True(filter.RulesOut(walked.Length, last, 0.9 * cost), "the margin for rounding takes a few per cent");
            filter.Enter(walked.Length, last, lower, cost);
            filter.Branch(walked.Length, last, 0, lower);
            walked = [.. walked, next];
        }
    }
}
