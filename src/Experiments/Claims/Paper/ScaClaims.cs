using FdDas.Experiments;
using FdDas.Numerics;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>Table II: as written in a small network, on our relaxation, and with our local search.</summary>
internal sealed class ScaClaims(Lab lab)
{
    /// <summary>The paper shows SCA after this many iterations.</summary>
    public const int Iterations = 20;

    private const string Rise = "The greatest relative rise of the penalised objective in a step";
    private const string Distance = "The greatest distance of an s_l from 0 or 1 after at most 20 iterations";
    private const string Loss = "The dB by which its selection's power exceeds the optimum's certified band";

    private static readonly Criterion Descends = Criterion.AtMost(1e-4, margin: 1e-2);
    private static readonly Criterion Binary = Criterion.AtMost(Tolerances.Literal.Resolution, margin: 1e-4);

    public static Criterion Prompt { get; } = Criterion.AtMost(Iterations - 1);

    public static Criterion NearlyOptimal { get; } = Criterion.AtMost(0.1).OnShare(0.9);

    public IEnumerable<Claim> All() =>
    [
        lab.Tiny.Claim(Subject.Paper, "sca-descends", "SCA's objective never rises.", $"{Rise}, from s = ½", Descends, s => Literal(s, 0.5, LiteralRise)),
        lab.Tiny.Claim(Subject.Paper, "sca-rank-one", "Each W_k of SCA's answer has rank one.", $"{RankClaims.Ratio}, from s = ½",
            RankClaims.RankOne, s => Literal(s, 0.5, (run, _) => Reading.Of(run[^1].EigenvalueRatios.Max()))),
        .. Empirical().Select(claim => claim with { IsEmpirical = true }),
        lab.Large.Claim(Subject.Ours, "sca-descends-ours", "No step of tight SCA raises the objective at that step's φ.",
            Rise, Descends, s => TightIterates(s, TightRise)) with { Shrinks = true },
        lab.Large.Claim(Subject.Ours, "sca-binary-ours", "Tight SCA ends at a binary s within 20 iterations.", Distance, Binary,
            s => TightIterates(s, run => Reading.Of(run.FractionalPoint.Match(FromBinary, 0.0)))) with { Shrinks = true, IsEmpirical = true },
        lab.Large.Claim(Subject.Ours, "sca-optimal-ours-alone", "Tight SCA, rounded and repaired but without local search, is practically optimal.",
            Loss, NearlyOptimal, s => TightLoss(s, run => run.PowerBeforeSearch)) with { IsEmpirical = true },
        lab.Large.Claim(Subject.Ours, "sca-optimal-ours-search", "Tight SCA with local search is practically optimal.",
            Loss, NearlyOptimal, s => TightLoss(s, run => run.TotalPower)) with { IsEmpirical = true },
    ];

    private static double FromBinary(Arr<double> s) => s.Max(on => Math.Min(on, 1 - on));

    private static Reading LiteralRise(Arr<PenaltyIterate> run, PowerBand optimum) => run.Count < 2
        ? Reading.Vacuous("SCA ended in one iteration")
        : Reading.Of(Enumerable.Range(1, run.Count - 1).Max(i => (run[i].Objective / run[i - 1].Objective) - 1));

    private static Reading LiteralIterations(Arr<PenaltyIterate> run, PowerBand optimum) =>
        Reading.Between(run.Count, run.Count < Iterations ? run.Count : double.PositiveInfinity);

    private static Reading LiteralDistance(Arr<PenaltyIterate> run, PowerBand optimum) =>
        Reading.Of(FromBinary(run[^1].S)) with { Note = $"s = ({string.Join(", ", run[^1].S.AsEnumerable().Select(s => Invariant($"{s:G3}")))})" };

    /// <summary>φ grows, so the step's start is priced again at the step's φ.</summary>
    private static Reading TightRise(Solution run)
    {
        var steps = run.Trace.AsEnumerable().Where(step => step.Phase == "sca")
            .Select(step => (Objective: ((Watts)step.Objective).Value, Penalty: ((Watts)step.Penalty).Value, Spread: (double)step.Fractionality))
            .ToArray();
        return Reading.Of(steps.Zip(steps.Skip(1), (from, to) => (to.Objective / (from.Objective + ((to.Penalty - from.Penalty) * from.Spread))) - 1).Max());
    }

    /// <summary>The paper reports these of N = 60 alone, and leaves the start open.</summary>
    private Claim[] Empirical() =>
    [
        lab.Tiny.Claim(Subject.Edge, "sca-iterations", "In a small network, SCA converges in under 20 iterations.",
            "The iterations from s = ½ until s rests", Prompt, s => Literal(s, 0.5, LiteralIterations)),
        lab.Tiny.Claim(Subject.Edge, "sca-binary", "In a small network, SCA from s = ½ ends at a binary s.",
            Distance, Binary, s => Literal(s, 0.5, LiteralDistance)),
        lab.Tiny.Claim(Subject.Edge, "sca-optimal", "In a small network, SCA from s = ½, rounded, is practically optimal.",
            Loss, NearlyOptimal, s => RoundedLoss(s, 0.5)),
        lab.Tiny.Claim(Subject.Edge, "sca-optimal-all-on", "In a small network, SCA from s = 1, rounded, is practically optimal.",
            Loss, NearlyOptimal, s => RoundedLoss(s, 1)),
    ];

    private Reading RoundedLoss(Scenario scenario, double start) =>
        Literal(scenario, start, (run, optimum) => PowerBand.Of(lab.Fixed(scenario, Cut.Nearest(run[^1].S))).DecibelsOver(optimum));

    private Reading Literal(Scenario scenario, double start, Func<Arr<PenaltyIterate>, PowerBand, Reading> measure) =>
        Lab.IfFullProgramFits(scenario, () => lab.IfFeasible(scenario, (_, optimum) =>
        {
            var options = new SolveOptions { Start = Array(start), IterationLimit = Iterations };
            var run = lab.Once(scenario, Invariant($"sca {start}"), () => lab.Sca(scenario, options));
            return run.IsEmpty || !run[^1].IsExact
                ? Reading.Trouble("a subproblem of SCA was not solved accurately")
                : measure(run, optimum);
        }));

    private Solution Tight(Scenario scenario) => lab.Once(scenario, "tight sca", () => lab.Solve(scenario, new() { IterationLimit = Iterations }));

    private Reading TightIterates(Scenario scenario, Func<Solution, Reading> measure) => Tight(scenario) switch
    {
        { Status: SolveStatus.Infeasible } => Reading.Vacuous("the scenario has no policy"),
        { Status: SolveStatus.Unknown } => lab.IfFeasible(scenario, (_, _) => measure(Tight(scenario))),
        var run => measure(run),
    };

    private Reading TightLoss(Scenario scenario, Func<Solution, Option<Watts>> power) => lab.IfFeasible(scenario, (_, optimum) =>
        PowerBand.Exactly(power(Tight(scenario)).Match(found => found.Value, double.PositiveInfinity)).DecibelsOver(optimum));
}
