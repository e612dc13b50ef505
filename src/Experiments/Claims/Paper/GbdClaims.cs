using FdDas.Benders;
using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>Proposition 1 and Table I, on each formulation.</summary>
internal sealed class GbdClaims(Lab lab)
{
    /// <summary>"Less than 350".</summary>
    public const int MostIterations = 349;

    private static readonly Criterion Exact = Criterion.AtMost(1e-6, margin: 1e-4);

    public IEnumerable<Claim> OfCuts() => OnBoth((family, subject, suffix, formulation) =>
    [
        family.Claim(subject, $"cuts-valid{suffix}", "No cut of GBD excludes a feasible selection or overstates its power.",
            "The greatest relative overstatement by any cut at any feasible selection", Exact, s => Overstatement(s, formulation)),
        family.Claim(subject, $"cuts-tight{suffix}", "An optimality cut equals the power of the selection at which it was made.",
            "The greatest relative shortfall of a cut there", Criterion.AtMost(1e-2, margin: 1e-2), s => Shortfall(s, formulation)),
    ]);

    public IEnumerable<Claim> OfConvergence() => OnBoth((family, subject, suffix, formulation) =>
    [
        family.Claim(subject, $"gbd-monotone{suffix}", "GBD's lower bound never falls.",
            "Its greatest relative fall in an iteration", Exact, s => Fall(s, formulation)),
        family.Claim(subject, $"gbd-optimal{suffix}", "GBD ends at the global optimum.",
            "The relative excess of its policy over exhaustive search", Criterion.AtMost(2e-4, margin: 1e-3), s => Excess(s, formulation)),
        (lab.Large with { Trials = lab.Plan.LargeGbdTrials }).Claim(
            subject, $"gbd-iterations{suffix}", "At N = 60, GBD's bounds meet in under 350 iterations.",
            "The iterations that it takes from every antenna on to close the gap to 1e-4",
            Criterion.AtMost(MostIterations), s => Iterations(s, formulation)),
    ]);

    private static double Overstatement(Cut cut, Arr<int> active, double power) =>
        cut.Kind == CutKind.Optimality ? (cut.At(active) / power) - 1 : cut.Greatest > 0 ? cut.At(active) / cut.Greatest : 0;

    private Claim[] OnBoth(Func<Family, Subject, string, Formulation, Claim[]> claims) =>
    [
        .. claims(lab.Tiny with { Trials = lab.Plan.LiteralGbdTrials }, Subject.Paper, "", Formulation.Paper),
        .. claims(lab.Small, Subject.Ours, "-ours", Formulation.Tight)
            .Select(claim => claim with { Statement = $"{claim.Statement[..^1]}, in the tight formulation." }),
    ];

    private Reading OfRun(Scenario scenario, Formulation formulation, Func<BendersState, PowerBand, Reading> measure) =>
        scenario.Antennas.Count > 12
            ? Reading.Trouble("the claim is checked against every selection, which needs at most 12 antennas")
            : lab.IfFeasible(scenario, (_, optimum) => lab.Gbd(scenario, formulation) is { StopReason: StopReason.Completed } run
                ? measure(run, optimum)
                : Reading.Trouble("GBD met numerical trouble"));

    private Reading Overstatement(Scenario scenario, Formulation formulation) => OfRun(scenario, formulation, (run, _) =>
    {
        var n = scenario.Antennas.Count;
        var overstatements =
            from bits in Enumerable.Range(0, 1 << n)
            let active = Enumerable.Range(0, n).Where(l => ((bits >> l) & 1) == 1).ToArr()
            let power = PowerBand.Of(lab.Fixed(scenario, active)).High
            where double.IsFinite(power)
            from cut in run.Cuts.AsEnumerable()
            select Overstatement(cut, active, power);
        return Reading.Of(overstatements.Max());
    });

    /// <summary>A literal cut is lowered by whatever its multipliers miss, so its shortfall may be the solver's and cannot refute the paper.</summary>
    private Reading Shortfall(Scenario scenario, Formulation formulation) => OfRun(scenario, formulation, (run, _) =>
    {
        var shortfall = run.Visits.Where(visit => double.IsFinite(visit.Power))
            .SelectMany(visit => visit.Cuts.AsEnumerable().Where(cut => cut.Kind == CutKind.Optimality)
                .Select(cut => 1 - (cut.At(visit.Active) / visit.Power)))
            .DefaultIfEmpty(double.NaN)
            .Max();
        return formulation == Formulation.Paper ? Reading.Between(Math.Min(0, shortfall), shortfall) : Reading.Of(shortfall);
    });

    private Reading Fall(Scenario scenario, Formulation formulation) => OfRun(scenario, formulation, (run, optimum) =>
    {
        var bounds = run.Trace.Select(step => ((Watts)step.LowerBound).Value).ToArray();
        return bounds.Length < 2
            ? Reading.Vacuous("GBD ended in one iteration")
            : Reading.Of(bounds.Zip(bounds.Skip(1), (before, after) => (before - after) / optimum.High).Max());
    });

    private Reading Excess(Scenario scenario, Formulation formulation) =>
        OfRun(scenario, formulation, (run, optimum) => PowerBand.Exactly(run.UpperBound).ExcessOver(optimum));

    private Reading Iterations(Scenario scenario, Formulation formulation) =>
        formulation == Formulation.Paper ? Lab.IfLiteralFits(scenario, () => IterationsToClose(scenario, formulation)) : IterationsToClose(scenario, formulation);

    private Reading IterationsToClose(Scenario scenario, Formulation formulation)
    {
        var options = new SolveOptions { Method = Method.Gbd, Formulation = formulation, Start = Array(1.0), IterationLimit = lab.Plan.LargeGbdIterations };
        var solution = lab.Solve(scenario, options);
        var (done, band) = (solution.Work.Iterations, PowerBand.Of(solution));
        return solution switch
        {
            { Status: SolveStatus.Infeasible } => Reading.Vacuous("the scenario has no policy"),
            { Status: SolveStatus.Optimal } => Reading.Of(done),
            { StopReason: StopReason.IterationLimit } => Reading.Between(done + 1, double.PositiveInfinity) with { Note = $"{band} after {done}" },
            _ => Reading.Trouble("GBD met numerical trouble"),
        };
    }
}
