using FdDas.Benders;
using FdDas.Scheduling;
using FdDas.Semidefinite;
using FdDas.Solutions;

namespace FdDas.Literal;

/// <summary>The paper's two algorithms on its own big-M problem. The results are findings for <c>Conclusion.Draw</c>.</summary>
internal static class PaperFormulation
{
    /// <summary>The problem's data, or why it is refused.</summary>
    public static Fin<BigMData> Admit(Scenario scenario, BigM constant) => InputError.Unless(BigMData.Faults(scenario), () => new BigMData(scenario, constant));

    /// <summary>Table I before its first iteration: every antenna on, unless the options give a start.</summary>
    public static BendersState Start(Scenario scenario, SolveOptions options) => new(scenario)
    {
        Next = StartingPoint.Of(options, scenario.Antennas.Count).Match(Cut.Nearest, scenario.Antennas.AllOn),
    };

    public static Fin<Solution> Gbd(Scenario scenario, SolveOptions options, Budget budget) => Admit(scenario, options.BigM).Map(data =>
    {
        var primal = new LiteralPrimal(data, InteriorPoint.Until(() => budget.IsSpent));
        return OfOriginalProblem(data, BendersLoop.Run(Start(scenario, options), primal.Visit, options, budget).Findings());
    });

    public static Fin<Solution> Sca(Scenario scenario, SolveOptions options, Budget budget) => Admit(scenario, options.BigM).Map(data =>
        OfOriginalProblem(data, new LiteralSca(data, InteriorPoint.Until(() => budget.IsSpent)).Solve(options, budget)));

    /// <summary>The printed C15 makes a narrower problem, whose bounds and multipliers prove less about the real one.</summary>
    private static Solution OfOriginalProblem(BigMData data, Solution findings)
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
