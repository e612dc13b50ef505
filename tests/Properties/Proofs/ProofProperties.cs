using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>Honest proofs verify, and nothing makes the verifier state a bound above the optimum.</summary>
public sealed class ProofProperties(ITestOutputHelper output)
{
    [Fact]
    public void AnHonestProofVerifies() => Trials.Run(output, 500, RandomScenarios.WithCrowdedUplinks(1, 9), instance =>
    {
        var scenario = instance.Build();
        var (solution, proof) = Deep(scenario, instance.Seed % 4 == 0 ? 3 : long.MaxValue, instance.Seed % 3 == 0 ? 512 : 16);
        var verification = Verify(scenario, proof);
        if (instance.Kind == Kind.NoCaps && solution.LowerBound.Value > 1e8 && !verification.Verified)
            return ["no caps, no policy"];
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        AssertClose(solution.LowerBound.Value, verification.LowerBound.Single().Value, 1e-4);
        Assert.Equal(solution.Policy.IsSome, verification.UpperBound.IsSome);
        Assert.True(solution.Status != SolveStatus.Optimal || verification.Gap.Single() is >= 0 and <= 1e-4);
        return [$"{instance.Kind}", $"{solution.Status}", $"{solution.StopReason}", .. ReadProof.Of(scenario, proof).Steps.Select(step => step.GetType().Name)];
    }, [.. Enum.GetNames<Kind>(), "Optimal", "Feasible", "Infeasible", "NodeLimit", "Close", "Split", "Enumerate"]);

    [Fact]
    public void AProofWithABudgetSitesOrCapsVerifiesAndFailsWithoutThem() => Trials.Run(output, 400, RandomScenarios.Extended(3, 9, Extras.Provable), instance =>
    {
        var (scenario, freed) = (instance.Build(), (instance with { Extras = 0 }).Build());
        var (solution, proof) = Deep(scenario);
        if (instance.Kind == Kind.NoCaps && solution.LowerBound.Value > 1e8)
            return [];
        var verification = Verify(scenario, proof);
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        AssertClose(Optimum(scenario), verification.LowerBound.Single().Value, 2e-4);
        var isFalseThere = Optimum(freed) < solution.LowerBound.Value * (1 - 2e-4);
        Assert.False(isFalseThere && Verify(freed, proof).Verified);
        return [isFalseThere ? $"{instance.Extras}: {solution.Status}" : "not binding"];
    }, "Budget: Optimal", "Budget: Infeasible", "Sites: Optimal", "Budget, Sites: Optimal", "SiteCaps: Optimal", "TotalCap: Optimal", "Provable: Optimal");

    /// <summary>The verifier shares nothing with brute force either, so each is the other's witness here.</summary>
    [Fact]
    public void OnChannelsOfAnyRangeAVerifiedBoundIsTrue() => Trials.Run(output, 400, RandomScenarios.Instances(3, 7), instance =>
    {
        var scenario = (instance with { IsWide = true }).Build();
        var (solution, proof) = Deep(scenario);
        var verification = Verify(scenario, proof);
        verification.LowerBound.IfSome(bound => AssertAtMost(bound.Value, Optimum(scenario)));
        verification.UpperBound.IfSome(bound => AssertAtMost(solution.LowerBound.Value, bound.Value));
        return [$"{solution.Status} {(verification.Verified ? "verified" : "refused")}"];
    }, "Optimal verified", "Infeasible verified");

    [Fact]
    public void NoMutationProvesAFalseClaim() => Trials.Run(output, 200, RandomScenarios.OfAnyRange(3, 8, Extras.Provable), instance =>
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        var optimum = Optimum(scenario);
        if (!(optimum is > 0 and < double.MaxValue))
            return [];
        var proof = ReadProof.Of(scenario, Deep(scenario).Proof);
        return Enumerable.Range(0, 6).Select(round =>
        {
            var forged = proof with { Claim = random.Next(8) == 0 ? double.PositiveInfinity : optimum * (1 + 1e-6) };
            var steps = forged.Steps.Where(_ => round != 1 || random.Next(4) > 0).Select(step => round > 1 ? Mutated(step, random) : step);
            var refusal = (forged with { Steps = [.. steps], Root = round == 5 ? Mutated(forged.Root, random) : forged.Root }).Refusal(scenario);
            Assert.NotNull(refusal);
            return Reasons.FirstOrDefault(refusal.Contains, "other");
        }).ToArray();
    }, Reasons);

    [Fact]
    public void NoChangedByteProvesAFalseClaim() => Trials.Run(output, 60, RandomScenarios.Instances(3, 7, Kind.Plain, Kind.ManyUplinkUsers), instance =>
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        var (optimum, body) = (Optimum(scenario), Body(Deep(scenario).Proof));
        return Enumerable.Range(0, 20).Select(round =>
        {
            var changed = body.Select(value => random.Next(body.Length) < 2 ? (byte)random.Next(256) : value).ToArray();
            var verification = Verify(scenario, Packed(optimum * (round % 2 == 0 ? 1 + 1e-6 : 1 - 1e-3), changed));
            verification.LowerBound.IfSome(bound => AssertAtMost(bound.Value, optimum));
            verification.UpperBound.IfSome(bound => AssertAtMost(optimum, bound.Value));
            return verification.Verified ? "still holds" : "refused";
        }).ToArray();
    }, "still holds", "refused");

    [Fact]
    public void AProofFailsWhereBetterIdleAntennasMakeItsClaimFalse() => Trials.Run(output, 120, RandomScenarios.Instances(5, 8), instance =>
    {
        var scenario = instance.Build();
        var (solution, proof) = Deep(scenario);
        if (solution.Policy.Case is not Policy policy)
            return [];
        Arr<Complex> Better(Arr<Complex> channel) => channel.Select((x, l) => policy.Active.Contains(l) ? x : x * (1.01 + (instance.Seed % 3 * 0.1))).ToArr();
        var better = scenario.With(
            downlink: scenario.Downlink with { Users = scenario.Downlink.Users.Map(user => user with { Channel = Better(user.Channel) }) },
            uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { Channel = Better(user.Channel) }) }).ThrowIfFail();
        var (optimum, verification) = (Optimum(better), Verify(better, proof));
        verification.LowerBound.IfSome(bound => AssertAtMost(bound.Value, optimum));
        return [verification.Verified ? "still true" : optimum < solution.LowerBound.Value ? "false, refused" : "true, refused"];
    }, "still true", "false, refused");

    private static string[] Reasons => ["is not open", "left open", "does not reach", "does not justify", "is not shown to reach", "negative"];

    internal static CutHints Mutated(CutHints cut, Random random)
    {
        var width = Math.Pow(10, -3 * random.NextDouble());
        double Real(double x) => random.Next(400) switch
        {
            0 => -x,
            1 => new[] { 1e300, double.NaN, double.PositiveInfinity, 1e-320 }[random.Next(4)],
            2 or 3 or 4 => 10 * random.NextDouble(),
            _ => x * Math.Exp(width * (random.NextDouble() - 0.5)),
        };
        Complex Number(Complex z) => new(Real(z.Real), Real(z.Imaginary));
        return new(
            new([.. cut.Caps.Rho.Select(Real)], [.. cut.Caps.Shared.Select(Real)]),
            [.. cut.Z.Select(row => row.Select(Number).ToArray())],
            [.. cut.Uplink.Select(user => new UplinkHint(
                Real(user.Power), Real(user.Lambda), [.. user.Rivals.Select(rival => new RivalHint(rival.User, Real(rival.Share), Number(rival.Ratio)))]))],
            Real(cut.Count),
            [.. cut.Weights.Select(Real)],
            [.. cut.Pairs.Select(row => row.Select(pair => new PairHint(Number(pair.Ratio), Real(pair.Balance))).ToArray())]);
    }

    private static Step Mutated(Step step, Random random) => (step, random.Next(6)) switch
    {
        (_, 0) => new Step.Close(step.Region, step.Cut),
        (Step.Split split, 1) => split with { Narrowed = string.Concat(split.Narrowed.Select(c => random.Next(8) == 0 ? "01-"[random.Next(3)] : c)) },
        ({ Cut: { } cut }, 2 or 3) => step with { Cut = Mutated(cut, random) },
        _ => step,
    };
}
