using FdDas.Benders;
using FdDas.Model.Solutions;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Scheduling;
using FdDas.Semidefinite;

namespace FdDas.Literal;

/// <summary>The paper's two algorithms on its own big-M problem.</summary>
internal static class PaperFormulation
{
    /// <summary>The problem's data, or why it is refused.</summary>
    public static Fin<BigMData> Admit(Scenario scenario, BigM constant) => InputError.Unless(BigMData.Faults(scenario), () => new BigMData(scenario, constant));

    /// <summary>Table I before its first iteration: every antenna on, unless the options give a start.</summary>
    public static BendersState Start(Scenario scenario, SolveOptions options) => new(scenario)
    {
        Next = StartingPoint.Of(options, scenario.Antennas.Count).Match(Cut.Nearest, scenario.Antennas.AllOn),
        CarriesBound = !FullProgram.Fits(scenario),
    };

    public static Fin<Findings> Gbd(Scenario scenario, SolveOptions options, Budget budget) =>
        Admit(scenario, options).Map(data =>
        {
            var sdp = InteriorPoint.Until(() => budget.IsSpent);
            Func<Arr<int>, Visit> primal = FullProgram.Fits(scenario)
                ? new LiteralPrimal(data, sdp).Visit
                : new EliminatedPrimal(data, sdp, options.Solver).Visit;
            Visit Timely(Arr<int> active) => budget.UnlessOverdue(() => primal(active)).IfNone(new Visit(active, new(), []));
            var findings = BendersLoop.Run(Start(scenario, options), Timely, options, budget).Findings();
            return WithRoute(scenario, OfOriginalProblem(data, findings), "The cuts use closed-form multipliers.");
        });

    public static Fin<Findings> Sca(Scenario scenario, SolveOptions options, Budget budget) =>
        Admit(scenario, options).Map(data =>
        {
            var sdp = InteriorPoint.Until(() => budget.IsSpent);
            if (FullProgram.Fits(scenario))
                return OfOriginalProblem(data, new LiteralSca(data, ScaSteps.Full(data, sdp).Within(budget)).Solve(options, budget));

            // This route's bound does not use C15, so it holds for the original problem under either constant.
            var steps = ScaSteps.Eliminated(data, new(data, sdp, options.Solver)).Within(budget);
            return WithRoute(scenario, new LiteralSca(data, steps).Solve(options, budget),
                "Each step is solved or bracketed.");
        });

    private static Fin<BigMData> Admit(Scenario scenario, SolveOptions options)
    {
        var faults = options.Solver == SelectionSolver.Sdp ? SdpMethods.Faults(scenario, scenario.Antennas.Count) : [];
        return InputError.Unless(faults, () => unit).Bind(_ => Admit(scenario, options.BigM));
    }

    private static Findings WithRoute(Scenario scenario, Findings findings, string how) => FullProgram.Fits(scenario)
        ? findings
        : findings with
        {
            Notes = findings.Notes.Insert(0, $"The paper's {FullProgram.Size(scenario)} were eliminated. {how}"),
        };

    /// <summary>The printed C15 makes a narrower problem, whose bounds and multipliers prove less about the real one.</summary>
    private static Findings OfOriginalProblem(BigMData data, Findings findings)
    {
        var bound = new Watts(data.OriginalBound(findings.LowerBound.Value));
        if (bound == findings.LowerBound)
            return findings;

        var narrower = double.IsPositiveInfinity(findings.LowerBound.Value) ? "is infeasible" : $"needs at least {findings.LowerBound}";
        var note = $"The printed C15 also limits each beam to {new Watts(data.BeamCap)}. That narrower problem, which the trace describes, {narrower}; "
            + "the lower bound is for the original problem.";
        return findings with { LowerBound = bound, Multipliers = None, Notes = findings.Notes.Add(note) };
    }
}
