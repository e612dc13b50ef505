using FdDas.Benders;
using FdDas.Literal;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search;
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

    private static Findings ByDuality(PreparedScenario prepared, SolveOptions options, Budget budget)
    {
        var problem = prepared.Problem;
        return options.Method switch
        {
            Method.Fixed => DualityThenSdp(prepared, Selection(problem.Scenario, options), budget),
            Method.Exhaustive => ExhaustiveSearch.Run(problem, prepared.Start(options), options, budget),
            Method.Sca => Sca.Run(problem, prepared.Start(options), options, budget, new(problem)).Findings,
            Method.Bnb => BranchAndBound.Run(problem, prepared.Start(options), options, budget, SearchListener.Silent),
            _ => Gbd(problem, options, budget, active => DualityThenSdp(prepared, active, budget)),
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
            Method.Gbd => Gbd(problem, options, budget, active => sdp.Visit(active, prepared.Findings)),
            _ => sdp.Confirm(ByDuality(prepared, options, budget)),
        };
    }

    private static Findings Gbd(
        ScaledProblem problem, SolveOptions options, Budget budget, Func<Arr<int>, Findings> solve) =>
        TightFormulation.Of(problem, options, budget, solve).Run(options, budget).Findings();

    private static Arr<int> Selection(Scenario scenario, SolveOptions options)
    {
        var sorted = options.Active.IfNone(scenario.Antennas.AllOn).AsSpan().ToArray();
        System.Array.Sort(sorted);
        return sorted;
    }
}
