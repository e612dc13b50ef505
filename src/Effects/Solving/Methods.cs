using FdDas.Beamforming;

namespace FdDas.Solving;

/// <summary>From valid options to the method that they name.</summary>
internal static class Methods
{
    public static Fin<Solution> Run(ScaledProblem problem, SolveOptions options, Budget budget) => options switch
    {
        { Formulation: Formulation.Paper } => new InputError("--formulation", "paper is not available"),
        { Solver: SelectionSolver.Sdp } => new InputError("--solver", "sdp is not available"),
        { Method: Method.Fixed } => new DualitySolver(problem).Findings(problem.Mask(options.Active.IfNone(() => Enumerable.Range(0, problem.Antennas).ToArr()))),
        { Method: Method.Exhaustive } => ExhaustiveSearch.Run(problem, budget),
        { Method: Method.Sca } => Sca.Run(problem, options, budget).Findings,
        { Method: Method.Bnb } => BranchAndBound.Run(problem, options, budget),
        _ => new InputError("--method", "gbd is not available"),
    };
}
