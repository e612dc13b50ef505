using FdDas.Properties.Goals;
using FdDas.Tests;
using FdDas.Verifier.Format;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>Proofs of a margin, a count of users, a rate and an efficiency.</summary>
public sealed class GoalProofs(ITestOutputHelper output)
{
    [Theory]
    [InlineData(Goal.Sinr)]
    [InlineData(Goal.Users)]
    [InlineData(Goal.Rate)]
    [InlineData(Goal.Efficiency)]
    public void AnHonestProofVerifiesAndNoClaimBelowItsPolicyDoes(Goal goal) => Trials.Run(output, 80, RandomScenarios.Extended(2, 5, Extras.Any, GoalChecks.Capped), instance =>
    {
        var (scenario, random) = ((instance.Seed % 3 == 0 ? instance with { Extras = 0 } : instance).Build(), new Random(instance.Seed));
        var isOfRates = goal is Goal.Rate or Goal.Efficiency;
        var options = new GoalOptions(goal)
        {
            Threads = 1,
            NodeLimit = 150,
            KeepsTargets = !isOfRates || random.Next(3) == 0,
            Active = random.Next(3) == 0 ? FixedSelectionProperties.SomeSelection(instance) : None,
            TotalPower = random.Next(3) == 0 ? new Watts(instance.Antennas * 4 * random.NextDouble()) : None,
            DownlinkWeights = isOfRates && random.Next(2) == 0 ? scenario.Downlink.Users.Map(_ => random.Next(4) / 2.0) : Arr<double>.Empty,
        };
        if (FdDas.Goals.GoalRules.Faults(scenario, options).Any())
            return [];
        var (maximum, proof) = Proved(scenario, options);
        var isSettled = maximum.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
        Assert.True(proof is not null || !isSettled, "a settled answer has no proof");
        if (proof is null)
            return ["unfinished"];
        var verification = Verify(scenario, proof);
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        var verified = verification.Maximum.Single();
        Assert.True(verification.LowerBound.IsNone && verified.UpperBound >= maximum.UpperBound);
        Assert.True(!isSettled || verification.IsWithin(options.GapOrDefault), $"the gap is {verified.Gap}");
        Assert.Equal((options.TotalPower, options.KeepsTargets), (verified.Options.TotalPower, verified.Options.KeepsTargets));
        if (verified.Value.Case is not double value)
            return [$"{maximum.Status}"];

        // The plain formulas agree with the verifier's value, and a claim just below that is false.
        Assert.InRange(PlainValue(scenario, options, proof) - value, -1e-9, 1e-6 * (1 + Math.Abs(value)));
        Assert.False(Verify(scenario, Packed(value - (1e-6 * (1 + Math.Abs(value))), Body(proof))).Verified);

        // So is the claim itself, in a quieter network where some policy passes it.
        var quieter = scenario with
        {
            Antennas = scenario.Antennas with { Noise = 0.5 * scenario.Antennas.Noise },
            SelfInterference = scenario.SelfInterference.Map(row => row.Map(entry => 0.3 * entry)),
            CrossChannel = scenario.CrossChannel.Map(row => row.Map(entry => 0.3 * entry)),
        };
        var isFalseThere = quieter.Maximise(options).Reached() > verified.UpperBound + 1e-5;
        Assert.False(isFalseThere && RefusalOf(quieter, proof, parts => parts) is null);
        return [$"{new Network(scenario).Receiver} {maximum.Status}", isFalseThere ? "false there" : "true there", verified.Options.Active.IsSome ? "one selection" : "chosen"];
    }, "Mrc Optimal", "Zf Optimal", "Mmse Optimal", "Infeasible", "false there", "one selection", "chosen");

    /// <summary>For one user alone the bound is exact, so each of its terms shows.</summary>
    [Fact]
    public void TheGreatestTermIsThatOfWaterFilling() => Assert.All(Enumerable.Range(0, 500), seed =>
    {
        var random = new Random(seed);
        var (weight, cost, low) = (random.Next(5) * random.NextDouble(), Math.Pow(10, -4 * random.NextDouble()), random.Next(2) * 30 * random.NextDouble());
        var high = random.Next(3) == 0 ? double.PositiveInfinity : low + (100 * random.NextDouble());
        var x = Math.Clamp((weight / cost) - 1, low, high);
        Assert.InRange(RateBoxes.Greatest(weight, cost, low, high).High - ((weight * Math.Log(1 + x)) - (cost * x)), -1e-15, 1e-8);
        Assert.True(RateBoxes.Greatest(new(weight + 1, 0, 0.5), cost, low, low + 50).High >= ((weight + 1.5) * Math.Log(1 + low + 50)) - (cost * (low + 50)));
    });

    [Fact]
    public void EachPartMustBeThereAndBelongToItsGoal()
    {
        var scenario = ReferenceCase("small/three-uplink");
        var budgeted = scenario.With(antennas: scenario.Antennas with { MaxActive = 1 }).ThrowIfFail();
        var users = Proved(budgeted, new(Goal.Users)).Proof!;
        var rate = Proved(budgeted, new(Goal.Rate) { KeepsTargets = false }).Proof!;
        var margin = Proved(scenario, new(Goal.Sinr)).Proof!;
        Assert.Equal((null, null, null), (RefusalOf(budgeted, users, parts => parts), RefusalOf(budgeted, rate, parts => parts), RefusalOf(scenario, margin, parts => parts)));
        Assert.Contains("leave out", RefusalOf(budgeted, users, parts => parts[..^1]));
        Assert.Contains("leave out", RefusalOf(budgeted, rate, parts => [.. parts[1..], parts[1]]));
        Assert.Contains("leave out", RefusalOf(scenario, margin, _ => []));
        Assert.Contains("left open", RefusalOf(budgeted, rate, parts => [(Part.Boxes)parts[0] with { Steps = [.. ((Part.Boxes)parts[0]).Steps.SkipLast(1)] }]));
        Assert.Contains("not shown", RefusalOf(budgeted, rate, parts => [(Part.Boxes)parts[0] with { Steps = [new BoxStep.Drop()] }]));
        Assert.Contains("does not belong", RefusalOf(budgeted, rate, parts => parts, statement => statement with { Goal = Goal.Users, Weights = [] }));
        Assert.Contains("does not belong", RefusalOf(budgeted, users, parts => [(Part.Refutation)parts[0] with { Region = "100000000" }]));
        Assert.Contains("other users", RefusalOf(budgeted, users, parts => parts, statement => statement with { Goal = Goal.Sinr }));
        Assert.Contains("other users", RefusalOf(scenario, margin, parts => parts, statement => statement with { Goal = Goal.Rate, KeepsTargets = false }));
        Assert.Contains("changes the costs", RefusalOf(scenario, margin, parts => parts, statement => statement with { Limit = 1e6 }));
        Assert.Contains("out of range", RefusalOf(budgeted, rate, parts => parts, statement => statement with { Weights = [.. statement.Weights.Select(weight => -weight)] }));
    }

    /// <summary>Each of these would close a box that holds a policy above the claim.</summary>
    [Fact]
    public void ABoxTakesNeitherCornersNorLeastPowersOnTrust()
    {
        var network = new Network(ReferenceCase("small/three-uplink"));
        double[] All(double value) => [.. network.Targets.Select(_ => value)];
        var statement = new Statement(Goal.Rate, 0, new string('1', network.Antennas)) { Limit = 1e3, Weights = All(1) };
        string? Refused(params BoxStep[] steps) => Refusal(() => new RateBoxes(network, statement, statement.Region, Adviser.Instance).Check(steps));
        BoxStep Bound(double low, double high, double power) => new BoxStep.Bound(1, All(low), All(high), new UnpricedAdviser(power));
        Assert.Contains("not shown", Refused(new BoxStep.Split(0, 1e6), Bound(2e6, double.PositiveInfinity, 0), new BoxStep.Drop()));
        Assert.Contains("not shown", Refused(Bound(0, 0, 0), new BoxStep.Drop()));
        Assert.Contains("not shown", Refused(Bound(0, double.PositiveInfinity, 1e12), new BoxStep.Drop()));
    }

    /// <summary>Another uplink user turns ZF's receivers away from a leak, so a conflict without that user does not rule it out.</summary>
    [Fact]
    public void UnderZeroForcingAConflictDoesNotRuleOutMoreUplinkUsers()
    {
        var built = ReferenceCase("wider/zf").OnlyUsers([0], [0, 1]);
        var scenario = built with { Downlink = built.Downlink with { Users = built.Downlink.Users.Map(user => user with { MinSinr = new(140) }) } };
        var proof = Proved(scenario, new(Goal.Users)).Proof!;
        Part[] With(Part[] parts, bool[] users)
        {
            var alone = (Part.Refutation)parts[0];
            CutHints root = alone.Tree.Root with { Uplink = [.. users[1..].Where(isPresent => isPresent).Select(_ => new UplinkHint(0, 0, []))] };
            return [alone with { Users = users, Costs = null, Tree = alone.Tree with { Root = root, Steps = [] } }];
        }

        Assert.Null(RefusalOf(scenario, proof, parts => With(parts, [true, true, true])));
        Assert.Contains("leave out", RefusalOf(scenario, proof, parts => With(parts, [true, true, false])));
        Assert.Null(RefusalOf(scenario with { Uplink = scenario.Uplink with { Receiver = UplinkReceiver.Mrc } }, proof, parts => With(parts, [true, true, false])));
    }

    [Fact]
    public void APolicyMustKeepTheLimitAndTheTargetsThatCount()
    {
        var scenario = ReferenceCase("small/three-uplink");
        using var reader = new ProofReader(new MemoryStream(Proved(scenario, new(Goal.Rate) { KeepsTargets = false, Gap = 0.1 }).Proof!), scenario);
        _ = reader.Parts().Select(Whole).ToArray();
        var policy = reader.Policy()! with { Powers = [0, 1e-9, 0] };
        string? Refused(Statement statement) => Refusal(() => new Maxima(scenario, statement, Adviser.Instance, OneThread).Value(policy));
        Assert.Null(Refused(reader.Statement));
        Assert.Contains("the limit on the total power", Refused(reader.Statement with { Limit = 1 }));
        Assert.Matches("C1|C2", Refused(reader.Statement with { KeepsTargets = true }));
        Assert.Matches("C1|C2", Refused(reader.Statement with { Goal = Goal.Users }));
    }

    [Fact]
    public void ABudgetWithTooManySelectionsIsBoundedWithEveryAntennaOn()
    {
        var scenario = new Instance(Kind.Plain, 14, 3).Build();
        var budgeted = scenario.With(antennas: scenario.Antennas with { MaxActive = 7 }).ThrowIfFail();
        var (maximum, proof) = Proved(budgeted, new(Goal.Efficiency) { KeepsTargets = false, NodeLimit = 200 });
        var verified = Verify(budgeted, proof!).Maximum.Single();
        Assert.True(verified.Options.Active.IsNone);
        AssertClose(maximum.UpperBound, verified.UpperBound, 1e-4);
    }

    private static (Maximum Maximum, byte[]? Proof) Proved(Scenario scenario, GoalOptions options)
    {
        using var folder = new ScratchFolder();
        var (maximum, written) = FdDas.Proofs.GoalProving.Run(scenario, folder["p"], options with { Threads = 1 }, null, default).ThrowIfFail();
        Assert.Equal(written.IsSucc, File.Exists(folder["p"]));
        return (maximum, written.IsSucc ? File.ReadAllBytes(folder["p"]) : null);
    }

    private static double PlainValue(Scenario scenario, GoalOptions options, byte[] proof)
    {
        using var reader = new ProofReader(new MemoryStream(proof), scenario);
        _ = reader.Parts().Select(Whole).ToArray();
        var held = reader.Policy()!;
        var policy = new Policy(Vectors.Allowed(held.Selection), held.Beams.Select(beam => beam.ToArr()).ToArr(), held.Powers.Select(power => new Watts(power)).ToArr());
        return FdDas.Goals.GoalConclusion.Draw(scenario, options, new(policy, double.PositiveInfinity, default), None).ThrowIfFail().Reached();
    }

    private static Part Whole(Part part) => part is Part.Refutation refutation
        ? refutation with { Tree = refutation.Tree with { Steps = [.. refutation.Tree.Steps] } }
        : (Part.Boxes)part with { Steps = [.. ((Part.Boxes)part).Steps] };

    /// <summary>Why the bound is refused, after changes to its parts and its statement; null if it holds.</summary>
    private static string? RefusalOf(Scenario scenario, byte[] proof, Func<Part[], Part[]> change, Func<Statement, Statement>? restate = null)
    {
        using var reader = new ProofReader(new MemoryStream(proof), scenario);
        var parts = change([.. reader.Parts().Select(Whole)]);
        return Refusal(() => new Maxima(scenario, restate?.Invoke(reader.Statement) ?? reader.Statement, Adviser.Instance, OneThread).Check(parts));
    }

    /// <summary>Puts no price on interference or on a cap, and says that every uplink user sends this much.</summary>
    private sealed class UnpricedAdviser(double power) : IBoxAdviser
    {
        public double[] LeastPowers(Links links, double[] leastSinrs) => [.. links.Gains.Select(_ => power)];

        public IEnumerable<DualHints> Multipliers(Network network, Links links, double worth, double[] leastSinrs) =>
        [
            new(new(new double[network.Antennas], []), new double[links.Gains.Length], new double[leastSinrs.Length], [.. network.Downlink.Select(_ => new Complex[leastSinrs.Length])]),
        ];
    }
}
