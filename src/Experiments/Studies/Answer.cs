using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>What a scheme says of a drop, before the study has checked it.</summary>
internal sealed record Answer(DropStatus Status, Option<Policy> Policy, Option<Solution> Solution, string Note = "")
{
    /// <summary>What a scheme of the user's own reported besides its policy.</summary>
    public SchemeReport? Report { get; private init; }

    public static Answer Of(SchemeReport report) =>
        new(report.Status, report.Policy, None, report.Note.ReplaceLineEndings(" ")) { Report = report };

    public static Answer Of(Solution solution) => new(StatusOf(solution), solution.Policy, solution);

    /// <summary>The best policy of a given selection says nothing of other selections, so it is never optimal and has no bound.</summary>
    public static Answer OfSelection(Solution solution) => solution.Status == SolveStatus.Infeasible
        ? new(DropStatus.Infeasible, None, None, "the chosen antennas cannot meet the targets")
        : OfPolicy(solution.Policy);

    public static Answer OfPolicy(Option<Policy> policy) => new(policy.IsSome ? DropStatus.Feasible : DropStatus.Undecided, policy, None);

    private static DropStatus StatusOf(Solution solution) => solution.Status switch
    {
        SolveStatus.Optimal => DropStatus.Optimal,
        SolveStatus.Feasible => DropStatus.Feasible,
        SolveStatus.Infeasible => DropStatus.Infeasible,
        _ => DropStatus.Undecided,
    };
}
