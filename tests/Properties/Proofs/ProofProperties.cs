using FdDas.Tests;
using FdDas.Verifier.Hints;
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

    /// <summary>Under MMSE brute force gives a policy, so it bounds the optimum from above.</summary>
    [Fact]
    public void AProofUnderAnyReceiverOrErrorsVerifiesAndFailsWhereAnEasierModelMakesItFalse() => Trials.Run(output, 400, RandomScenarios.Extended(2, 7), instance =>
    {
        var scenario = instance.Build();
        var (solution, proof) = Deep(scenario, instance.Seed % 5 == 0 ? 4 : long.MaxValue, instance.Seed % 3 == 0 ? 512 : 8);
        var verification = Verify(scenario, proof);
        if (instance.Kind == Kind.NoCaps && solution.LowerBound.Value > 1e8 && !verification.Verified)
            return ["no caps, no policy"];
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        var claim = verification.LowerBound.Single().Value;
        AssertClose(solution.LowerBound.Value, claim, 1e-4);
        Assert.True(solution.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible) || verification.IsWithin(1e-4));

        var (name, easier) = Easier(scenario, instance.Seed);
        var isFalseThere = Optimum(easier) < claim * (1 - 1e-7);
        Assert.False(isFalseThere && (ReadProof.Of(scenario, proof).Refusal(easier) is null));
        return [$"{instance.Extras & (Extras.Zf | Extras.Mmse)} {((instance.Extras & Extras.Errors) == 0 ? "exact" : "errors")} {solution.Status}", isFalseThere ? name : "still true"];
    }, [.. from receiver in (string[])["None", "Zf", "Mmse"] from errors in (string[])["exact", "errors"] from status in (string[])["Optimal", "Infeasible"] select $"{receiver} {errors} {status}",
        "smaller errors", "better receivers", "less self-interference", "lower targets"]);

    [Fact]
    public void AProofOfOneSelectionIsAboutThatSelectionAlone() => Trials.Run(output, 300, RandomScenarios.Extended(2, 9), instance =>
    {
        var (scenario, active) = (instance.Build(), FixedSelectionProperties.SomeSelection(instance));
        using var folder = new ScratchFolder();
        var options = new SolveOptions { Method = Method.Fixed, Active = active, Threads = 1 };
        if (Solver.Solve(scenario, options).Run().ToOption().Case is not Solution plain)
            return [];
        var solution = Solver.Prove(scenario, folder["p"], options).Run().ThrowIfFail();
        var verification = ProofVerifier.Verify(scenario, folder["p"], threads: 1).Run().ThrowIfFail();
        Assert.Equal((plain.Status, plain.TotalPower), (solution.Status, solution.TotalPower));
        if (instance.Kind == Kind.NoCaps && solution.LowerBound.Value > 1e8)
            return [];
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        Assert.True(verification.LowerBound.IsNone && verification.Gap.IsNone);
        Assert.Equal(active.Order(), verification.Selection.Single().Active);
        Assert.Equal(solution.Status is SolveStatus.Optimal or SolveStatus.Infeasible, verification.IsWithin(1e-4));

        // The same steps, said to be about every selection.
        var read = ReadProof.Of(scenario, File.ReadAllBytes(folder["p"]));
        Assert.Contains("is not open", (read with { Region = new('-', instance.Antennas) }).Refusal(scenario));
        if (read.Policy is { } policy)
        {
            var other = (read.Region[0] == '0' ? '1' : '0') + read.Region[1..];
            Assert.Contains("the selection that the proof is about", Refusal(() => _ = new PolicyRule(new(scenario), other, policy, Adviser.Instance)));
        }

        return [$"{instance.Extras & (Extras.Zf | Extras.Mmse)} {solution.Status}"];
    }, "None Optimal", "Zf Optimal", "Mmse Optimal", "Mmse Feasible", "None Infeasible", "Zf Infeasible", "Mmse Infeasible");

    [Fact]
    public void WhereTheBestAntennasHaveNoRoomTheProofHoldsAPolicyOnOthersOrSaysThatThereIsNone()
    {
        using var folder = new ScratchFolder();
        (Solution Solution, Verification Verification) Proved(Scenario scenario) =>
            (Solver.Prove(scenario, folder["p"]).Run().ThrowIfFail(), ProofVerifier.Verify(scenario, folder["p"]).Run().ThrowIfFail());
        var (binding, tight) = (Proved(ReferenceCase("faults/binding-cap")), Proved(ReferenceCase("faults/tight-cap")));
        Assert.InRange(binding.Verification.UpperBound.Single().Value, binding.Solution.Power(), 1.2 * binding.Solution.Power());
        Assert.Contains("other antennas", binding.Solution.Notes.Single());
        Assert.True(tight.Verification is { Verified: true, UpperBound.IsNone: true });
        Assert.Contains("a single point", tight.Solution.Notes.Single());
    }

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
    public void NoMutationProvesAFalseClaim() => Trials.Run(output, 200, RandomScenarios.OfAnyRange(3, 7), instance =>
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
            var refusal = (forged with { Steps = [.. steps], Root = round == 5 ? new Shaking(random).Of(forged.Root) : forged.Root }).Refusal(scenario);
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

    private static (string Name, Scenario Scenario) Easier(Scenario scenario, int seed)
    {
        Arr<double> Halved(Arr<double> variances) => variances.Map(variance => variance / 2);
        var (downlink, uplink) = (scenario.Downlink, scenario.Uplink);
        return (seed / 15 % 4) switch
        {
            0 => ("smaller errors", scenario with
            {
                Downlink = downlink with { Users = downlink.Users.Map(user => user with { ErrorVariance = Halved(user.ErrorVariance) }) },
                Uplink = uplink with { Users = uplink.Users.Map(user => user with { ErrorVariance = Halved(user.ErrorVariance) }) },
                SelfInterferenceErrorVariance = scenario.SelfInterferenceErrorVariance.Map(Halved),
            }),
            1 => ("better receivers", scenario with { Uplink = uplink with { Receiver = UplinkReceiver.Mmse } }),
            2 => ("less self-interference", scenario with { SelfInterference = scenario.SelfInterference.Map(row => row.Map(entry => 0.7 * entry)) }),
            _ => ("lower targets", Goals.GoalChecks.WithTargets(scenario, (_, target) => new(target.Value - 0.05))),
        };
    }

    private static string[] Reasons => ["is not open", "left open", "does not reach", "does not justify", "is not shown to reach", "negative"];

    private static Step Mutated(Step step, Random random) => (step, random.Next(6)) switch
    {
        (_, 0) => new Step.Close(step.Region, step.Bound) { Sides = step.Sides },
        (Step.Split split, 1) => split with { Narrowed = string.Concat(split.Narrowed.Select(c => random.Next(8) == 0 ? "01-"[random.Next(3)] : c)) },
        ({ Bound: { } bound }, 2 or 3) => step with { Bound = new Shaking(random).Of(bound) },
        _ => step,
    };
}
