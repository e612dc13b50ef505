using FdDas.Bounds.Listing;
using FdDas.Bounds.Perspective;
using FdDas.Bounds.SelfInterference;
using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search;
using Xunit.Abstractions;

namespace FdDas.Properties.Kernels;

/// <summary>The leak filter against its plain formula, and against the exact solver. A slack of 1 makes its units watts.</summary>
public sealed class LeakFilterProperties(ITestOutputHelper output)
{
    [Fact]
    public void TheFilterAndItsBranchBoundAreThePlainOnes() => Trials.Run(
        output, 300, RandomScenarios.WithCrowdedUplinks(5, 9, Kind.Plain, Kind.HighTargets, Kind.TightAntennaCaps), instance =>
    {
        var plain = new Plain((instance with { UplinkRaise = 0 }).Build());
        var problem = plain.Problem;
        var (region, (bound, _, cut)) = BoundProperties.RelaxedRegion(problem, instance.Seed);
        var flips = RankedFlips.Of(region, cut.Power);
        var under = BoundProperties.Under(cut, flips, 1) with { Multipliers = null };
        if (double.IsInfinity(bound) || !Enumeration.CanFilter(problem, under))
            return [];

        var shape = LeakShape.For(problem);
        var filter = FilterOf(problem, under);
        double Cost(int[] ranks) => PlainCost(plain, cut, flips, ranks, shape);
        var (labels, solver) = (new List<string> { $"{shape.Layout.Users} users" }, new ExactSolver.Workspace(problem));
        var (random, walked) = (new Random(instance.Seed), System.Array.Empty<int>());
        for (var open = Enumerable.Range(0, flips.Count).ToArray(); open.Length > 0;)
        {
            var (cost, last, selection) = (Cost(walked), walked.LastOrDefault(), With(flips, walked));
            Assert.False(filter.RulesOut(walked.Length, last, cost + 1e-9));
            var room = ExactSolver.Solve(problem, selection, double.PositiveInfinity, solver).Power - cut.Power.At(selection);
            BruteForce.AssertAtMost(cost, room + 1e-7);
            labels.Add(cost > room / 2 ? "leak closes half the gap" : "other");
            labels.Add(cost < 0.01 ? "small" : filter.RulesOut(walked.Length, last, 0.98 * cost) ? "within 2%" : "lost to rounding");

            var slack = cost * random.NextDouble();
            var decisive = filter.Enter(walked.Length, last, SetOf(open), slack);
            var closed = open.Where(rank => decisive.With(rank) != decisive).ToArray();
            foreach (var more in Subsets(closed))
                BruteForce.AssertAtMost(slack, Cost([.. walked, .. more]) + more.Sum(rank => flips.Costs[rank]));
            labels.Add(closed.Length > 2 ? "branch ruled out" : "other");
            labels.Add(!decisive.IsEmpty && closed.Any(rank => rank > decisive.First) ? "a flip is passed over" : "other");
            filter.Branch(walked.Length, last, SetOf(open), slack);
            walked = [.. walked, open[random.Next(open.Length)]];
            open = [.. open.Except(walked)];
        }

        return labels;
    }, "leak closes half the gap", "within 2%", "branch ruled out", "a flip is passed over", "1 users", "2 users", "4 users");

    [Fact]
    public void ARefittedCutStaysBelowThePower() => Trials.Run(output, 600, RandomScenarios.OfAnyRange(5, 9), instance =>
    {
        var problem = new ScaledProblem(instance.Build());
        var (region, (bound, _, cut)) = BoundProperties.RelaxedRegion(problem, instance.Seed);
        var under = BoundProperties.Under(cut, RankedFlips.Of(region, cut.Power), 1);
        if (double.IsInfinity(bound) || !Enumeration.CanFilter(problem, under) || !CanFill(problem, under))
            return [];

        var filter = FilterOf(problem, under);
        var unfitted = FilterOf(problem, under with { Multipliers = null });
        var (labels, solver) = (new List<string>(), new ExactSolver.Workspace(problem));
        double Excess(int[] ranks) =>
            ExactSolver.Solve(problem, With(under.Flips, ranks), double.PositiveInfinity, solver).Power
            + (1e-7 * Math.Abs(bound)) - cut.Power.At(With(under.Flips, ranks));
        var (random, walked) = (new Random(instance.Seed), System.Array.Empty<int>());
        for (var open = Enumerable.Range(0, under.Flips.Count).ToArray(); open.Length > 0;)
        {
            var (room, last) = (Excess(walked), walked.LastOrDefault());
            Assert.False(filter.RulesOut(walked.Length, last, room));
            var isTighter = filter.RulesOut(walked.Length, last, 0.7 * room) && !unfitted.RulesOut(walked.Length, last, 0.7 * room);
            labels.Add(!isTighter ? "other" : problem.UplinkUsers == 2 ? "tighter, with the uplink" : "tighter, by the beams");

            var slack = Math.Min(room, 1) * random.NextDouble();
            var decisive = filter.Enter(walked.Length, last, SetOf(open), slack);
            foreach (var more in Subsets([.. open.Where(rank => decisive.With(rank) != decisive).Take(4)]))
                BruteForce.AssertAtMost(slack, Excess([.. walked, .. more]) + more.Sum(rank => under.Flips.Costs[rank]));
            unfitted.Enter(walked.Length, last, SetOf(open), slack);
            filter.Branch(walked.Length, last, SetOf(open), 1e3);
            unfitted.Branch(walked.Length, last, SetOf(open), 1e3);
            walked = [.. walked, open[random.Next(open.Length)]];
            open = [.. open.Except(walked)];
        }

        return labels;
    }, "tighter, with the uplink", "tighter, by the beams");

    /// <summary>Flips go sixteen to a vector, so only a large network has terms between two vectors.</summary>
    [Fact]
    public void TheFilterHoldsOverManyFlips()
    {
        var plain = new Plain((PaperNetwork.Default with { AntennasPerSite = 40 }).Draw(1).ThrowIfFail());
        var (problem, cut) = (plain.Problem, RootRelaxation.Of(plain.Problem).Proven.Cut);
        var flips = RankedFlips.Of(Region.Whole(problem.Antennas), cut.Power);
        var filter = FilterOf(problem, BoundProperties.Under(cut, flips, 1) with { Multipliers = null });
        int[] walked = [];
        foreach (var next in new[] { 96, 15, 117, 0, 64, 63, 16, 33 })
        {
            var cost = PlainCost(plain, cut, flips, walked, LeakShape.For(problem));
            var (last, open) = (walked.LastOrDefault(), SetOf([.. Enumerable.Range(0, flips.Count).Except(walked)]));
            Assert.False(filter.RulesOut(walked.Length, last, cost));
            Assert.True(filter.RulesOut(walked.Length, last, 0.9 * cost), "the margin for rounding takes a few per cent");
            filter.Enter(walked.Length, last, open, cost);
            filter.Branch(walked.Length, last, open, 1e3);
            walked = [.. walked, next];
        }
    }

    private static LeakCentre CentreOf(ScaledProblem problem, UnderCut under, Enumeration.Workspace workspace) =>
        new(problem, under.Flips, under.Leaks, LeakShape.For(problem), workspace.Leak.Centre);

    private static bool CanFill(ScaledProblem problem, UnderCut under) => CentreOf(problem, under, new(problem)).TryFill(under.Slack);

    private static LeakFilter FilterOf(ScaledProblem problem, UnderCut under)
    {
        var workspace = new Enumeration.Workspace(problem);
        var centre = CentreOf(problem, under, workspace);
        Assert.True(centre.TryFill(under.Slack));
        return Enumeration.Filter(problem, under, centre, workspace);
    }

    private static double PlainCost(Plain plain, RelaxationCut cut, RankedFlips flips, int[] ranks, LeakShape shape)
    {
        var (r, g) = plain.LeakModel(cut.Multipliers, flips, With(flips, ranks), shape.Theta);
        return (r.ConjugateTranspose() * g.Inverse() * r).Trace().Real;
    }

    private static bool[] With(RankedFlips flips, int[] ranks) =>
        [.. flips.Centre.Select((on, l) => on ^ ranks.Contains(flips.Antennas.IndexOf(l)))];

    private static RankSet SetOf(int[] ranks) => ranks.Aggregate(default(RankSet), (set, rank) => set.With(rank));

    /// <summary>All but the empty one.</summary>
    private static IEnumerable<int[]> Subsets(int[] ranks) =>
        Enumerable.Range(1, (1 << ranks.Length) - 1).Select(bits => ranks.Where((_, i) => ((bits >> i) & 1) == 1).ToArray());
}
