using FdDas.Problem;
using FdDas.Search;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>The verifier where only rounding, overflow or a sign stands between a true and a false bound.</summary>
public sealed class RoundingTests
{
    private static readonly Scenario Scenario = new Instance(Kind.Plain, 6, 2).Build();
    private static readonly int[] All = [0, 1, 2, 3, 4, 5];

    /// <summary>A flip takes an enormous entry out of r and Φ again, and leaves only its rounding.</summary>
    [Fact]
    public void TheResidueOfAnEnormousLeakClosesNothing() => Assert.All(Enumerable.Range(0, 400), seed =>
    {
        var (row, column, size) = (seed % 6, seed / 6 % 6, Math.Pow(10, 2 + (seed % 11)));
        var leak = Scenario.SelfInterference.SetItem(row, Scenario.SelfInterference[row].SetItem(column, size * Math.PI));
        var problem = new ScaledProblem(Scenario.With(selfInterference: leak).ThrowIfFail());
        var leaves = BruteForce.All(problem).Where(leaf => leaf.Value.HasPolicy).OrderBy(leaf => leaf.Value.Power).Take(20).ToArray();
        var met = new List<bool[]>();
        Enumeration.Visit(RootCut(problem.Scenario), "------", leaves[^1].Value.Power * (1 + 1e-7), Adviser.Instance, selection => met.Add([.. selection]));
        Assert.All(leaves, leaf => Assert.Contains(met, selection => selection.SequenceEqual(leaf.Selection)));
    });

    /// <summary>With every antenna switched off again, r is exactly zero; what is left of it is rounding.</summary>
    [Fact]
    public void TheLossCoversWhatRoundingLeavesInTheLeakTerms()
    {
        var leak = Scenario.SelfInterference.Map(row => row.Map(entry => entry * 1e9));
        var cut = RootCut(Scenario.With(selfInterference: leak).ThrowIfFail());
        var terms = new LeakTerms(cut, ([0], [0]), All, [.. All.Select(_ => true)], 6, new Complex[1000]);
        Complex[] values = [.. terms.Constant];
        foreach (var f in All)
        {
            LeakTerms.Add(values, 1, terms.Singles.Slice(f * terms.Length, terms.Length));
            foreach (var g in All[..f])
                LeakTerms.Add(values, 1, terms.Pair(f, g));
        }

        var (choice, weights) = (new LeakChoice(terms), new Complex[terms.Length]);
        var residue = values[terms.Leak(0, 0)];
        choice.Z[0] = residue / residue.Magnitude * terms.BeamNorms[0] / terms.PathNorms[0];
        var loss = LeakWeights.Fill(terms, choice, weights);
        Assert.InRange(2 * choice.Z[0].Magnitude * residue.Magnitude, 1e-10 * loss, loss);

        // Unchecked, this z would make the weighted sum +∞.
        choice.Z[0] = 1e200;
        Assert.Equal(double.NaN, LeakWeights.Fill(terms, choice, weights));
    }

    [Fact]
    public void LeakTermsThatCouldOverflowAreNotUsed()
    {
        bool IsInRange(Scenario scenario) => new LeakTerms(RootCut(scenario), ([0], [0]), All, new bool[6], 0, []).IsInRange;
        var strong = Scenario.Uplink with { Users = Scenario.Uplink.Users.Map(user => user with { Channel = user.Channel.Map(u => u * 1e30) }) };
        Assert.True(IsInRange(Scenario));
        Assert.False(IsInRange(Scenario.With(uplink: strong).ThrowIfFail()));
        Assert.Throws<ProofFailure>(() => new LeakTerms(RootCut(Scenario), ([0, 0], [0]), All, new bool[6], 0, []));
    }

    /// <summary>Two users whose channels differ by 10⁻⁵: the inverse of their Gram matrix has lost ten digits.</summary>
    [Fact]
    public void TheReceiversOfZeroForcingAreEnclosedOrRefused()
    {
        var scenario = new Instance(Kind.ManyUplinkUsers, 6, 2).Build().OnlyUsers([0], [0, 1]);
        Links? LinksAt(double difference, IAdviser? adviser = null)
        {
            var user = scenario.Uplink.Users[0];
            var twin = user with { Channel = user.Channel.Select((u, l) => u + (difference * scenario.Uplink.Users[1].Channel[l])).ToArr() };
            var uplink = scenario.Uplink with { Users = Array(user, twin), Receiver = UplinkReceiver.Zf };
            return Receivers.Own(new(scenario.With(uplink: uplink).ThrowIfFail()), All, adviser ?? Adviser.Instance);
        }

        // What the twin has of its own is in proportion to the difference. A poor inverse must not change that.
        var exact = 1e-10 * LinksAt(1)!.Gains[1].Re;
        foreach (var gain in new[] { LinksAt(1e-5)!.Gains[1], 1e-10 * LinksAt(1, new RoughAdviser())!.Gains[1] })
        {
            Assert.InRange(exact, gain.Low, gain.High);
            Assert.InRange(gain.Radius, 0, 0.5 * exact);
        }

        Assert.Null(LinksAt(0));
    }

    [Fact]
    public void ANegativeMultiplierOfOneSelectionIsRefused()
    {
        var network = new Network(Scenario);
        var links = Receivers.Own(network, All, Adviser.Instance)!;
        var hints = new SelectionAdviser(new(new double[6], []), []).Multipliers(network, links, 0).First();
        double[] negative = [.. network.Uplink.Select(_ => -1e-3)];
        Assert.Throws<ProofFailure>(() => Verifier.Trusted.OneSelection.Bound(network, links, hints with { Lambda = negative }));
        Assert.Throws<ProofFailure>(() => Verifier.Trusted.OneSelection.Bound(network, links, hints with { Y = [.. hints.Y.Select(_ => -1.0)] }));
        Assert.Throws<ProofFailure>(() => Verifier.Trusted.OneSelection.UplinkFails(network, links, negative));
    }

    private static Cut RootCut(Scenario scenario)
    {
        var problem = new ScaledProblem(scenario);
        return CutOf(new(scenario), HintsOf(problem, RootRelaxation.Of(problem).Proven.Cut), "------");
    }

    private sealed class RoughAdviser : Adviser
    {
        public override Complex[][] InverseGram(Ball[][] vectors) => [.. base.InverseGram(vectors).Select(row => row.Select(entry => 1.01 * entry).ToArray())];
    }
}
