using FdDas.Problem;
using FdDas.Properties.Kernels;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>The verifier's bound on self-interference, its refit of a cut, and the walk that uses them.</summary>
public sealed class LeakRuleProperties(ITestOutputHelper output)
{
    [Fact]
    public void AnEnumerationMeetsEverySelectionBelowTheGoal() => Trials.Run(output, 500, RandomScenarios.OfAnyRange(5, 8, Extras.Exact), instance =>
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
        var (region, proven) = BoundProperties.RelaxedRegion(problem, instance.Seed);
        var leaves = All(problem).Where(leaf => leaf.Value.HasPolicy && Contains(region, leaf.Selection)).OrderBy(leaf => leaf.Value.Power).ToArray();
        if (leaves.Length == 0)
            return [];

        var goal = leaves[instance.Seed % Math.Min(leaves.Length, 20)].Value.Power * (1 + 1e-7);
        var (cut, met) = (CutOf(network, HintsOf(problem, proven.Cut), Text(region)), new System.Collections.Generic.HashSet<string>());
        IAdviser adviser = instance.Seed % 3 == 0 ? new WildAdviser(random) : Adviser.Instance;
        Enumeration.Visit(cut, Text(region), goal, adviser, selection => Assert.True(met.Add(Text(selection))));
        Assert.All(leaves.Where(leaf => leaf.Value.Power < goal), leaf => Assert.Contains(Text(leaf.Selection), met));
        var isThinned = leaves.Any(leaf => cut.Power.Least(Text(leaf.Selection)) < goal && !met.Contains(Text(leaf.Selection)));
        return isThinned ? [$"{network.Receiver}", network.HasErrors ? "errors" : "exact"] : ["none closed"];
    }, "Mrc", "Zf", "errors", "exact");

    /// <summary>With one z for all sets of flips, the walk must leave exactly those that the plain formula leaves.</summary>
    [Fact]
    public void TheWalkLeavesWhatThePlainFormulaLeaves() => Trials.Run(output, 800, RandomScenarios.Instances(4, 8, Kind.Plain, Kind.HighTargets, Kind.TightAntennaCaps), instance =>
    {
        var (scenario, n, random) = ((instance with { Extras = (instance.Seed & 1) == 0 ? Extras.Zf : 0 }).Build(), instance.Antennas, new Random(instance.Seed));
        var (plain, network, whole) = (new Plain(scenario), new Network(scenario), new string('-', n));
        var (problem, relaxed) = (plain.Problem, Search.RootRelaxation.Of(plain.Problem).Proven.Cut);
        var cut = CutOf(network, HintsOf(problem, relaxed), whole);
        bool[] centre = [.. Enumerable.Range(0, n).Select(l => cut.Power.IsOnAtLeast(whole, l))];
        var inverse = Plain.Diagonal(relaxed.Multipliers.Prices.Inverse);
        var sizes = plain.Uplink.PointwiseAbs();
        var overlaps = sizes.Transpose() * sizes;
        double Through(int j, int r) => Plain.Squared(overlaps[j, r]) / (problem.Costs.Uplink[r] * problem.UplinkTarget[r]);
        var users = Enumerable.Range(0, problem.UplinkUsers).ToArray();
        var tolerated = Plain.Diagonal(users.Select(j => problem.Receiver == UplinkReceiver.Mrc ? Through(j, j) : users.Length * users.Sum(r => Through(j, r))));
        var near = 0.9 * plain.LeakPaths(Plain.S(centre));
        (MathNet.Numerics.LinearAlgebra.Matrix<Complex> R, MathNet.Numerics.LinearAlgebra.Matrix<Complex> Phi) Model(bool[] selection)
        {
            var (paths, idle) = (plain.LeakPaths(Plain.S(selection)), Plain.S(selection.Select(on => !on)) * inverse);
            var tangent = (paths.ConjugateTranspose() * idle * near) + (near.ConjugateTranspose() * idle * (paths - near));
            return (paths.ConjugateTranspose() * Plain.S(selection) * inverse * plain.Beams(relaxed.Multipliers), (paths.ConjugateTranspose() * inverse * paths) - tangent + tolerated);
        }

        var z = Model(centre).Phi.Inverse() * Model(centre).R * random.NextDouble();
        var bounds = Enumerable.Range(0, 1 << n).Select(bits => Selection(n, bits)).Where(s => s.Count(on => on) >= network.Needs.FewestActive).ToDictionary(Text, s =>
        {
            var (r, phi) = Model(s);
            var leak = (z.ConjugateTranspose() * ((2 * r) - (phi * z))).Trace().Real;
            return cut.Power.Least(Text(s)) + Math.Max(0, leak);
        });

        // A goal among the higher bounds leaves room for pairs of flips that only together lower the leaks.
        var middle = bounds.Values.Order().Skip(random.Next(1 + (bounds.Count / 2))).FirstOrDefault();
        var goal = Math.Max(middle, cut.Power.Least(whole) + cut.Power.Slope.Max(Math.Abs)) + 1e-5;
        var met = new List<string>();
        Enumeration.Visit(cut, whole, goal, new FixedAdviser(z.ToColumnMajorArray()), selection => met.Add(Text(selection)));
        Assert.All(bounds.Where(entry => entry.Value < goal), entry => Assert.Single(met, entry.Key));
        Assert.All(met, selection => AssertAtMost(bounds[selection], goal, 1e-9));
        return [bounds.Any(entry => entry.Value >= goal && cut.Power.Least(entry.Key) < goal) ? $"{problem.Receiver}" : "none closed"];
    }, "Mrc", "Zf");

    /// <summary>A move of t counts only for the power and the cap, so the users must not disturb the downlink.</summary>
    [Fact]
    public void ARefittedCutIsTheCutOfTheRefittedHints() => Trials.Run(output, 200, RandomScenarios.Instances(4, 7, Kind.Plain, Kind.HighTargets, Kind.TightUplinkCaps), instance =>
    {
        var (built, n, random, isMoved) = (instance.Build(), instance.Antennas, new Random(instance.Seed), (instance.Seed & 1) == 0);
        var scenario = isMoved ? built with { CrossChannel = built.CrossChannel.Map(row => row.Map(_ => Complex.Zero)) } : built;
        var (problem, network, whole) = (new ScaledProblem(scenario), new Network(scenario), new string('-', n));
        var hints = HintsOf(problem, Search.RootRelaxation.Of(problem).Proven.Cut);
        var cut = CutOf(network, hints, whole);
        var terms = new LeakTerms(cut, ([], []), [.. Enumerable.Range(0, n)], new bool[n], n, []);
        var choice = new LeakChoice(terms) { IsScaled = true };
        for (var k = 0; k < choice.Scales.Length; k++)
            choice.Scales[k] = 0.9 + (0.4 * random.NextDouble());
        for (var j = 0; j < choice.Lambda.Length; j++)
            (choice.Lambda[j], choice.Moves[j]) = (random.NextDouble() * hints.Uplink[j].Power / network.Strengths[j].Max(a => a.Re), isMoved ? new Complex(random.NextDouble(), random.NextDouble()) : 0);
        var weights = new Complex[terms.Length];
        if (double.IsNaN(LeakWeights.Fill(terms, choice, weights)))
            return ["no such ν"];

        double Entry(int k, int i) => Plain.Squared(cut.Z[k][i].Middle) * choice.Scales[i] * (i == k ? network.Targets[k].Re : -1);
        var other = CutOf(network, hints with
        {
            Z = [.. hints.Z.Select((row, k) => row.Select((z, i) => i == k ? Math.Sqrt(row.Select((_, t) => Entry(k, t)).Sum()) : z * Math.Sqrt(choice.Scales[i])).ToArray())],
            Uplink = choice.Lambda.Length == 0 ? hints.Uplink
                : [.. hints.Uplink.Select((user, j) => user with { Lambda = choice.Lambda[j], Rivals = [user.Rivals[0] with { Ratio = user.Rivals[0].Ratio + choice.Moves[j] }] })],
        }, whole).Power;
        var size = Math.Abs(other.Constant) + other.Slope.Sum(Math.Abs);
        Plain.AssertNear(other.Constant, cut.Power.Constant + LeakTerms.Weigh(weights, terms.Constant), size);
        for (var l = 0; l < n; l++)
            Plain.AssertNear(other.Slope[l], cut.Power.Slope[l] + LeakTerms.Weigh(weights, terms.Singles.Slice(l * terms.Length, terms.Length)), size);

        foreach (var negative in new[] { choice.Scales, choice.Lambda }.Where(values => values.Length > 0))
        {
            (var before, negative[0]) = (negative[0], -1e-9);
            Assert.Equal(double.NaN, LeakWeights.Fill(terms, choice, weights));
            negative[0] = before;
        }

        return [choice.Lambda.Length > 0 && isMoved ? "moved" : "scaled"];
    }, "moved", "scaled");

    private abstract class OtherAdviser : Adviser, ILeakAdviser
    {
        public override (int[] Users, int[] Beams) LeakParts(Network network, RegionBound bound) =>
            ([.. Enumerable.Range(0, network.Uplink.Length)], [.. Enumerable.Range(0, network.Downlink.Length)]);

        public override ILeakAdviser ForLeaks(LeakTerms terms) => this;

        public double[] Keys(double[] costs, double slack) => [.. costs.Select(cost => -cost)];

        public abstract void Choose(ReadOnlySpan<Complex> values, double slack, double wholeSlack, LeakChoice choice);

        public void Sharpen(LeakChoice choice)
        {
        }
    }

    private sealed class FixedAdviser(Complex[] z) : OtherAdviser
    {
        public override void Choose(ReadOnlySpan<Complex> values, double slack, double wholeSlack, LeakChoice choice) => z.CopyTo(choice.Z, 0);
    }

    /// <summary>The usual advice, with every number moved, and now and then out of all range.</summary>
    private sealed class WildAdviser(Random random) : OtherAdviser
    {
        private ILeakAdviser? usual;

        public override ILeakAdviser ForLeaks(LeakTerms terms)
        {
            usual = Instance.ForLeaks(terms);
            return this;
        }

        public override void Choose(ReadOnlySpan<Complex> values, double slack, double wholeSlack, LeakChoice choice)
        {
            usual!.Choose(values, slack, wholeSlack, choice);
            double Factor() => random.Next(60) switch { 0 => 1e200, 1 => -1, _ => 2 * random.NextDouble() };
            foreach (var numbers in new[] { choice.Z, choice.Moves })
                System.Array.ConvertAll(numbers, z => z * Factor()).CopyTo(numbers, 0);
            foreach (var reals in new[] { choice.Scales, choice.Lambda })
                System.Array.ConvertAll(reals, x => x * Factor()).CopyTo(reals, 0);
        }
    }
}
