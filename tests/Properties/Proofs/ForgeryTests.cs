using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Search;
using FdDas.Verifier.Trusted;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>One forgery for each check that no formula makes.</summary>
public sealed class ForgeryTests
{
    private static readonly Scenario Scenario = ReferenceCase("small/four-plus-two");
    private static readonly byte[] Bytes = Deep(Scenario).Proof;
    private static readonly ReadProof Proof = ReadProof.Of(Scenario, Bytes);
    private static readonly Step.Split First = (Step.Split)Proof.Steps[0];

    [Fact]
    public void ADroppedStepIsNoticedUnlessItsRegionWasClosedAlready()
    {
        var refusals = Proof.Steps.Select(dropped => (Proof with { Steps = [.. Proof.Steps.Where(step => !ReferenceEquals(step, dropped))] }).Refusal(Scenario)).ToArray();
        Assert.Contains("is not open", refusals[0]);
        Assert.Contains(refusals, refusal => refusal?.Contains("left open") == true);
        Assert.Contains("left open", (Proof with { Steps = [] }).Refusal(Scenario));
    }

    [Fact]
    public void EachStepMustKeepTheCover()
    {
        string? Refusal(params Step[] steps) => (Proof with { Steps = steps }).Refusal(Scenario);
        var half = (Step.Split)Proof.Steps.Skip(1).First(step => step is Step.Split);
        var decided = half.Region.IndexOfAny(['0', '1']);
        Assert.Null(Refusal(Proof.Steps));
        Assert.Contains("does not reach", Refusal(new Step.Close(First.Region, First.Bound)));
        Assert.Contains("does not reach", Refusal(new Step.Close(First.Region, null)));
        Assert.Contains("does not justify", Refusal(First with { Narrowed = "000000---", Antenna = 8 }));
        Assert.Contains("not free to be split", Refusal(First with { Antenna = 9 }));
        Assert.Contains("not free to be split", Refusal(First, half with { Antenna = decided }));
        Assert.Contains("not free to be decided", Refusal(First, half with { Narrowed = First.Region }));
        Assert.Contains("is not open", Refusal(First, First));
        Assert.Contains("negative", (Proof with { Claim = double.NaN }).Refusal(Scenario));
    }

    [Fact]
    public void AHintOutsideItsRangeIsRefusedOrTamed()
    {
        var (network, root, user) = (new Network(Scenario), Proof.Root, Proof.Root.Uplink[0]);
        CutHints With(UplinkHint changed) => root with { Uplink = [changed, root.Uplink[1]] };
        CutHints Joint(double weight, double balance) => root with { Weights = [weight, 1], Pairs = [[], [new(0.1, balance)]] };
        CutHints[] refused =
        [
            root with { Caps = new([.. root.Caps.Rho.Select(_ => -0.1)], []) }, root with { Z = [.. root.Z.Select(row => row.Select(z => -z).ToArray())] },
            With(user with { Power = -1 }), With(user with { Lambda = -1 }), Joint(-1, 1), Joint(1, -1),
            With(user with { Rivals = [new(0, 1, 1)] }), With(user with { Rivals = [new(2, 1, 1)] }), With(user with { Rivals = [new(1, -1, 1)] }),
            With(user with { Rivals = [new(1, 0.7, 1), new(1, 0.7, 1)] }), root with { AwakeSites = -1 },
        ];
        Assert.All(refused, hints => Assert.Throws<ProofFailure>(() => CutOf(network, hints, First.Region)));
        Assert.True(double.IsNaN(CutOf(network, Joint(1, 0), First.Region).Power.Constant));
        Assert.True(double.IsNaN(CutOf(network, root with { Count = double.NaN }, First.Region).Power.Constant));
        var inflated = CutOf(network, With(user with { Rivals = [user.Rivals[0] with { Share = 50 }] }), First.Region);
        AssertClose(CutOf(network, root, First.Region).Power.Least(First.Region), inflated.Power.Least(First.Region), 1e-9);
    }

    [Fact]
    public void APolicyGetsNoTolerance()
    {
        var policy = Proof.Policy!;
        void Refused(string constraint, PolicyClaim forged, Scenario? other = null) =>
            Assert.Contains(constraint, Assert.Throws<ProofFailure>(() => PowerOf(new(other ?? Scenario), forged)).Message);
        AssertClose(Optimum(Scenario), PowerOf(new(Scenario), policy));
        Refused("C1 of downlink user 0", policy with { Beams = [[.. policy.Beams[0].Select(w => w * (1 - 2e-7))], .. policy.Beams[1..]] });
        Refused("C2 of uplink user 0", policy with { Powers = [policy.Powers[0] * (1 - 3e-7), policy.Powers[1]] });
        Refused("C3", policy with { Beams = [[.. policy.Beams[0].Select(w => w == 0 ? 1e-300 : w)], .. policy.Beams[1..]] });
        Refused("C4", policy with { Powers = [-1e-300, policy.Powers[1]] });
        Assert.Contains("the selection that the proof is about", Refusal(() => _ = new PolicyRule(new(Scenario), "111111111", policy, Verifier.Hints.Adviser.Instance)));
        Refused("C5", policy with { Selection = policy.Selection.Replace('0', '-') });

        var tighter = Scenario.Antennas with { MaxActive = policy.Selection.Count('1') - 1 };
        Refused("budget", policy, Scenario.With(antennas: tighter).ThrowIfFail());

        var largest = policy.Selection.Select((_, l) => policy.Beams.Sum(beam => Math.Pow(beam[l].Magnitude, 2))).Max();
        var caps = Scenario.Antennas.MaxPower.Map(_ => new Watts(largest * (1 - 1e-15)));
        Refused("C3", policy, Scenario.With(antennas: Scenario.Antennas with { MaxPower = caps }).ThrowIfFail());
        var users = Scenario.Uplink.Users.Map(user => user with { MaxPower = new(Math.BitDecrement(policy.Powers.Max())) });
        Refused("C4", policy, Scenario.With(uplink: Scenario.Uplink with { Users = users }).ThrowIfFail());
    }

    [Fact]
    public void TheCeilingAndTheFewestAntennasAreTheSolvers() => Assert.All(Enum.GetValues<Kind>(), kind =>
    {
        var scenario = new Instance(kind, 6, 1).Build();
        var unlimited = scenario.With(uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { MaxPower = Watts.Unlimited }) });
        foreach (var problem in new ScaledProblem[] { new(scenario), new(unlimited.ThrowIfFail()) })
        {
            AssertClose(problem.Ceiling, new Network(problem.Scenario).Needs.Goal(double.PositiveInfinity), 2e-9);
            Assert.Equal(problem.SideConstraints.Rows[0].Constant, new Network(problem.Scenario).Needs.FewestActive);
        }
    });

    [Fact]
    public void ATruncatedOrPaddedFileIsRefused()
    {
        var body = Body(Bytes);
        Assert.True(Verify(Scenario, Packed(Proof.Claim, body)).Verified);
        Assert.All(Enumerable.Range(0, Bytes.Length).Where(length => length < 40 || length % 97 == 0 || length > Bytes.Length - 12), length =>
            Assert.Matches("damaged|not a proof", Verify(Scenario, Bytes[..length]).Failure.Single()));
        Assert.All(Enumerable.Range(1, 20), part => Assert.Contains("ends too early", Verify(Scenario, Packed(Proof.Claim, body[..^(part * body.Length / 21)])).Failure.Single()));
        Assert.Contains("goes on after", Verify(Scenario, Packed(Proof.Claim, [.. body, .. new byte[1 << 24]])).Failure.Single());
        Assert.Contains("damaged", Verify(Scenario, [.. Bytes[..^6], (byte)~Bytes[^6], .. Bytes[^5..]]).Failure.Single());
        Assert.Contains("later format", Verify(Scenario, [.. "fddas-proof/4"u8, .. Bytes[13..]]).Failure.Single());
        Assert.Contains("is for 9 antennas", Verify(ReferenceCase("paper/dl10-0"), Bytes).Failure.Single());
    }

    [Fact]
    public void AnEnumerationOfEverythingIsRefusedAtItsLimit()
    {
        var scenario = new Instance(Kind.NoUplink, 60, 1).Build();
        var problem = new ScaledProblem(scenario);
        var root = RootRelaxation.Of(problem);
        var trivial = HintsOf(problem, RelaxationCut.OfCircuits(problem, Region.Whole(60), root.State.Prices));
        var adviser = new Verifier.Hints.SelectionAdviser(new(new double[60], []), []);
        var proof = new ReadProof(0, trivial, [new Step.Enumerate(new('-', 60), trivial, [], adviser)], null) { Region = new('-', 60), Groups = new int[60] };
        var cheap = scenario.With(antennas: scenario.Antennas with { IdlePower = scenario.Antennas.ActivePower }).ThrowIfFail();
        Assert.Contains("more than", (proof with { Claim = RootRelaxation.Of(new(cheap)).Bound }).Refusal(cheap));
    }

    /// <summary>Written by a search whose screen took the rounding residue of an enormous leak for real.</summary>
    [Fact]
    public void TheProofOfAFalseOptimumIsRefused()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Cases", "blocked", "huge-leak-0.false.proof");
        var verification = ProofVerifier.Verify(ReferenceCase("blocked/huge-leak-0"), path).Run().ThrowIfFail();
        Assert.Matches(@"^step \d+: the selection [\d,]+ is not shown to reach", verification.Failure.Single());
        Assert.True(verification.LowerBound.IsNone);
    }

    [Fact]
    public void AStoredProofStillVerifies()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "proof-1.proof");
        var verification = ProofVerifier.Verify(ReferenceCase("small/three-uplink"), path).Run().ThrowIfFail();
        Assert.InRange(verification.LowerBound.Single().Value, 8.5113, 8.5122);
        Assert.InRange(verification.Gap.Single(), 0, 1e-4);
    }

    [Fact]
    public void StoredProofsOfTheThirdVersionStillVerify()
    {
        static Verification Stored(string scenario, string proof) =>
            ProofVerifier.Verify(ReferenceCase(scenario), Path.Combine(AppContext.BaseDirectory, "Cases", "stored", proof)).Run().ThrowIfFail();
        Assert.InRange(Stored("wider/mmse-everything", "proof-3.proof").LowerBound.Single().Value, 9.0247, 9.0248);
        Assert.Equal(Watts.Unlimited, Stored("wider/leak-errors", "proof-3-selection.proof").Selection.Single().LowerBound);
        Assert.InRange(Stored("wider/zf", "proof-3-rate.proof").Maximum.Single().Gap.Single(), 0.04, 0.05);
        Assert.Equal(5, Stored("goals/users-zf", "proof-3-users.proof").Maximum.Single().UpperBound);
    }

    [Fact]
    public void TheVerifierUsesOnlyThePublicModel()
    {
        using var assembly = new System.Reflection.PortableExecutable.PEReader(File.OpenRead(typeof(ProofVerifier).Assembly.Location));
        var metadata = System.Reflection.Metadata.PEReaderExtensions.GetMetadataReader(assembly);
        var ours = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Where(type => metadata.GetString(type.Namespace).StartsWith("FdDas", StringComparison.Ordinal)).Select(type => metadata.GetString(type.Name));
        Assert.Equal(["Antennas", "Decibels", "Downlink", "DownlinkUser", "Goal", "GoalOptions", "InputError", "Scenario", "Uplink", "UplinkReceiver", "UplinkUser", "Watts"], ours.Order(StringComparer.Ordinal));
    }
}
