using FdDas.Paper.Benders;
using FdDas.Scheduling;
using Google.OrTools.LinearSolver;
using Milp = Google.OrTools.LinearSolver.Solver;

namespace FdDas.Benders;

/// <summary>Solves the master problem with SCIP, on one thread. Nothing else refers to OR-Tools, so it is loaded only here.</summary>
internal static class MasterSolver
{
    /// <summary>Ctrl-C is ours to handle. On dense cuts, plain branching is quicker than presolving, cutting planes and heuristics.</summary>
    private const string Settings = """
        misc/catchctrlc = FALSE
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        presolving/maxrounds = 0
        presolving/maxrestarts = 0
        branching/pscost/priority = 100000
        conflict/enable = FALSE
        """;

    /// <summary>
    /// At SCIP's dual tolerance of 10⁻⁷ a steep cut can lift the bound 10⁻⁶ above the truth. A larger objective tightens that tolerance;
    /// setting it directly makes the LP solver write warnings.
    /// </summary>
    private const double ObjectiveScale = 1e3;

    private static readonly string[] Heuristics =
    [
        "alns", "rens", "rins", "gins", "crossover", "feaspump", "adaptivediving", "conflictdiving", "distributiondiving", "farkasdiving",
        "fracdiving", "guideddiving", "linesearchdiving", "objpscostdiving", "pscostdiving", "rootsoldiving", "veclendiving",
    ];

    public static MasterAnswer Solve(MasterProblem problem, Budget budget)
    {
        using var milp = new Milp("master", Milp.OptimizationProblemType.SCIP_MIXED_INTEGER_PROGRAMMING);
        using var parameters = new MPSolverParameters();
        var s = milp.MakeBoolVarArray(problem.Antennas);
        var power = milp.MakeNumVar(problem.Least, double.PositiveInfinity, "power");
        foreach (var cut in problem.Cuts + problem.Exclusions)
        {
            var row = milp.MakeConstraint(double.NegativeInfinity, -cut.Constant);
            for (var l = 0; l < s.Length; l++)
                row.SetCoefficient(s[l], cut.Slopes[l]);
            row.SetCoefficient(power, cut.Kind == CutKind.Optimality ? -1 : 0);
        }

        milp.Objective().SetCoefficient(power, ObjectiveScale);
        milp.Objective().SetMinimization();
        milp.SetSolverSpecificParametersAsString(string.Join('\n', Heuristics.Select(name => $"heuristics/{name}/freq = -1").Prepend(Settings)));
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        budget.Remaining.IfSome(left => milp.SetTimeLimit((long)Math.Ceiling(left.TotalMilliseconds) + 1));

        return Interruptibly(milp, parameters, budget.Cancellation) switch
        {
            Milp.ResultStatus.OPTIMAL => new(Bound(), Cut.Nearest(s.Select(variable => variable.SolutionValue()).ToArr()), Finished: true),
            Milp.ResultStatus.INFEASIBLE => new(double.PositiveInfinity, None, Finished: true),
            Milp.ResultStatus.FEASIBLE => new(Bound(), None, Finished: false),
            _ => new(0, None, Finished: false),
        };

        double Bound() => problem.Unit * milp.Objective().BestBound() / ObjectiveScale;
    }

    /// <summary>SCIP forgets an interruption that comes before it has started, so the request is repeated until the solve ends.</summary>
    private static Milp.ResultStatus Interruptibly(Milp milp, MPSolverParameters parameters, CancellationToken cancellation)
    {
        var reminder = new Timer(_ => milp.InterruptSolve());
        try
        {
            using (cancellation.Register(() => reminder.Change(TimeSpan.FromMilliseconds(20), TimeSpan.FromMilliseconds(20))))
                return milp.Solve(parameters);
        }
        finally
        {
            // Waits for a running callback, which must not outlive the solver.
            reminder.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
