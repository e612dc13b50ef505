using FdDas.Problem;
using FdDas.Scheduling;

namespace FdDas.Goals;

/// <summary>What the searches for one goal share: the problem, the limits, the work so far and the progress display.</summary>
internal sealed class GoalRun(ScaledProblem problem, GoalOptions options, Budget budget, Action<GoalStep>? progress)
{
    public ScaledProblem Problem => problem;

    public GoalOptions Options => options;

    public Budget Budget => budget;

    public Work Work { get; private set; }

    public long NodesLeft => options.MostNodes - Work.Nodes;

    public bool MayGoOn => NodesLeft > 0 && !budget.IsSpent;

    /// <summary>The limit that has been reached, if any.</summary>
    public Option<StopReason> Limit => budget.IsSpent ? budget.Reason : NodesLeft <= 0 ? StopReason.NodeLimit : None;

    public static Fin<Maximum> Maximise(
        Scenario scenario, GoalOptions options, TimeProvider clock, Action<GoalStep>? progress, CancellationToken cancellation) =>
        Search(scenario, options, clock, progress, cancellation).Map(found => found.Maximum);

    /// <summary>The answer, with the findings that it was drawn from.</summary>
    public static Fin<(Maximum Maximum, GoalFindings Findings)> Search(
        Scenario scenario, GoalOptions options, TimeProvider clock, Action<GoalStep>? progress, CancellationToken cancellation) =>
        InputError.Unless(GoalRules.Faults(scenario, options), () => unit).Bind(_ =>
        {
            var budget = new Budget(new() { TimeLimit = options.TimeLimit, Threads = options.Threads }, null, clock, cancellation)
            {
                Grace = Budget.GraceFor(scenario),
            };
            var run = new GoalRun(new ScaledProblem(scenario).Until(budget.Deadline), options, budget, progress);
            var findings = options.Goal switch
            {
                Goal.Sinr => new MarginSearch(run).Run(),
                Goal.Users => new UserSearch(run).Run(),
                _ => new RateSearch(run).Run(),
            };
            return GoalConclusion.Draw(scenario, options, findings, run.Limit).Map(maximum => (maximum with { SolveTime = budget.Elapsed }, findings));
        });

    public void Add(Work work) => Work += work;

    /// <summary>A value of minus infinity stands for none.</summary>
    public void Report(double value, double bound) =>
        progress?.Invoke(new(Work.Nodes, double.IsFinite(value) ? value : None, Math.Max(value, bound)));
}
