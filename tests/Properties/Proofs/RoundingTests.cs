using FdDas.Problem;
using FdDas.Search;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Proofs;

/// <summary>The verifier where only rounding, overflow or a sign stands between a true and a false bound.</summary>
public sealed class RoundingTests
{
    private static readonly Scenario Scenario = new Instance(Kind.Plain, 6, 2).Build();

    /// <summary>A flip takes an enormous entry out of r and G again, and leaves only its rounding.</summary>
    [Fact]
    public void TheResidueOfAnEnormousLeakClosesNothing() => Assert.All(Enumerable.Range(0, 400), seed =>
    {
        var (row, column, size) = (seed % 6, seed / 6 % 6, Math.Pow(10, 2 + (seed % 11)));
        var leak = Scenario.SelfInterference.SetItem(row, Scenario.SelfInterference[row].SetItem(column, size * Math.PI));
        var problem = new ScaledProblem(Scenario.With(selfInterference: leak).ThrowIfFail());
        var network = new Network(problem.Scenario);
        var cut = new Cut(network, RuleProperties.HintsOf(problem, RootRelaxation.Of(problem).Proven.Cut), "------");
        var leaves = All(problem).Where(leaf => leaf.Value.HasPolicy).OrderBy(leaf => leaf.Value.Power).Take(20).ToArray();
        var met = new List<bool[]>();
        Enumeration.Visit(network, cut, "------", leaves[^1].Value.Power * (1 + 1e-7), LeakAdvice.Best, selection => met.Add([.. selection]));
        Assert.All(leaves, leaf => Assert.Contains(met, selection => selection.SequenceEqual(leaf.Selection)));
    });

    [Fact]
    public void ARoundedLeakTermIsChargedAndAnOverflowingOneIsNotUsed()
    {
        LeakTerms Terms(Scenario scenario)
        {
            var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
            var hints = RuleProperties.HintsOf(problem, RootRelaxation.Of(problem).Proven.Cut);
            return new(network, new(network, hints, "------"), "------", [0, 1, 2], (_, _) => true);
        }

        Assert.InRange(Terms(Scenario).Loss, 1e-16, 1e-6);
        var strong = Scenario.Uplink with { Users = Scenario.Uplink.Users.Map(user => user with { Channel = user.Channel.Map(u => u * 1e30) }) };
        Assert.Equal(double.NaN, Terms(Scenario.With(uplink: strong).ThrowIfFail()).Loss);

        // Unchecked, this z would make the weighted sum +∞.
        var bound = new LeakBound(Terms(Scenario), (leaks, _, z) =>
        {
            z.Clear();
            z[0] = leaks[0] * (1e60 / leaks[0].Magnitude);
        });
        Assert.Equal(0, bound.FlipsAbove(-1e-3, [], []));
    }

    [Fact]
    public void ANegativeMultiplierOfOneSelectionIsRefused()
    {
        var network = new Network(Scenario);
        var links = new Links(network, [0, 1, 2, 3, 4, 5]);
        var hints = new SelectionAdviser(new(new double[6], []), new Dictionary<string, Help>()).Multipliers(network, links, 0).First();
        double[] negative = [.. network.Uplink.Select(_ => -1e-3)];
        Assert.Throws<ProofFailure>(() => SelectionRules.Bound(network, links, hints with { Lambda = negative }));
        Assert.Throws<ProofFailure>(() => SelectionRules.UplinkFails(network, links, negative));
    }
}
