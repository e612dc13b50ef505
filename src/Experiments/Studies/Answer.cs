using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Studies;

/// <summary>What a scheme says of a drop, before the study has checked it.</summary>
internal sealed record Answer(DropStatus Status, Option<Policy> Policy, Option<Solution> Solution, string Note = "")
{
    /// <summary>The solver's word on its policy's power, or on its value under a goal; otherwise NaN.</summary>
    public double Value { get; init; } = double.NaN;

    /// <summary>No policy of the scheme's problem has a better value; NaN where that is not known.</summary>
    public double Bound { get; init; } = double.NaN;

    /// <summary>Selections solved plus relaxations evaluated; NaN where that is not known.</summary>
    public double Subproblems { get; init; } = double.NaN;

    /// <summary>NaN where they are not known.</summary>
    public double Iterations { get; init; } = double.NaN;

    /// <summary>The scenario that the policy belongs to, where a rival has derived one.</summary>
    public Option<Scenario> Derived { get; init; }

    /// <summary>The antennas that a user's scheme chose, where it left the rest to the solver.</summary>
    public Option<Arr<int>> Selection { get; private init; }

    /// <summary>No policy on those antennas has a better value; null where there is no such selection.</summary>
    public double? SelectionBound { get; private init; }

    /// <summary>What the scheme itself said, as a file holds it.</summary>
    public GivenAnswer Given => Selection.Match<GivenAnswer>(
        active => new GivenAnswer.Selection(active),
        () => Policy.Match<GivenAnswer>(policy => new GivenAnswer.Whole(policy), () => new GivenAnswer.NoPolicy(Status == DropStatus.Infeasible)));

    public static Fin<Answer> Of(GivenAnswer given, Scenario scenario, Aim aim, CancellationToken cancellation) => given switch
    {
        GivenAnswer.Selection chosen => OfSelection(chosen.Active, scenario, aim, cancellation),
        GivenAnswer.Whole whole => OfPolicy(whole.Policy),
        GivenAnswer.NoPolicy { SaysInfeasible: true } => Of(SchemeReport.Infeasible("infeasible"), aim),
        _ => OfPolicy(None),
    };

    public static Fin<Answer> Of(SchemeReport report, Aim aim) =>
        from bound in aim.BoundIn(report)
        from iterations in report.Iterations.Exists(count => count < 0)
            ? FinFail<double>(Error.New("the reported iterations are negative"))
            : report.Iterations.Match(count => (double)count, double.NaN)
        select new Answer(report.Status, report.Policy, None, report.Note.ReplaceLineEndings(" ")) { Bound = bound, Iterations = iterations };

    public static Answer Of(Solution solution) => Of(solution.Status, solution.Policy, solution.Work) with
    {
        Solution = solution,
        Value = solution.TotalPower.Match(power => power.Value, double.NaN),
        Bound = solution.LowerBound.Value,
    };

    public static Answer Of(Maximum maximum) =>
        Of(maximum.Status, maximum.Policy, maximum.Work) with { Value = maximum.Value.IfNone(double.NaN), Bound = maximum.UpperBound };

    /// <summary>The best policy of a given selection says nothing of other selections, so it is never optimal and has no bound.</summary>
    public static Fin<Answer> OfSelection(Arr<int> active, Scenario scenario, Aim aim, CancellationToken cancellation) =>
        from solved in aim.Pursue(scenario, new(new() { Method = Method.Fixed, Active = active }), cancellation)
        let answer = solved.Status == DropStatus.Infeasible
            ? new(DropStatus.Infeasible, None, None, solved.Note.Length > 0 ? solved.Note : aim.WhyInfeasible)
            : OfPolicy(solved.Policy) with { SelectionBound = solved.Bound }
        select answer with { Selection = active };

    public static Answer OfPolicy(Option<Policy> policy) => new(policy.IsSome ? DropStatus.Feasible : DropStatus.Undecided, policy, None);

    /// <summary>With the work of all the calls that led to it.</summary>
    public Answer After(IReadOnlyCollection<Answer> calls) =>
        this with { Subproblems = calls.Sum(call => call.Subproblems), Iterations = calls.Sum(call => call.Iterations) };

    public Answer Noting(string note) => this with { Note = string.Join("; ", new[] { Note, note }.Where(part => part.Length > 0)) };

    private static Answer Of(SolveStatus status, Option<Policy> policy, Work work) =>
        new(StatusOf(status), policy, None) { Subproblems = work.Selections + work.Relaxations, Iterations = work.Iterations };

    private static DropStatus StatusOf(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => DropStatus.Optimal,
        SolveStatus.Feasible => DropStatus.Feasible,
        SolveStatus.Infeasible => DropStatus.Infeasible,
        _ => DropStatus.Undecided,
    };
}
