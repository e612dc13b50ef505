using FdDas.Experiments;
using FdDas.Paper.Benders;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>Proposition 1, and how much the cuts rule out.</summary>
internal sealed class CutClaims(Lab lab)
{
    private const string Valid = "No cut of GBD excludes a feasible selection or overstates its power";
    private const string Tight = "An optimality cut equals the power of the selection at which it was made";
    private const string Prunes = "The cuts spare GBD at least half of all selections";
    private const string Overstated = "The greatest relative overstatement by any cut at any feasible selection";
    private const string Short = "The greatest relative shortfall of a cut there";
    private const string Spared = "The share of all selections that are never visited and that a cut rules out";

    private static readonly Criterion Near = Criterion.AtMost(1e-2, margin: 1e-2);
    private static readonly Criterion Half = Criterion.AtLeast(0.5).InTheMedian();

    public IEnumerable<Claim> All()
    {
        var tiny = lab.Tiny with { Trials = lab.Plan.LiteralGbdTrials };
        return
        [
            tiny.Claim(Subject.Paper, "cuts-valid", $"{Valid}.",
                $"{Overstated}, with the full program's multipliers and with closed-form ones", GbdClaims.Exact,
                s => lab.IfGbdEnds(s, Formulation.Paper, (run, _) => Overstatement(s, [run, lab.Printed(s).State]))),
            tiny.Claim(Subject.Paper, "cuts-tight", $"{Tight}.", $"{Short}, with closed-form multipliers", Near,
                s => lab.IfEnumerable(s, _ => Shortfall(lab.Printed(s).State))),
            lab.Small.Claim(Subject.Edge, "cuts-prune", $"{Prunes} of a small network.",
                $"{Spared}, in Table I as printed with closed-form multipliers", Half,
                s => lab.IfEnumerable(s, _ => RuledOut(lab.Printed(s).State))),
            tiny.Claim(Subject.Edge, "cuts-prune-sdp",
                $"{Prunes} of a small network, with the full program's multipliers.",
                Spared, Half, s => lab.IfGbdEnds(s, Formulation.Paper, (run, _) => RuledOut(run))),
            Ours("cuts-valid-ours", Valid, Overstated, GbdClaims.Exact, run => Overstatement(run.Scenario, [run])),
            Ours("cuts-tight-ours", Tight, Short, Near, Shortfall),
            Ours("cuts-prune-ours", Prunes, Spared, Half, RuledOut),
        ];
    }

    /// <summary>A run's cuts, without the circuits' power that every master problem starts with.</summary>
    private static Cut[] Made(BendersState run) => [.. run.Cuts.Skip(1)];

    private static double Overstatement(Cut cut, Arr<int> active, double power) =>
        cut.Kind == CutKind.Optimality ? (cut.At(active) / power) - 1
        : cut.Greatest > 0 ? cut.At(active) / cut.Greatest
        : 0;

    private static Reading Shortfall(BendersState run)
    {
        var shortfalls =
            from visit in run.Visits.AsEnumerable()
            where double.IsFinite(visit.Power)
            let cuts = visit.Cuts.AsEnumerable().Where(cut => cut.Kind == CutKind.Optimality)
            from cut in cuts
            select 1 - (cut.At(visit.Active) / visit.Power);
        return shortfalls.Any() ? Reading.Of(shortfalls.Max()) : Reading.Vacuous("no optimality cut was made");
    }

    private static Reading RuledOut(BendersState run)
    {
        var all = PrintedGbd.Selections(run.Scenario.Antennas.Count);
        var level = run.UpperBound * (1 - SolveOptions.Default.Gap);
        var cuts = Made(run);
        var bounds = all.Where(active => !run.Visits.Exists(visit => visit.Active.SequenceEqual(active)))
            .Select(active => PrintedGbd.Bound(cuts, active))
            .Where(bound => bound >= level)
            .ToArray();
        var excluded = bounds.Count(double.IsPositiveInfinity);
        return Reading.Of((double)bounds.Length / all.Length) with
        {
            Note = Invariant(
                $"of {all.Length} selections, {run.Visits.Count} were visited, feasibility cuts ruled out ")
                + Invariant($"{excluded} and optimality cuts {bounds.Length - excluded}"),
        };
    }

    private Claim Ours(
        string id, string statement, string measured, Criterion criterion, Func<BendersState, Reading> measure) =>
        lab.Small.Claim(Subject.Ours, id, $"{statement}, in the tight formulation.", measured, criterion,
            s => lab.IfGbdEnds(s, Formulation.Tight, (run, _) => measure(run)));

    private Reading Overstatement(Scenario scenario, BendersState[] runs)
    {
        var cuts = runs.SelectMany(Made).ToArray();
        var overstatements =
            from active in PrintedGbd.Selections(scenario.Antennas.Count)
            let power = PowerBand.Of(lab.Fixed(scenario, active)).High
            where double.IsFinite(power)
            from cut in cuts
            select Overstatement(cut, active, power);
        return cuts.Length == 0 ? Reading.Vacuous("no cut was made") : Reading.Of(overstatements.Max());
    }
}
