using FdDas.OneSelection.Duality;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection;

/// <summary>A verdict on one selection, and a view of its policy that lasts until the next solve.</summary>
internal readonly ref struct ExactAnswer
{
    private readonly SelectionAnswer duality;
    private readonly OperatingPoint? mmse;
    private readonly SelectionEvidence? mmseEvidence;

    public ExactAnswer(SelectionAnswer duality)
    {
        this.duality = duality;
        Verdict = duality.Verdict;
    }

    public ExactAnswer(MmseAnswer answer) => (Verdict, mmse, mmseEvidence) = (answer.Verdict, answer.Best, answer.Evidence);

    public SelectionVerdict Verdict { get; }

    /// <inheritdoc cref="SelectionAnswer.Evidence"/>
    public SelectionEvidence? Evidence(double cutoff) => mmse is null ? duality.Evidence(cutoff) : mmseEvidence;

    public Findings Findings(ScaledProblem problem, ReadOnlySpan<bool> selection)
    {
        var findings = Verdict.Findings();
        if (!Verdict.HasPolicy)
            return findings;
        return mmse is null
            ? findings with { Policy = duality.Policy(problem, selection), Multipliers = duality.Multipliers(problem) }
            : findings with { Policy = mmse.Policy(selection) };
    }
}

/// <summary>The exact solver of one selection, for the scenario's receiver.</summary>
internal static class ExactSolver
{
    /// <summary>Solves a selection, or stops without a policy once its bound passes the cutoff.</summary>
    [MethodImpl(Inline)]
    public static ExactAnswer Answer(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace) =>
        ReceiverModel.Of(problem).FollowsBeams
            ? new(MmseSolver.Solve(problem, selection, cutoff, workspace.Mmse))
            : new ExactAnswer(DualitySolver.Solve(problem, selection, cutoff, workspace.Duality));

    /// <summary>For a heuristic. Under MMSE the policy is that of a short descent, and the bound is only a first one.</summary>
    [MethodImpl(Inline)]
    public static ExactAnswer Quickly(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace) =>
        ReceiverModel.Of(problem).FollowsBeams
            ? new(MmseSolver.Quickly(problem, selection, cutoff, workspace.Mmse))
            : Answer(problem, selection, cutoff, workspace);

    /// <inheritdoc cref="Answer"/>
    public static SelectionVerdict Solve(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace) =>
        Answer(problem, selection, cutoff, workspace).Verdict;

    /// <summary>The findings on one selection.</summary>
    public static Findings Findings(ScaledProblem problem, ReadOnlySpan<bool> selection, Workspace workspace) =>
        Answer(problem, selection, double.PositiveInfinity, workspace).Findings(problem, selection);

    /// <inheritdoc cref="Findings"/>
    public static Findings Solve(Scenario scenario, Arr<int> active)
    {
        var problem = new ScaledProblem(scenario);
        return Findings(problem, problem.Mask(active), new(problem));
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public DualitySolver.Workspace Duality { get; } = new(problem);

        public MmseSolver.Workspace Mmse => field ??= new(problem, Duality);
    }
}
