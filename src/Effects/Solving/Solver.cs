using FdDas.Files;
using FdDas.Goals;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Proofs;
using FdDas.Scheduling;
using FdDas.Solving;

namespace FdDas;

/// <summary>The way in to every method.</summary>
public static class Solver
{
    /// <summary>
    /// Finds the active antennas, beams and uplink powers of least total power. Infeasibility and limits are ordinary outcomes,
    /// told by <see cref="Solution.Status"/>; the effect fails only on options that do not fit, or on an internal error.
    /// </summary>
    /// <param name="scenario">The network.</param>
    /// <param name="options">The method and its limits; <see cref="SolveOptions.Default"/> if null.</param>
    /// <param name="progress">Called with each step as it happens, from one thread at a time.</param>
    /// <param name="cancellation">Stops the method, which then returns its best policy and bound.</param>
    public static Eff<Solution> Solve(
        Scenario scenario, SolveOptions? options = null, Action<TraceStep>? progress = null, CancellationToken cancellation = default) =>
        EffMaybe(() => Run(scenario, options ?? SolveOptions.Default, TimeProvider.System, progress, cancellation));

    /// <summary>
    /// Branch and bound that also writes a proof of its bounds, for <c>ProofVerifier</c> or <c>fddas verify</c>. The
    /// proof covers an optimum, infeasibility, or the bound of a stopped search, and is written whole or not at all.
    /// With <see cref="Method.Fixed"/> it is about that one selection.
    /// </summary>
    /// <param name="scenario">The network.</param>
    /// <param name="path">Where the proof goes.</param>
    /// <param name="options">Limits and the gap, with <see cref="Method.Bnb"/> or <see cref="Method.Fixed"/>; the first, without limits, if null.</param>
    /// <param name="progress">Called with each step as it happens, from one thread at a time.</param>
    /// <param name="cancellation">Stops the search, whose proof then covers the bound reached.</param>
    public static Eff<Solution> Prove(
        Scenario scenario,
        string path,
        SolveOptions? options = null,
        Action<TraceStep>? progress = null,
        CancellationToken cancellation = default) =>
        from writable in AtomicFile.Probe(path)
        from proved in TryToProve(scenario, path, options ?? new() { Method = Method.Bnb }, progress, cancellation)
        from written in proved.Written.ToEff()
        select proved.Solution;

    /// <summary>
    /// Finds the policy with the greatest common margin, count of users served, rate or efficiency, and proves an upper
    /// bound on it. As with <see cref="Solve"/>, the effect fails only on options that do not fit, a goal that has no
    /// maximum, or an internal error.
    /// </summary>
    /// <param name="scenario">The network.</param>
    /// <param name="options">The goal and its limits.</param>
    /// <param name="progress">Called as the search goes on, from one thread at a time.</param>
    /// <param name="cancellation">Stops the search, which then returns its best policy and bound.</param>
    public static Eff<Maximum> Maximise(
        Scenario scenario, GoalOptions options, Action<GoalStep>? progress = null, CancellationToken cancellation = default) =>
        EffMaybe(() => GoalRun.Maximise(scenario, options, TimeProvider.System, progress, cancellation));

    /// <summary>
    /// <see cref="Maximise"/>, followed by a second search that writes a proof of its bound. That has the time limit
    /// anew. The effect also fails if the proof cannot be finished or written.
    /// </summary>
    /// <param name="scenario">The network.</param>
    /// <param name="path">Where the proof goes.</param>
    /// <param name="options">The goal and its limits.</param>
    /// <param name="progress">Called as the first search goes on, from one thread at a time.</param>
    /// <param name="cancellation">Stops either search, and leaves no proof.</param>
    public static Eff<Maximum> ProveMaximum(
        Scenario scenario, string path, GoalOptions options, Action<GoalStep>? progress = null, CancellationToken cancellation = default) =>
        from writable in AtomicFile.Probe(path)
        from proved in EffMaybe(() => GoalProving.Run(scenario, path, options, progress, cancellation))
        from written in proved.Written.ToEff()
        select proved.Maximum;

    /// <summary>
    /// The least power of each of many selections of one scenario: far quicker than <see cref="Method.Fixed"/> for
    /// each, since no policy is written out or checked again. Solve the one that you choose for its policy.
    /// </summary>
    /// <param name="scenario">The network.</param>
    /// <param name="selections">The indices of each selection's active antennas.</param>
    /// <param name="threads">Threads to use; one for each core if null.</param>
    /// <param name="cancellation">Makes the effect fail.</param>
    public static Eff<Arr<SelectionPrice>> Price(
        Scenario scenario,
        IEnumerable<Arr<int>> selections,
        int? threads = null,
        CancellationToken cancellation = default) =>
        EffMaybe(() => SelectionPricing.Run(scenario, [.. selections], threads, cancellation));

    /// <summary>As <see cref="Prove"/>, but the solution comes back even if its proof cannot be written.</summary>
    internal static Eff<(Solution Solution, Fin<Unit> Written)> TryToProve(
        Scenario scenario,
        string path,
        SolveOptions options,
        Action<TraceStep>? progress,
        CancellationToken cancellation) => EffMaybe(() =>
    {
        var written = FinSucc(unit);
        var solved = Run(
            scenario,
            options,
            Proving.Faults(options),
            () => new(options, progress, cancellation: cancellation) { Grace = Budget.GraceFor(scenario) },
            (prepared, valid, budget) => Proving.Run(
                prepared.Problem, valid, budget, listener => Methods.Provable(prepared, valid, budget, listener), path, fault => written = fault));
        return solved.Map(solution => (solution, written));
    });

    /// <summary>As <see cref="Solve"/>, by any clock.</summary>
    internal static Fin<Solution> Run(
        Scenario scenario, SolveOptions options, TimeProvider clock, Action<TraceStep>? progress, CancellationToken cancellation) =>
        Run(scenario, options, [], () => new(options, progress, clock, cancellation) { Grace = Budget.GraceFor(scenario) }, Methods.Run);

    private static Fin<Solution> Run(
        Scenario scenario,
        SolveOptions options,
        IEnumerable<Error> otherFaults,
        Func<Budget> startBudget,
        Func<PreparedScenario, SolveOptions, Budget, Fin<Findings>> method) =>
        InputError.Unless(OptionRules.Faults(scenario, options).Concat(otherFaults), () => unit).Bind(_ =>
        {
            var budget = startBudget();
            var prepared = new PreparedScenario(scenario, budget.Deadline);

            // A step that the deadline cut short looks like one that rounding stopped.
            return method(prepared, options, budget)
                .Map(findings => budget.IsOverdue ? findings with { StopReason = budget.Reason } : Explained(prepared.Problem, findings))
                .Bind(findings => Conclusion.Draw(scenario, options, findings))
                .Map(solution => WithContext(prepared, solution, budget) with { SolveTime = budget.Elapsed });
        });

    /// <summary>Under MMSE a selection stays open because its bound is weak, and not because of rounding.</summary>
    private static Findings Explained(ScaledProblem problem, Findings findings) =>
        findings.StopReason == StopReason.NumericalTrouble && ReceiverModel.Of(problem).FollowsBeams
            ? findings with { StopReason = StopReason.Completed, Notes = findings.Notes.Add(MmseSolver.WhyOpen) }
            : findings;

    /// <summary>Adds what a reader sets the answer beside: the all-on power, or the cause of infeasibility.</summary>
    private static Solution WithContext(PreparedScenario prepared, Solution solution, Budget budget)
    {
        var scenario = prepared.Problem.Scenario;
        if (solution.Status == SolveStatus.Infeasible && solution.Options.Formulation == Formulation.Tight)
        {
            var selection = solution.Options.Method == Method.Fixed ? solution.Options.Active.IfNone(scenario.Antennas.AllOn) : Option<Arr<int>>.None;
            solution = solution with { Notes = solution.Notes + Diagnosis.OfInfeasible(scenario, selection, new(() => budget.IsSpent)) };
        }

        return solution with { AllOnPower = prepared.AllOn.UpperBound };
    }
}
