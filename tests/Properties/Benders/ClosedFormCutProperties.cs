using FdDas.Benders;
using FdDas.Claims;
using FdDas.Literal;
using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Scheduling;
using FdDas.Semidefinite;
using MathNet.Numerics.LinearAlgebra;
using Xunit.Abstractions;

namespace FdDas.Properties.Benders;

/// <summary>GBD with W̃ and P̃ eliminated, against exhaustive search and the full semidefinite program.</summary>
public sealed class ClosedFormCutProperties(ITestOutputHelper output)
{
    private static readonly Kind[] Capped = [.. Enum.GetValues<Kind>().Where(kind => kind != Kind.NoCaps)];
    private static readonly SolveOptions Paper = new() { Formulation = Formulation.Paper, Method = Method.Gbd };

    [Fact]
    public void GbdIsSoundAndOptimal() => Trials.Run(output, 24, UpTo(6), instance =>
    {
        var scenario = instance.Build();
        var primal = new EliminatedPrimal(new(scenario, BigM.Valid), InteriorPoint.Solve);
        var start = PaperFormulation.Start(scenario, Paper) with { CarriesBound = true };
        var run = BendersLoop.Run(start, primal.Visit, Paper, new Budget(Paper));
        var checks = new BendersChecks(scenario);
        checks.All(run);
        foreach (var visit in run.Visits.Where(visit => double.IsFinite(visit.Power)))
            Assert.Equal(1, visit.Cuts.Single().At(visit.Active) / visit.Power, 2 * Tolerances.Literal.CutShortfall);

        var rays = run.Visits.AsEnumerable().SelectMany(visit => visit.Cuts.AsEnumerable()
            .Where(cut => cut.Kind == CutKind.Feasibility).Select(cut => cut.At(visit.Active))).ToArray();
        Assert.All(rays, value => Assert.True(value > 0));
        return [double.IsFinite(checks.Optimum) ? "feasible" : "infeasible", rays.Length > 0 ? "ℓ1 cut" : "no ℓ1 cut"];
    }, "feasible", "infeasible", "ℓ1 cut");

    [Fact]
    public void ThePrintedConstantsCutsHoldInItsNarrowerProblem() =>
        Trials.Run(output, 12, RandomScenarios.Instances(3, 5, Kind.TightAntennaCaps), instance =>
        {
            var data = new BigMData(instance.Build(), BigM.Printed);
            var run = PrintedGbd.Run(data.Scenario, new EliminatedPrimal(data, InteriorPoint.Solve).Visit, 1e-4);
            var powers = PrintedGbd.Selections(data.Antennas).Select(active =>
            {
                var power = PowerOf(data,
                    SdpSelection.Solve(new(data.Scenario, active, data.BeamCap), InteriorPoint.Solve));
                Assert.True(PrintedGbd.Bound(run.State.Cuts, active) <= power * (1 + 1e-6));
                return power;
            }).ToArray();
            Assert.True(run.HasClosed);
            Assert.InRange(run.State.UpperBound, powers.Min() * (1 - 1e-6), powers.Min() * (1 + 2e-4));
            return [powers.Min() > new BendersChecks(data.Scenario).Optimum * (1 + 1e-3) ? "narrower" : "same"];
        }, "narrower", "same");

    [Fact]
    public void AnyMultipliersGiveAValidCutOrNone() => Trials.Run(output, 60, UpTo(5), instance =>
    {
        var data = new BigMData(instance.Build(), BigM.Valid);
        var random = new Random(instance.Seed);
        var model = new SelectionModel(data.Scenario, data.Model.Active.Filter(_ => random.Next(4) > 0));
        var exact = SdpSelection.WithPrices(model, InteriorPoint.Solve).Prices.IfNone(SelectionPrices.Zero(model));
        Arr<double> Spoilt(Arr<double> values) => values.Map(value => (value + 1e-4) * 1.5 * random.NextDouble());
        var prices = new SelectionPrices(Spoilt(exact.Sinr), Spoilt(exact.Antenna), Spoilt(exact.Uplink), exact.Beam);

        var maker = new ClosedFormCuts(data);
        var cuts = maker.Optimality(model, prices).Concat(maker.Feasibility(model, prices))
            .Select(cut => cut.OnSelections()).ToArr();
        new BendersChecks(data.Scenario)
            .EveryCutHolds(new(data.Scenario) { Cuts = cuts.Add(Cut.CircuitPower(data.Scenario)) });
        return [cuts.IsEmpty ? "refused" : "cut"];
    }, "refused", "cut");

    /// <summary>Between selections only the terms of C8 to C18 keep a cut below the full program's value.</summary>
    [Fact]
    public void TheFullProgramAgreesAtASelectionAndLiesAboveTheCutNearIt() =>
        Trials.Run(output, 8, RandomScenarios.Instances(3, 4, Kind.Plain), instance =>
        {
            var data = new BigMData(instance.Build(), instance.Seed % 2 == 0 ? BigM.Valid : BigM.Printed);
            var active = data.Model.Active.Filter(l => l != instance.Seed % 5);
            var made = new EliminatedPrimal(data, InteriorPoint.Solve).WithCut(active).Cut;
            if (made.Case is not LagrangianCut { Kind: CutKind.Optimality } cut)
                return ["infeasible"];
            Assert.Equal(1, new LiteralPrimal(data, InteriorPoint.Solve).Solve(active).Value / cut.Value, 1e-2);

            var problem = new BigMProblem(data, BigMGoal.Power);
            var s = cut.Origin.Map(on => Math.Abs(on - 1e-4));
            var value = Cut.CircuitPower(data.Scenario).Over(s.ToArray())
                + problem.Value(InteriorPoint.Solve(problem.At(s)).Point);
            Assert.True(cut.At(s.ToArray()) <= value);
            return [cut.Value > value * (1 + 1e-3) ? "a flat cut would fail" : "flat"];
        }, "a flat cut would fail");

    /// <summary>
    /// Each coefficient B is formed as a matrix from the full program's vectors, and split by its eigenvalues.
    /// </summary>
    [Fact]
    public void TheSlopesAreThoseOfTheDenseLagrangian()
    {
        var data = new BigMData(new Instance(Kind.ManyUplinkUsers, 6, 4).Build(), BigM.Valid);
        var model = new SelectionModel(data.Scenario, Array(0, 1, 2, 3, 4));
        var prices = SdpSelection.WithPrices(model, InteriorPoint.Solve).Prices.Single();
        var cut = new ClosedFormCuts(data).Optimality(model, prices).Single();
        var allowance = Tolerances.Literal.CutShortfall * (model.CircuitPower + prices.Value(model));
        var extended = ExtendedPrices.Of(data, model, prices, 1, allowance).Single();
        var users = Enumerable.Range(0, model.UplinkUsers).ToArray();
        var psi = users.Select(j => extended.Sinr[model.Beams + j] / model.Active.Sum(l => data.NoiseGain(j, l)))
            .ToArray();

        double Part(int sign, int m, int n)
        {
            Vector<Complex> Path(int j, int antenna) =>
                Vector<Complex>.Build.Dense(data.LeakPath(j, antenna).ToArray());
            var b = users.Select(j => psi[j] * Path(j, m).OuterProduct(Path(j, n).Conjugate()))
                .Aggregate((x, y) => x + y);
            var eigenvalues = ((b + b.ConjugateTranspose()) / 2).Evd(Symmetricity.Hermitian).EigenValues;
            double Scalar(int r) => users.Sum(j =>
                psi[j] * data.UplinkGain(j, r, (m, n)) * (j == r ? -1 / model.Target[model.Beams + j] : 1));
            return (model.Beams * data.BigM * eigenvalues.Sum(value => Math.Max(0, sign * value.Real)))
                + users.Sum(r => model.UplinkCap(r) * Math.Max(0, sign * Scalar(r)));
        }

        double Noise(int l) => users.Sum(j => psi[j] * data.NoiseGain(j, l));
        double Slope(int l) => Cut.CircuitPower(data.Scenario).Slopes[l] - (extended.Antenna[l] * data.AntennaCap[l]);
        Assert.Equal(1, (cut.Falls[0] - Slope(0)) / (2 * (model.Active.Sum(n => Part(1, 0, n)) + Noise(0))), 1e-6);
        var idle = (2 * model.Active.Sum(n => Part(-1, 5, n))) + Math.Max(0, Part(-1, 5, 5) - Noise(5));
        Assert.Equal(1, (cut.Falls[5] + Slope(5)) / idle, 1e-6);
    }

    [Fact]
    public void AHidingSetNeedsAnIterationForEachMember() =>
        Trials.Run(output, 10, RandomScenarios.Instances(6, 6, Kind.Plain, Kind.NoUplink, Kind.HighTargets), instance =>
        {
            var data = new BigMData(instance.Build(), BigM.Printed);
            var run = PrintedGbd.Run(data.Scenario, new EliminatedPrimal(data, InteriorPoint.Solve).Visit, 1e-4).State;
            var level = run.UpperBound * (1 - 1e-4);
            var hidden = HidingSet.Find(data, level, 20, () => false);
            Assert.InRange(hidden.Count, 0, run.Visits.Count);
            foreach (var visit in run.Visits)
                Assert.InRange(hidden.Count(active => PrintedGbd.Bound(visit.Cuts, active) >= level), 0, 1);
            foreach (var other in hidden.Skip(1))
                MatrixInequalities.AssertHold(data,
                    HidingSet.Between(data, hidden[0].ToArray(), other.ToArray(), level).Single());
            return [hidden.Count > 2 ? "several" : "few"];
        }, "several");

    [Theory]
    [InlineData(BigM.Valid)]
    [InlineData(BigM.Printed)]
    public void ThePapersOwnSizeRuns(BigM constant)
    {
        var scenario = PaperNetwork.Default.Draw(1).ThrowIfFail();
        var solution = Solver.Solve(scenario, Paper with { BigM = constant, IterationLimit = 5 }).Run().ThrowIfFail();
        Assert.Equal((SolveStatus.Feasible, StopReason.IterationLimit, 5),
            (solution.Status, solution.StopReason, solution.Trace.Count));
        Assert.Contains("14,400 auxiliary 60×60 matrices were eliminated", solution.Notes[0], StringComparison.Ordinal);

        var best = Solver.Solve(scenario).Run().ThrowIfFail();
        var active = best.Policy.Single().Active;
        var cut = new EliminatedPrimal(new(scenario, constant), InteriorPoint.Solve).Visit(active).Cuts.Single();
        Assert.InRange(cut.At(active) / best.TotalPower.Single().Value, 1 - (2 * Tolerances.Literal.CutShortfall), 1);
    }

    private static FsCheck.Arbitrary<Instance> UpTo(int antennas) => RandomScenarios.Instances(1, antennas, Capped);

    private static double PowerOf(BigMData data, Findings findings) =>
        findings.Policy.Match(
            policy => Formulas.Power(data.Scenario, policy).Total.Value, double.PositiveInfinity);
}
