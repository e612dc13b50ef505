using FdDas.Benders;
using FdDas.Literal;
using FdDas.Numerics;
using FdDas.Scheduling;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Semidefinite;

namespace FdDas.Solving;

/// <summary>From valid options to the method that they name.</summary>
internal static class Methods
{
    public static Fin<Findings> Run(PreparedScenario prepared, SolveOptions options, Budget budget)
    {
        var scenario = prepared.Problem.Scenario;
        return options switch
        {
            { Formulation: Formulation.Paper, Method: Method.Gbd } => PaperFormulation.Gbd(scenario, options, budget),
            { Formulation: Formulation.Paper } => PaperFormulation.Sca(scenario, options, budget),
            { Solver: SelectionSolver.Sdp } => InputError.Unless(
                SdpMethods.Faults(scenario, Selection(scenario, options).Count),
                () => BySdp(prepared, options, budget)),
            _ => ByDuality(prepared, options, budget),
        };
    }

    /// <summary>
    /// Without caps, duality may bound a selection beyond any use and still not prove it infeasible. A Farkas ray does.
    /// </summary>
    internal static Findings DualityThenSdp(PreparedScenario prepared, Arr<int> active, Budget budget)
    {
        var scenario = prepared.Problem.Scenario;
        var findings = prepared.Findings(active);
        if (findings.IsDecided || SdpMethods.Faults(scenario, active.Count).Any())
            return findings;
        var second = new SdpMethods(scenario, budget).Fixed(active);
        return second.IsDecided ? second : findings;
    }

    /// <summary>One of the two methods that can write a proof.</summary>
    internal static Findings Provable(PreparedScenario prepared, SolveOptions options, Budget budget, SearchListener listener)
    {
        if (options.Method == Method.Bnb)
            return BranchAndBound.Run(prepared.Problem, prepared.Start(options), options, budget, listener);
        var active = Selection(prepared.Problem.Scenario, options);
        return SelectionCells.Narrow(prepared.Problem, active, DualityThenSdp(prepared, active, budget), Aim.Of(options));
    }

    private static Findings ByDuality(PreparedScenario prepared, SolveOptions options, Budget budget)
    {
        var problem = prepared.Problem;
        return options.Method switch
        {
            Method.Fixed or Method.Bnb => Provable(prepared, options, budget, SearchListener.Silent),
            Method.Exhaustive => ExhaustiveSearch.Run(problem, prepared.Start(options), options, budget),
            Method.Sca => DefaultMethod.Run(problem, prepared.Start(options), options, budget),
            _ => Gbd(prepared, options, budget, active => DualityThenSdp(prepared, active, budget)),
        };
    }

    private static Findings BySdp(PreparedScenario prepared, SolveOptions options, Budget budget)
    {
        var problem = prepared.Problem;
        var sdp = new SdpMethods(problem.Scenario, budget);
        return options.Method switch
        {
            Method.Fixed => sdp.Fixed(Selection(problem.Scenario, options)),
            Method.Exhaustive when problem.Antennas <= SdpMethods.MostExhaustiveAntennas => sdp.Exhaustive(),
            Method.Gbd => Gbd(prepared, options, budget, active => sdp.Visit(active, prepared.Findings)),
            _ => sdp.Confirm(ByDuality(prepared, options, budget)),
        };
    }

    /// <summary>If time runs out before GBD has visited a better selection, it returns one that was solved before it.</summary>
    private static Findings Gbd(PreparedScenario prepared, SolveOptions options, Budget budget, Func<Arr<int>, Findings> solve)
    {
        var allOn = prepared.AllOn;
        var formulation = TightFormulation.Of(prepared.Problem, options, budget, solve);
        var run = formulation.Run(options, budget);
        var findings = run.Findings();
        var seen = formulation.Seen.Or(allOn);
        return budget.IsSpent && seen.Power < run.UpperBound * (1 - Tolerances.Searching.Settled)
            ? seen.Findings(run.Bound) with { Trace = findings.Trace, StopReason = findings.StopReason, Work = findings.Work }
            : findings;
    }

    private static Arr<int> Selection(Scenario scenario, SolveOptions options)
    {
        var sorted = options.Active.IfNone(scenario.Antennas.AllOn).AsSpan().ToArray();
        System.Array.Sort(sorted);
        return sorted;
    }
}
