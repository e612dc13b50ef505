using FdDas.Bounds.Perspective;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Proofs;
using FdDas.Properties.Kernels;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using Cut = FdDas.Verifier.Trusted.Cut;

namespace FdDas.Properties.Proofs;

/// <summary>Each rule of the verifier by itself: true for any hints, and tight for the best, so that no term can go missing.</summary>
public sealed class RuleProperties(ITestOutputHelper output)
{
    [Fact]
    public void ACutIsTheSolversForItsHintsAndTrueForAnyOthers() => Trials.Run(output, 500, RandomScenarios.WithCrowdedUplinks(3, 7), instance =>
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        var (problem, network, whole) = (new ScaledProblem(scenario), new Network(scenario), new string('-', instance.Antennas));
        var relaxed = BoundProperties.RelaxedRegion(problem, instance.Seed).Proven.Cut;
        var hints = HintsOf(problem, relaxed);
        var cut = new Cut(network, hints, whole).Power;
        var size = Math.Abs(relaxed.Power.Constant) + relaxed.Power.Slope.Sum(Math.Abs);
        Assert.All(relaxed.Power.Slope.Add(relaxed.Power.Constant).Zip([.. cut.Slope, cut.Constant]), pair => Plain.AssertNear(pair.Item1, pair.Item2, size));

        var feasible = All(problem).Where(leaf => leaf.Value.HasPolicy).ToArray();
        for (var round = 0; round < 5; round++)
        {
            Cut? other = null;
            Assert.True(Record.Exception(() => other = new(network, ProofProperties.Mutated(hints, random), whole)) is null or ProofFailure);
            Assert.DoesNotContain(feasible, leaf => other?.Power.Least(Text(leaf.Selection)) > leaf.Value.Power * (1 + 1e-7));
            Assert.DoesNotContain(feasible, leaf => other?.Constraints.Least(Text(leaf.Selection)) > 1e-7);
        }

        return [hints.Weights.Length > 0 ? "joint" : "", hints.Count > 0 ? "count" : "", hints.Caps.Rho.Any(rho => rho > 1e-3) ? "rho" : "", hints.Uplink.Any(user => user.Lambda > 0) ? "lambda" : ""];
    }, "joint", "count", "rho", "lambda");

    [Fact]
    public void ASelectionsBoundIsItsPowerAtBestAndNeverMore() => Trials.Run(output, 1000, RandomScenarios.Instances(2, 10), instance =>
    {
        var (scenario, random, active) = (instance.Build(), new Random(instance.Seed), FixedSelectionProperties.SomeSelection(instance));
        var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
        var answer = DualitySolver.Solve(problem, problem.Mask(active), double.PositiveInfinity, new(problem));
        var (reason, _, power) = answer.Verdict;
        if (network.IsHopeless([.. active], active.Count))
            return double.IsFinite(power) ? throw new InvalidOperationException("a feasible selection is called hopeless") : ["hopeless"];

        var links = new Links(network, [.. active]);
        var rays = new SelectionAdviser(new([], []), new Dictionary<string, Help>()).Rays(network, links)
            .Concat(Enumerable.Range(0, 20).Select(_ => network.Uplink.Select(_ => random.Next(2) * random.NextDouble()).ToArray()));
        Assert.Equal(reason == VerdictReason.UplinkFails, rays.Any(psi => SelectionRules.UplinkFails(network, links, psi)));
        if (!answer.Verdict.HasPolicy)
            return [$"{reason}"];

        var best = answer.Multipliers(problem).Single();
        double[] y = [.. best.Alpha, .. best.Psi];
        var dual = new SelectionDual(network, links, new([.. best.Rho], []), [.. best.Lambda], withLeak: true);
        var hints = dual.Cone(y, double.PositiveInfinity)!;
        Assert.InRange(SelectionRules.Bound(network, links, hints), power * (1 - 1e-6), power * (1 + 1e-7));
        double Nudged(double x) => x * (1 + (0.02 * (random.NextDouble() - 0.5)));
        var nudged = new SelectionHints(new([.. hints.Caps.Rho.Select(Nudged)], []), [.. hints.Lambda.Select(Nudged)], [.. hints.Z.Select(row => row.Select(z => z * Nudged(1)).ToArray())]);
        Assert.False(SelectionRules.Bound(network, links, nudged) > power * (1 + 1e-7));
        return ["tight", hints.Caps.Rho.Any(rho => rho > 1e-3) ? "rho" : "", hints.Lambda.Any(lambda => lambda > 1e-3) ? "lambda" : ""];
    }, "hopeless", "UplinkFails", "tight", "rho", "lambda");

    [Fact]
    public void AnEnumerationMeetsEverySelectionBelowTheGoal() => Trials.Run(output, 300, RandomScenarios.OfAnyRange(5, 8, Extras.Provable), instance =>
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
        var (region, proven) = BoundProperties.RelaxedRegion(problem, instance.Seed);
        var leaves = All(problem).Where(leaf => leaf.Value.HasPolicy && Contains(region, leaf.Selection)).OrderBy(leaf => leaf.Value.Power).ToArray();
        if (leaves.Length == 0)
            return [];

        var goal = leaves[instance.Seed % Math.Min(leaves.Length, 20)].Value.Power * (1 + 1e-7);
        var text = string.Concat(region.Decisions.Select(decision => "-01"[(int)decision]));
        var (hints, met) = (HintsOf(problem, proven.Cut), new System.Collections.Generic.HashSet<string>());
        var cut = new Cut(network, hints, text);
        void Wild(ReadOnlySpan<Complex> leaks, ReadOnlySpan<Complex> gram, Span<Complex> z)
        {
            LeakAdvice.Best(leaks, gram, z);
            foreach (ref var entry in z)
                entry *= random.Next(50) == 0 ? 1e200 : 2 * random.NextDouble();
        }

        Verifier.Trusted.Enumeration.Visit(network, cut, text, goal, instance.Seed % 3 == 0 ? Wild : LeakAdvice.Best, selection => Assert.True(met.Add(Text(selection))));
        Assert.All(leaves.Where(leaf => leaf.Value.Power < goal), leaf => Assert.Contains(Text(leaf.Selection), met));
        var isThinned = leaves.Any(leaf => cut.Power.Least(Text(leaf.Selection)) < goal && !met.Contains(Text(leaf.Selection)));
        return [isThinned ? "self-interference closed one" : "other"];
    }, "self-interference closed one");

    [Fact]
    public void TheLeakBoundIsThePlainOne() => Trials.Run(output, 150, RandomScenarios.Instances(4, 7, Kind.Plain, Kind.HighTargets, Kind.TightAntennaCaps), instance =>
    {
        var (scenario, n) = (instance.Build(), instance.Antennas);
        var (plain, network, whole) = (new Plain(scenario), new Network(scenario), new string('-', n));
        var relaxed = BoundProperties.RelaxedRegion(plain.Problem, instance.Seed).Proven.Cut;
        var cut = new Cut(network, HintsOf(plain.Problem, relaxed), whole);
        var bound = new LeakBound(new(network, cut, whole, [.. Enumerable.Range(0, n)], (_, _) => true), LeakAdvice.Best);
        var inverse = Plain.Diagonal(relaxed.Multipliers.Prices.Inverse);
        var tolerated = Plain.Diagonal(plain.Problem.UplinkStrength.Select((a, j) => a * a / (plain.Problem.Costs.Uplink[j] * plain.Problem.UplinkTarget[j])));
        double Cost(int[] flips)
        {
            var s = Plain.S(Enumerable.Range(0, n).Select(l => cut.Power.IsOnAtLeast(whole, l) ^ flips.Contains(l)));
            var paths = plain.LeakPaths(s);
            var r = paths.ConjugateTranspose() * s * inverse * plain.Beams(relaxed.Multipliers);
            return (r.ConjugateTranspose() * ((paths.ConjugateTranspose() * inverse * paths) + tolerated).Inverse() * r).Trace().Real;
        }

        var labels = new List<string>();
        double Least(int[] walk)
        {
            var (cost, cheapest) = (Cost(walk), walk.Length == 0 ? n : walk[^1]);
            Assert.Equal(-1, bound.FlipsAbove(cost * (1 + 1e-9), walk, new double[cheapest]));
            Assert.True(cost < 1e-4 || bound.FlipsAbove(cost * 0.999, walk, []) == 0);
            for (var rank = 0; rank < cheapest; rank++)
            {
                cost = Math.Min(cost, Least([.. walk, rank]));
                Assert.InRange(bound.FlipsAbove(cost * (1 + 1e-9), walk, new double[cheapest]), -1, rank);
                labels.Add(bound.FlipsAbove(cost / 4, walk, new double[cheapest]) > rank ? "a branch is closed" : "other");
            }

            return cost;
        }

        Least([]);

        // An enumeration passes on exactly the selections that this bound leaves below the goal.
        var bounds = Enumerable.Range(0, 1 << n).Select(bits => Selection(n, bits)).ToDictionary(Text, s =>
            cut.Power.Least(Text(s)) + Cost([.. Enumerable.Range(0, n).Where(l => s[l] != cut.Power.IsOnAtLeast(whole, l))]));
        var (goal, met) = (bounds.Values.Order().ElementAt(1 + (instance.Seed % 10)) + 1e-5, new List<string>());
        Verifier.Trusted.Enumeration.Visit(network, cut, whole, goal, LeakAdvice.Best, selection => met.Add(Text(selection)));
        Assert.Equal(bounds.Where(entry => entry.Value < goal).Select(entry => entry.Key).Order(), met.Order());
        return labels;
    }, "a branch is closed");

    internal static CutHints HintsOf(ScaledProblem problem, RelaxationCut cut)
    {
        using var body = new MemoryStream();
        var encoding = new ProofEncoding(problem, new(body));
        encoding.Begin(cut);
        encoding.End(None);
        return ReadProof.Of(problem.Scenario, ProofSamples.Packed(0, body.ToArray(), problem.Caps.Places > 0)).Root;
    }

    internal static string Text(bool[] selection) => string.Concat(selection.Select(on => on ? '1' : '0'));
}
