using FdDas.Benders;
using FdDas.Literal;
using FdDas.Paper.Benders;
using FdDas.Scheduling;
using FdDas.Semidefinite;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace FdDas.Properties.Benders;

public sealed class LiteralProperties(ITestOutputHelper output)
{
    private static readonly Kind[] Capped = [.. Enum.GetValues<Kind>().Where(kind => kind != Kind.NoCaps)];
    private static readonly SolveOptions Paper = SolveOptions.Default with { Formulation = Formulation.Paper, Method = Method.Gbd };

    [Fact]
    public void GbdIsSoundAndOptimal() => Trials.Run(output, 30, RandomScenarios.Instances(1, 4, Capped), instance =>
    {
        var scenario = instance.Build();
        var (checks, run) = (new BendersChecks(scenario), Run(scenario, cut => cut));
        checks.All(run);

        // Proposition 1: a cut is tight where it was made, as far as the solver gets without an interior point.
        foreach (var visit in run.Visits.Where(visit => double.IsFinite(visit.Power)))
            Assert.InRange(visit.Cuts[0].At(visit.Active), visit.Power * (1 - 1e-2), visit.Power * (1 + 1e-6));
        var separates = run.Visits.Any(visit => visit.Cuts[0] is { Kind: CutKind.Feasibility } cut && cut.At(visit.Active) > 0);
        return [double.IsFinite(checks.Optimum) ? "feasible" : "infeasible", separates ? "ℓ1 cut" : "no ℓ1 cut"];
    }, "feasible", "infeasible", "ℓ1 cut");

    [Fact]
    public void ACutWithTheWrongSignIsCaught()
    {
        var scenario = new Instance(Kind.Plain, 3, 2).Build();
        var checks = new BendersChecks(scenario);
        checks.All(Run(scenario, cut => cut));

        var broken = Run(scenario, cut => cut with { Slopes = cut.Slopes.Map(slope => -slope) });
        Assert.ThrowsAny<XunitException>(() => checks.EveryCutHolds(broken));
    }

    [Fact]
    public void ScaDescendsAndNeverPassesOffAFraction() => Trials.Run(output, 24, RandomScenarios.Instances(2, 3, Capped), instance =>
    {
        var scenario = instance.Build();
        var options = Paper with { Method = Method.Sca, Start = Array(instance.Seed % 2 == 0 ? 1 : 0.5) };
        var (optimum, solution) = (new BendersChecks(scenario).Optimum, Solver.Solve(scenario, options).Run().ThrowIfFail());
        var objectives = solution.Trace.Select(step => step.Objective.Single().Value).ToArray();
        Assert.All(objectives.Skip(1).Select((objective, i) => objective / objectives[i]), ratio => Assert.InRange(ratio, 0, 1 + 1e-4));
        Assert.InRange(solution.LowerBound.Value, 0, optimum * (1 + 1e-6));
        Assert.False(solution.FractionalPoint.IsSome && solution.Policy.IsSome);
        solution.TotalPower.IfSome(power => Assert.True(power.Value >= optimum * (1 - 1e-6)));
        return [solution.FractionalPoint.IsSome ? "fractional" : solution.Policy.IsSome ? "binary" : "no policy"];
    }, "fractional", "binary");

    [Fact]
    public void ABinarySelectionHasNoSlaterPoint()
    {
        var primal = new LiteralPrimal(new(new Instance(Kind.Plain, 3, 2).Build(), BigM.Valid), InteriorPoint.Solve);
        Assert.Equal(0, primal.SlaterMargin(Array(1.0, 1, 1)).Margin, 1e-7);
        Assert.True(primal.SlaterMargin(Array(0.7, 0.7, 0.7)).Margin > 1e-4);
    }

    /// <summary>
    /// Without a beam there is no matrix inequality, and C8 to C14, which have no interior, are affine.
    /// </summary>
    [Fact]
    public void AffineInequalitiesNeedNoMargin()
    {
        var scenario = new Instance(Kind.Plain, 3, 2).Build().OnlyUsers([], [0]);
        var primal = new LiteralPrimal(new(scenario, BigM.Valid), InteriorPoint.Solve);
        Assert.Equal(1, primal.SlaterMargin(Array(1.0, 1, 1)).Margin, 1e-6);
    }

    /// <summary>One user needs 2 W in all from three antennas that may radiate 1 W each.</summary>
    [Fact]
    public void ThePrintedConstantLosesPoliciesButNeverProvesInfeasibility()
    {
        var (ones, zeros) = (Array<Complex>(1, 1, 1), Array<Complex>(0, 0, 0));
        var scenario = Scenario.Create(
            new(0),
            new Antennas(Array(new Watts(1), new Watts(1), new Watts(1)), new(1), new(0), new(1)),
            new Downlink(1, 1, Array(new DownlinkUser(Decibels.FromRatio(6), new(1), ones))),
            new Uplink(1, []),
            [],
            Array(zeros, zeros, zeros)).ThrowIfFail();

        Assert.Equal(5, Solver.Solve(scenario, Paper).Run().ThrowIfFail().TotalPower.Single().Value, 1e-6);
        var printed = Solver.Solve(scenario, Paper with { BigM = BigM.Printed }).Run().ThrowIfFail();
        Assert.Equal(SolveStatus.Unknown, printed.Status);
        Assert.InRange(printed.LowerBound.Value, 0, 5);
        Assert.Contains(printed.Notes.AsEnumerable(), note => note.Contains("printed C15", StringComparison.Ordinal));
    }

    [Fact]
    public void AHugeScenarioIsRefused()
    {
        var scenario = (PaperNetwork.Default with { AntennasPerSite = 50, DownlinkUsers = 60 }).Draw(1).ThrowIfFail();
        var refusal = Solver.Solve(scenario, Paper).Run().Match(_ => "", error => error.Message);
        Assert.Contains("make 9,300: use --formulation tight", refusal, StringComparison.Ordinal);
    }

    private static BendersState Run(Scenario scenario, Func<Cut, Cut> tamper)
    {
        var primal = new LiteralPrimal(new(scenario, BigM.Valid), InteriorPoint.Solve);
        Visit Tampered(Visit visit) => visit with { Cuts = visit.Cuts.Map(tamper) };
        return BendersLoop.Run(PaperFormulation.Start(scenario, Paper), active => Tampered(primal.Visit(active)), Paper, new Budget(Paper));
    }
}
