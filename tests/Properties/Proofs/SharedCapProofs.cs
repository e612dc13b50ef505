using FdDas.Problem;
using FdDas.Tests;
using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>Proofs under caps on sites and on the whole downlink.</summary>
public sealed class SharedCapProofs(ITestOutputHelper output)
{
    [Fact]
    public void AnHonestProofVerifiesAndFailsWhereLooserCapsMakeItFalse() => Trials.Run(output, 600, RandomScenarios.Extended(2, 9, Extras.Caps), instance =>
    {
        var scenario = instance.Build();
        var (solution, proof) = Deep(scenario, instance.Seed % 4 == 0 ? 3 : long.MaxValue, instance.Seed % 3 == 0 ? 512 : 4);
        var verification = Verify(scenario, proof);
        if (instance.Kind == Kind.NoCaps && solution.LowerBound.Value > 1e8 && !verification.Verified)
            return ["no caps, no policy"];
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        var claim = verification.LowerBound.Single().Value;
        AssertClose(solution.LowerBound.Value, claim, 1e-4);
        AssertAtMost(claim, Optimum(scenario));
        Assert.Equal(solution.Policy.IsSome, verification.UpperBound.IsSome);
        Assert.True(solution.Status != SolveStatus.Optimal || verification.Gap.Single() is >= 0 and <= 1e-4);

        var looser = Scaled(scenario, instance.Seed % 2 == 0 ? 1.05 : 4);
        var isFalseThere = Optimum(looser) < claim * (1 - 1e-7);
        Assert.False(isFalseThere && Verify(looser, proof).Verified);
        var steps = ReadProof.Of(scenario, proof).Steps;
        return isFalseThere ? [$"{solution.Status}", $"{solution.StopReason}", steps.Length > 20 ? "deep" : "shallow"] : ["slack"];
    }, "Optimal", "Infeasible", "NodeLimit", "deep");

    [Fact]
    public void TheCeilingIsTheSolvers() => Trials.Run(output, 200, RandomScenarios.Extended(2, 9, Extras.Provable), instance =>
    {
        var scenario = instance.Build();
        AssertClose(new ScaledProblem(scenario).Ceiling, new Network(scenario).Needs.Goal(double.PositiveInfinity), 2e-9);
        return [$"{instance.Extras & Extras.Caps}"];
    }, "SiteCaps", "TotalCap", "Caps");

    [Fact]
    public void AProofWithACutoffOrAStartVerifies() => Trials.Run(output, 150, RandomScenarios.Extended(3, 9, Extras.Provable), instance =>
    {
        var scenario = instance.Build();
        var optimum = Optimum(scenario);
        if (!double.IsFinite(optimum))
            return [];
        var start = Solver.Solve(scenario, new() { Method = Method.Fixed, Active = FixedSelectionProperties.SomeSelection(instance) }).Run().ThrowIfFail();
        var cutoff = optimum * new[] { 0, 0.5, 0.99, 1.01 }[Math.Abs(instance.Seed % 4)];
        using var folder = new ScratchFolder();
        var options = new SolveOptions { Method = Method.Bnb, Threads = 1, Cutoff = new Watts(cutoff), StartPolicy = start.Policy };
        var solution = Solver.Prove(scenario, folder["proof"], options).Run().ThrowIfFail();
        var verification = ProofVerifier.Verify(scenario, folder["proof"], threads: 1).Run().ThrowIfFail();
        Assert.True(verification.Verified, verification.Failure.IfNone(""));
        Assert.InRange(verification.LowerBound.Single().Value, Math.Min(cutoff, optimum) * (1 - 1e-4), optimum);
        return [$"{solution.StopReason}", start.Policy.IsSome ? "start" : "no start"];
    }, "Cutoff", "Completed", "start");

    [Fact]
    public void APolicyOverASharedCapAndANegativeMultiplierAreRefused()
    {
        var scenario = ReferenceCase("small/four-plus-two");
        var policy = ReadProof.Of(scenario, Deep(scenario).Proof).Policy!;
        var loads = policy.Selection.Select((_, l) => policy.Beams.Sum(beam => Math.Pow(beam[l].Magnitude, 2))).ToArray();
        Network Capped(double site, double total) => new(scenario.With(
            antennas: scenario.Antennas with
            {
                Site = loads.Select((_, l) => l < 7 ? 2 : 0).ToArr(),
                SiteMaxPower = Array(Watts.Unlimited, default, new Watts(site * loads[..7].Sum())),
            },
            downlink: scenario.Downlink with { MaxPower = new Watts(total * loads.Sum()) }).ThrowIfFail());
        const double Above = 1 + 1e-12, Below = 1 - 1e-15;
        AssertClose(Optimum(scenario), PowerOf(Capped(Above, Above), policy));
        Assert.Contains("the cap of site 2", Assert.Throws<ProofFailure>(() => PowerOf(Capped(Below, Above), policy)).Message);
        Assert.Contains("the cap of the downlink", Assert.Throws<ProofFailure>(() => PowerOf(Capped(Above, Below), policy)).Message);
        Assert.Throws<ProofFailure>(() => Capped(Above, Above).Caps.SharedCharge(new(new double[9], [0, -1e-300])));
    }

    [Fact]
    public void EachVersionIsJudgedAgainstTheScenarioGiven()
    {
        var plain = ReferenceCase("small/four-plus-two");
        Scenario Capped(double watts) => plain.With(downlink: plain.Downlink with { MaxPower = new Watts(watts) }).ThrowIfFail();
        var (first, stored) = (ReferenceCase("small/three-uplink"), File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "proof-1.proof")));
        Assert.True(Verify(first.With(downlink: first.Downlink with { MaxPower = new Watts(1e6) }).ThrowIfFail(), stored).Verified);
        Assert.Contains("the cap of the downlink", Verify(first.With(downlink: first.Downlink with { MaxPower = new Watts(1e-3) }).ThrowIfFail(), stored).Failure.Single());
        Assert.Contains("is 1 in the proof, but 0 in the scenario", Verify(plain, Deep(Capped(1e6)).Proof).Failure.Single());
        var twice = Capped(1e6).With(antennas: plain.Antennas with { Site = Arr<int>.Empty, SiteMaxPower = Array(new Watts(1e6)) }).ThrowIfFail();
        Assert.Contains("is 1 in the proof, but 2 in the scenario", Verify(twice, Deep(Capped(1e6)).Proof).Failure.Single());
        Assert.Equal(Deep(plain).Proof, Deep(Capped(double.PositiveInfinity)).Proof);
    }

    [Fact]
    public void AStoredProofStillVerifies()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "proof-2.proof");
        var scenario = ReferenceCase("stored/proof-2");
        var verification = ProofVerifier.Verify(scenario, path).Run().ThrowIfFail();
        AssertClose(Optimum(scenario), verification.LowerBound.Single().Value, 1e-4);
        Assert.InRange(verification.Gap.Single(), 0, 1e-4);
        Assert.False(ProofVerifier.Verify(Scaled(scenario, 1.2), path).Run().ThrowIfFail().Verified);
    }

    private static Scenario Scaled(Scenario scenario, double factor) => scenario.With(
        antennas: scenario.Antennas with { SiteMaxPower = scenario.Antennas.SiteMaxPower.Map(cap => factor * cap) },
        downlink: scenario.Downlink with { MaxPower = scenario.Downlink.MaxPower.Map(cap => factor * cap) }).ThrowIfFail();
}
