using FdDas.Benders;
using FdDas.Experiments;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Scheduling;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>Table I, on each formulation.</summary>
internal sealed class GbdClaims(Lab lab)
{
    /// <summary>"Less than 350".</summary>
    public const int MostIterations = 349;

    private const string Monotone = "GBD's lower bound never falls";
    private const string Optimal = "GBD ends at the global optimum";
    private const string Prompt = "At N = 60, GBD's bounds meet in under 350 iterations";
    private const string OfOurs = ", in the tight formulation.";
    private const string Fall =
        "The greatest relative fall of the master problem's value, without exclusions, as cuts are added";
    private const string Excess = "The relative excess of its policy over exhaustive search";
    private const string Count = "The iterations that it takes from every antenna on to close the gap to 1e-4";

    private static readonly Criterion AtOptimum = Criterion.AtMost(2e-4, margin: 1e-3);
    private static readonly Criterion InTime = Criterion.AtMost(MostIterations);

    public static Criterion Exact { get; } = Criterion.AtMost(1e-6, margin: 1e-4);

    public IEnumerable<Claim> All() =>
    [
        (lab.Tiny with { Trials = lab.Plan.LiteralGbdTrials }).Claim(
            Subject.Paper, "gbd-monotone", $"{Monotone}.", Fall, Exact,
            s => lab.IfGbdEnds(s, Formulation.Paper, GreatestFall)),
        lab.Small.Claim(Subject.Paper, "gbd-optimal", $"{Optimal}.",
            $"{Excess}, in Table I as printed, where the cuts alone must close the gap", AtOptimum, PrintedExcess),
        (lab.Large with { Trials = lab.Plan.PaperGbdTrials }).Claim(
            Subject.Paper, "gbd-iterations", $"{Prompt}.", $"{Count}, with closed-form multipliers", InTime,
            s => Iterations(s, Formulation.Paper, MostIterations)),
        (lab.Large with { Trials = lab.Plan.HidingSetTrials }).Claim(
            Subject.Paper, "gbd-iterations-any", $"{Prompt}, for some choice of multipliers and start.",
            "A proven least number of iterations of Table I: a count of selections of which no cut can deal with two",
            InTime, LeastIterations),
        lab.Small.Claim(Subject.Ours, "gbd-monotone-ours", Monotone + OfOurs, Fall, Exact,
            s => lab.IfGbdEnds(s, Formulation.Tight, GreatestFall)),
        lab.Small.Claim(Subject.Ours, "gbd-optimal-ours", Optimal + OfOurs,
            $"{Excess}, which rests on its exclusion of visited selections as well as on its cuts", AtOptimum,
            s => lab.IfGbdEnds(s, Formulation.Tight, (run, optimum) =>
                PowerBand.Exactly(run.UpperBound).ExcessOver(optimum))),
        (lab.Large with { Trials = lab.Plan.TightGbdTrials }).Claim(
            Subject.Ours, "gbd-iterations-ours", Prompt + OfOurs, Count, InTime,
            s => Iterations(s, Formulation.Tight, lab.Plan.TightGbdIterations)),
    ];

    /// <summary>
    /// The master problem is solved again after each visit's cuts, so that exclusions cannot lift it.
    /// </summary>
    private static Reading GreatestFall(BendersState run, PowerBand optimum)
    {
        var budget = new Budget(SolveOptions.Default);
        var fromVisits = run.Visits.Sum(visit => visit.Cuts.Count(cut => cut.IsFinite));
        var state = new BendersState(run.Scenario) { Cuts = run.Cuts.Take(run.Cuts.Count - fromVisits).ToArr() };
        var bounds = new List<double>();
        foreach (var visit in run.Visits)
        {
            state = state.After(visit);
            bounds.Add(MasterSolver.Solve(state.Master with { Exclusions = [] }, budget).Bound);
        }

        var falls = bounds.Zip(bounds.Skip(1), (before, after) => (before - after) / optimum.High).ToArray();
        return falls.Any(fall => Math.Abs(fall) > Evaluation.Tolerance)
            ? Reading.Of(falls.Max())
            : Reading.Vacuous("no cut moved the bound");
    }

    private Reading PrintedExcess(Scenario scenario) => lab.IfEnumerable(scenario, optimum =>
        lab.Printed(scenario) is { HasClosed: true } run
            ? PowerBand.Exactly(run.State.UpperBound).ExcessOver(optimum)
            : Reading.Trouble(
                "the cuts did not close the gap, and the master problem came back to a visited selection"));

    private Reading Iterations(Scenario scenario, Formulation form, int limit) => lab.IfFeasible(scenario, (_, best) =>
    {
        var options = new SolveOptions { Method = Method.Gbd, Formulation = form, Start = Array(1.0) };
        var solution = lab.Solve(scenario, options with { IterationLimit = limit });
        var done = solution.Work.Iterations;
        return solution switch
        {
            { Status: SolveStatus.Optimal } => Reading.Of(done),
            { StopReason: StopReason.IterationLimit } => Reading.Between(done + 1, double.PositiveInfinity) with
            {
                Note = $"{PowerBand.Of(solution)} after {done}, against an optimum of {best}",
            },
            _ => Reading.Trouble("GBD met numerical trouble"),
        };
    });

    /// <summary>
    /// The printed constant gives the smaller set D and no lower optimum, so its points serve for both constants.
    /// </summary>
    private Reading LeastIterations(Scenario scenario) => lab.IfFeasible(scenario, (_, optimum) =>
    {
        var level = optimum.Low * (1 - SolveOptions.Default.Gap);
        var data = Lab.Literal(scenario, BigM.Printed);
        var count = HidingSet.Find(data, level, MostIterations + 1, () => lab.IsCancelled).Count;
        return Reading.Between(count, double.PositiveInfinity) with
        {
            Note = Invariant(
                $"{count} selections, each two with a point of D below {new Watts(level)} halfway between them"),
        };
    });
}
