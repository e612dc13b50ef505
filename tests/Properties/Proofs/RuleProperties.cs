using FdDas.OneSelection;
using FdDas.OneSelection.Duality;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Properties.Kernels;
using FdDas.Properties.Wider;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>The rules for a cut and for one selection: true for any hints, and tight for the best, so that no term can go missing.</summary>
public sealed class RuleProperties(ITestOutputHelper output)
{
    [Fact]
    public void ACutIsTheSolversForItsHintsAndTrueForAnyOthers() =>
        Trials.Run(output, 400, RandomScenarios.WithCrowdedUplinks(3, 7), CheckCut, "joint", "count", "rho", "lambda");

    [Fact]
    public void SoIsACutUnderTheWiderModel() =>
        Trials.Run(output, 500, RandomScenarios.Extended(3, 6), CheckCut, "Zf", "Mmse", "errors", "sigma", "budget");

    [Fact]
    public void SoIsACutWhereErrorsPressOnTheUplinksCaps() =>
        Trials.Run(output, 150, RandomScenarios.Extended(3, 6, Extras.Errors, Kind.TightUplinkCaps), CheckCut, "chi");

    [Fact]
    public void MmseGetsNoRuleThatRestsOnOtherReceivers()
    {
        var scenario = ReferenceCase("wider/mmse");
        var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
        var (hints, whole) = (HintsOf(problem, Search.RootRelaxation.Of(problem).Proven.Cut), new string('-', network.Antennas));
        Assert.Equal(double.NaN, CutOf(network, hints, whole).Tolerated(0, 1, Vectors.Allowed(whole)).High);
        Assert.Contains("only under MRC", Refusal(() => CutOf(network, hints with { Weights = new double[network.Uplink.Length] }, whole)));

        // Ratios that turn a pivot negative would turn the inequalities round.
        RivalHint[][] rivals = [.. network.Uplink.Select((_, j) => new RivalHint[] { new(j == 0 ? 1 : 0, 1, 1e3) })];
        Assert.Same(network.Strengths, GainRows.Of(network, rivals));
    }

    [Fact]
    public void ASelectionsBoundIsItsPowerAtBestAndNeverMore() => Trials.Run(output, 1500, RandomScenarios.Extended(2, 9, Extras.Exact), instance =>
    {
        var scenario = (instance.Seed % 3 == 0 ? instance with { Extras = 0 } : instance).Build();
        var (random, active) = (new Random(instance.Seed), FixedSelectionProperties.SomeSelection(instance).Order().ToArray());
        var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
        var (verdict, _, helper) = Solved(problem, active);
        if (network.Needs.IsHopeless(active, active.Length))
            return verdict.HasPolicy ? throw new InvalidOperationException("a feasible selection is called hopeless") : ["hopeless"];
        if (Receivers.Own(network, active, Adviser.Instance) is not { } links)
            return verdict.HasPolicy ? throw new InvalidOperationException("a feasible selection has no receivers") : ["no receivers"];

        var rays = helper.Rays(network, links).Concat(Enumerable.Range(0, 20).Select(_ => network.Uplink.Select(_ => random.Next(2) * random.NextDouble()).ToArray()));
        Assert.Equal(verdict.Reason == VerdictReason.UplinkFails, rays.Any(psi => Verifier.Trusted.OneSelection.UplinkFails(network, links, psi)));
        if (!verdict.HasPolicy)
            return [$"{verdict.Reason}"];

        double Bound(DualHints hints) => Attempt(() => Verifier.Trusted.OneSelection.Bound(network, links, hints));
        var best = helper.Multipliers(network, links, verdict.Power * (1 - 1e-6)).First(hints => Bound(hints) >= verdict.Power * (1 - 1e-6));
        AssertAtMost(Bound(best), verdict.Power);
        for (var round = 0; round < 10; round++)
        {
            var other = round < 3 ? best with { Y = [.. best.Y.Select(y => y * (1 + Math.Pow(10, -round)))] } : new Shaking(random).Of(best);
            Assert.False(Bound(other) > verdict.Power * (1 + 1e-7));
        }

        return [$"{network.Receiver} {(network.HasErrors ? "errors" : "exact")}", .. Priced("rho", best.Caps.Rho), .. Priced("sigma", best.Caps.Shared), .. Priced("lambda", best.Lambda)];
    }, "hopeless", "UplinkFails", "Mrc exact", "Zf exact", "Mrc errors", "Zf errors", "rho", "sigma", "lambda");

    /// <summary>Without self-interference and errors the ideal receivers are the true ones.</summary>
    [Fact]
    public void IdealLinksAreTightWithoutLeaksAndNeverBoundMore() => Trials.Run(output, 400, RandomScenarios.WithCrowdedUplinks(3, 8), instance =>
    {
        var built = (instance with { Extras = new[] { Extras.Zf, Extras.Mmse }[instance.Seed & 1] }).Build();
        var scenario = built with { SelfInterference = built.SelfInterference.Map(row => row.Map(_ => Complex.Zero)) };
        var (problem, network, random) = (new ScaledProblem(scenario), new Network(scenario), new Random(instance.Seed));
        int[] active = [.. Enumerable.Range(0, instance.Antennas)];
        var (verdict, _, helper) = Solved(problem, active);
        var targets = Verifier.Trusted.OneSelection.LeastSinrs(network);
        if (!verdict.HasPolicy || network.Uplink.Length < 2)
            return [];
        bool Reaches(IdealHints hints, double goal) => Attempt(() => Receivers.Ideal(network, active, hints, targets) is { } links
            && helper.Multipliers(network, links, goal).Any(dual => Verifier.Trusted.OneSelection.Bound(network, links, dual) >= goal) ? 1 : 0) == 1;
        var best = IdealAdvice.For(network, active, targets[network.Downlink.Length..]);
        Assert.True(Reaches(best, verdict.LowerBound * (1 - 1e-6)));
        Assert.False(Reaches(best, verdict.Power * (1 + 1e-6)));
        Assert.False(Reaches(best with { Powers = [.. best.Powers.Select(power => 1.5 * power)] }, verdict.Power * (1 + 1e-6)));
        Assert.All(Enumerable.Range(0, 4), _ => Assert.False(Reaches(new Shaking(random).Of(best), verdict.Power * (1 + 1e-6))));
        return [$"{network.Receiver}"];
    }, "Zf", "Mmse");

    [Fact]
    public void TheCoupledBoundIsTheSolversAndStaysBelowASearchFromManyStarts() => Trials.Run(output, 250, RandomScenarios.Instances(2, 6), instance =>
    {
        var scenario = (instance with { Extras = Extras.Mmse | ((instance.Seed & 1) == 0 ? Extras.Errors : 0) | (instance.Seed % 5 == 0 ? Extras.Caps : 0) }).Build();
        var (problem, network, random) = (new ScaledProblem(scenario), new Network(scenario), new Random(instance.Seed));
        int[] active = [.. Enumerable.Range(0, instance.Antennas)];
        var (verdict, evidence, helper) = Solved(problem, active);
        if (evidence is not CoupledEvidence coupled || helper.Coupling(active) is not { } best)
            return [];
        double Bound(CoupledHints hints) => Attempt(() => new Verifier.Trusted.CoupledBound(network, active, hints).Bounds(Adviser.Instance).Aggregate(double.NaN, double.MaxNumber));
        var power = Math.Min(verdict.Power, MmseProperties.RandomSearch(problem, random));
        AssertAtMost(coupled.Bound, Bound(best), 1e-6);
        Assert.True(verdict.Power > coupled.Bound * (1 + 1e-3) || Bound(best) < coupled.Bound * (1 + 1e-3));
        Complex[][] Zeros(Complex[][] rows) => [.. rows.Select(row => new Complex[row.Length])];
        CoupledHints[] others =
        [
            best, best with { Trial = Zeros(best.Trial) }, best with { Beams = Zeros(best.Beams) }, best with { Share = 30 * best.Share },
            .. Enumerable.Range(0, 10).Select(_ => new Shaking(random).Of(best)),
        ];
        Assert.All(others, hints => Assert.False(Bound(hints) > power * (1 + 1e-7)));
        return [$"{(network.HasErrors ? "errors" : "exact")} {(Bound(best) > power * (1 - 1e-5) ? "tight" : "loose")}"];
    }, "exact tight", "exact loose", "errors tight", "errors loose");

    /// <summary>NaN where a hint is refused.</summary>
    internal static double Attempt(Func<double> bound)
    {
        var value = double.NaN;
        _ = Refusal(() => value = bound());
        return value;
    }

    private static IEnumerable<string> Priced(string name, IEnumerable<double> multipliers) => multipliers.Where(value => value > 1e-3).Take(1).Select(_ => name);

    /// <summary>The exact solver's verdict, and its evidence as the verifier reads it.</summary>
    private static (SelectionVerdict Verdict, SelectionEvidence? Evidence, ISelectionAdviser Helper) Solved(ScaledProblem problem, int[] active)
    {
        var selection = problem.Mask(active);
        var answer = ExactSolver.Answer(problem, selection, double.PositiveInfinity, new(problem));
        var evidence = answer.Evidence(double.PositiveInfinity);
        var step = Written(problem, selection, tree => tree.OneSelection([.. selection], evidence)).Steps.Single();
        return (answer.Verdict, evidence, ((Step.Enumerate)step).Adviser);
    }

    private static IEnumerable<string> CheckCut(Instance instance)
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        var (problem, network) = (new ScaledProblem(scenario), new Network(scenario));
        var (region, (_, _, relaxed)) = BoundProperties.RelaxedRegion(problem, instance.Seed);
        var (hints, text) = (HintsOf(problem, relaxed), Text(region));
        var cut = CutOf(network, hints, text).Power;
        var size = Math.Abs(relaxed.Power.Constant) + relaxed.Power.Slope.Sum(Math.Abs);
        Plain.AssertNear(relaxed.Power.Constant, cut.Constant, size);
        var hasDownlink = hints.Z.Where((row, k) => row[k] != 0).Any();
        Assert.All(Enumerable.Range(0, instance.Antennas).Where(region.Allows), l => Plain.AssertNear(relaxed.Power.Slope[l], cut.Slope[l], size, hasDownlink ? 1e-7 : 1e-8));

        var feasible = All(problem).Where(leaf => leaf.Value.HasPolicy && Contains(region, leaf.Selection)).ToArray();
        for (var round = 0; round < 6; round++)
        {
            Cut? other = null;
            _ = Refusal(() => other = CutOf(network, round == 0 ? hints : new Shaking(random).Of(hints), text));
            Assert.DoesNotContain(feasible, leaf => other?.Power.Least(Text(leaf.Selection)) > leaf.Value.Power * (1 + 1e-7));
            Assert.DoesNotContain(feasible, leaf => other?.Constraints.Least(Text(leaf.Selection)) > 1e-7);
        }

        return
        [
            $"{network.Receiver}", network.HasErrors ? "errors" : "exact", .. Priced("joint", hints.Weights), .. Priced("count", [hints.Count]), .. Priced("budget", [-hints.Count]),
            .. Priced("rho", hints.Caps.Rho), .. Priced("sigma", hints.Caps.Shared), .. Priced("lambda", hints.Uplink.Select(user => 1e6 * user.Lambda)), .. Priced("chi", hints.Noise.Select(chi => 1e6 * chi)),
        ];
    }
}
