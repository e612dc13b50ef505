using FdDas.OneSelection.Duality;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;

namespace FdDas.OneSelection;

/// <summary>The exact solver of one selection, for the scenario's receiver.</summary>
internal static class ExactSolver
{
    /// <summary>The findings on one selection.</summary>
    public static Findings Solve(Scenario scenario, Arr<int> active)
    {
        var problem = new ScaledProblem(scenario);
        return Findings(problem, problem.Mask(active), new(problem));
    }

    /// <summary>Solves a selection, or stops without a policy once its bound passes the cutoff.</summary>
    [MethodImpl(Inline)]
    public static SelectionVerdict Solve(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace) =>
        problem.Receiver == UplinkReceiver.Mmse
            ? MmseSolver.Solve(problem, selection, cutoff, workspace.Mmse).Verdict
            : DualitySolver.Solve(problem, selection, cutoff, workspace.Duality).Verdict;

    /// <inheritdoc cref="Solve(Scenario, Arr{int})"/>
    public static Findings Findings(ScaledProblem problem, ReadOnlySpan<bool> selection, Workspace workspace)
    {
        if (problem.Receiver != UplinkReceiver.Mmse)
            return DualitySolver.Findings(problem, selection, workspace.Duality);
        var answer = MmseSolver.Solve(problem, selection, double.PositiveInfinity, workspace.Mmse);
        return answer.Verdict.Findings() with { Policy = answer.Policy(selection) };
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public DualitySolver.Workspace Duality { get; } = new(problem);

        public MmseSolver.Workspace Mmse => field ??= new(problem, Duality);
    }
}
