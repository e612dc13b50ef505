using FdDas.Experiments;
using FdDas.Literal;
using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>Section IV-A: the big-M problem is the original problem, and its primal has a Slater point.</summary>
internal sealed class BigMClaims(Lab lab)
{
    private static readonly Criterion Same = Criterion.AtMost(1e-3, margin: 1e-2);

    public IEnumerable<Claim> All()
    {
        var capped = lab.OneBeam.Changed("with each antenna's cap 5% above the greatest load of the best policy", s => CapsAt(lab, s, 1.05));
        return
        [
            (capped with { Trials = lab.Plan.LiteralGbdTrials }).Claim(
                Subject.Paper, "big-m-printed", "With one antenna's cap as the constant of C15 and C17, the big-M problem is equivalent to the original.",
                "The relative excess of its optimum, by GBD, over the original's", Same, InFull(PrintedExcess)),
            lab.Large.Claim(Subject.Ours, "big-m-printed-60", "At the paper's cap of 48 dBm, the printed C15 admits the best policy that we find.",
                "The largest ‖w_k‖² over the cap", Criterion.AtMost(1, margin: 1e-2), BeamOverCap) with { IsEmpirical = true },
            capped.Claim(Subject.Ours, "big-m-valid", "With the sum of the caps as the constant, the big-M problem has the original's value.",
                "The relative difference at the best selection", Same, ValidDifference),
            lab.Tiny.Changed("without the downlink users", WithoutDownlink).Claim(
                Subject.Edge, "big-m-empty", "The big-M problem is equivalent with no downlink user too, which the paper does not simulate.",
                "The share by which the empty selection, if the big-M constraints admit it, "
                    + "undercuts the original's optimum",
                Same, InFull(EmptyUndercut)),
            lab.Tiny.Claim(Subject.Paper, "slater", "The relaxed primal problem satisfies Slater's condition.",
                "The widest margin that its matrix inequalities can have at once at the best selection, "
                    + "with none asked of the affine ones, where s = 0.7 shows a margin above 1e-6",
                Criterion.AtLeast(1e-6, margin: 9e-7), InFull(SlaterMargin)),
        ];
    }

    /// <summary>Sets every antenna's cap to a multiple of the best policy's greatest load.</summary>
    public static Fin<Scenario> CapsAt(Lab lab, Scenario scenario, double factor) => lab.Best(scenario).Policy.Match(
        best =>
        {
            var cap = new Watts(factor * Enumerable.Range(0, scenario.Antennas.Count).Max(l => Formulas.Radiated(best, l)));
            return scenario.With(antennas: scenario.Antennas with { MaxPower = scenario.Antennas.MaxPower.Map(_ => cap) });
        },
        () => scenario);

    private static Func<Scenario, Reading> InFull(Func<Scenario, Reading> measure) =>
        scenario => Lab.IfFullProgramFits(scenario, () => measure(scenario));

    private static Fin<Scenario> WithoutDownlink(Scenario s) => s.OnlyUsers([], [.. Enumerable.Range(0, s.Uplink.Users.Count)]).Validated();

    /// <summary>With every variable zero, a block is its constant terms, which are all on the diagonal.</summary>
    private static bool AdmitsZero(SdpBlock block) => block.Terms.Where(term => term.Constraint == SdpTerm.Objective)
        .GroupBy(term => (term.Left, term.Right))
        .All(entry => entry.Key.Left == entry.Key.Right && entry.Sum(term => term.Weight.Real) >= 0);

    private Reading PrintedExcess(Scenario scenario) => lab.IfFeasible(scenario, (_, optimum) =>
    {
        var run = lab.Gbd(scenario, Formulation.Paper, BigM.Printed);
        return new PowerBand(run.Bound, run.UpperBound).ExcessOver(optimum);
    });

    private Reading BeamOverCap(Scenario scenario) => lab.IfFeasible(scenario, (best, _) =>
        Reading.Of(best.Beamformers.Max(beam => beam.NormSquared()) / scenario.Antennas.MaxPower.Max(cap => cap.Value)));

    /// <summary>The solver's value is no bound, so a difference may be its own error.</summary>
    private Reading ValidDifference(Scenario scenario) => lab.IfFeasible(scenario, (best, optimum) =>
        RankClaims.AtSelection(lab, scenario, best.Active, (value, _) => Reading.Between(0, Math.Abs((value / optimum.High) - 1))));

    private Reading EmptyUndercut(Scenario scenario) => lab.IfFeasible(scenario, (_, optimum) =>
    {
        var program = new BigMProblem(Lab.Literal(scenario), BigMGoal.Power).At(Cut.Indicator([], scenario.Antennas.Count));
        var idle = Cut.CircuitPower(scenario).Constant;
        return program.Blocks.All(AdmitsZero)
            ? Reading.Of(1 - (idle / optimum.Low)) with { Note = $"C2 reads 0 ≥ 0 with no antenna on: {new Watts(idle)} against {optimum}" }
            : Reading.Of(0);
    });

    /// <summary>The fractional s is a control: it shows that this solve can find a Slater point of this scenario where there is one.</summary>
    private Reading SlaterMargin(Scenario scenario) => lab.IfFeasible(scenario, (best, _) =>
    {
        var (primal, n) = (new LiteralPrimal(Lab.Literal(scenario), lab.Sdp), scenario.Antennas.Count);
        var (control, _) = primal.SlaterMargin(Enumerable.Repeat(0.7, n).ToArr());
        var (margin, answer) = primal.SlaterMargin(Cut.Indicator(best.Active, n));
        return answer.Status == SdpStatus.Solved && control > 1e-6
            ? Reading.Between(margin - Tolerances.Sdp.Solved, margin + Tolerances.Sdp.Solved) with { Note = Invariant($"at s = 0.7 it is {control:G2}") }
            : Reading.Trouble("the margin was not measured accurately");
    });
}
