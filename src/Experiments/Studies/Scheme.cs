using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>A way to choose a policy, to be compared with others on the same drops.</summary>
public sealed record Scheme
{
    private Scheme(string name, Func<Scenario, CancellationToken, Fin<Answer>> answer) => (Name, Answer) = (name, answer);

    /// <summary>Successive convex approximation with local search.</summary>
    public static Scheme Sca { get; } = Solving("sca", SolveOptions.Default);

    /// <summary>Every selection in turn, for small networks.</summary>
    public static Scheme Exhaustive { get; } = Solving("exhaustive", new() { Method = Method.Exhaustive });

    /// <summary>The best policy with every antenna on. Unlike <see cref="Baseline.FullDuplexDistributed"/>, it keeps the power caps.</summary>
    public static Scheme AllOn { get; } = Solving("all-on", new() { Method = Method.Fixed });

    /// <summary>The name in tables and plots.</summary>
    public string Name { get; init; }

    /// <summary>The options of a scheme that is one call of the solver.</summary>
    internal SolveOptions? Options { get; private init; }

    /// <summary>The architecture that it stands for, if it is a baseline.</summary>
    internal Architecture? Architecture { get; init; }

    internal Func<Scenario, CancellationToken, Fin<Answer>> Answer { get; }

    /// <summary>Branch and bound, which stops after so many nodes if it has not proven the optimum by then.</summary>
    public static Scheme BranchAndBound(long nodeLimit) => Solving("bnb", new() { Method = Method.Bnb, NodeLimit = nodeLimit });

    /// <summary>Generalized Benders decomposition, which stops after so many iterations if it has not proven the optimum by then.</summary>
    public static Scheme Gbd(int iterationLimit) => Solving("gbd", new() { Method = Method.Gbd, IterationLimit = iterationLimit });

    /// <summary>
    /// The solver with any options, on one thread. A study refuses a time limit, because its results would depend on the machine's load.
    /// </summary>
    public static Scheme Solving(string name, SolveOptions options) =>
        new(name, (scenario, cancellation) => Solve(scenario, options, cancellation).Map(Studies.Answer.Of)) { Options = options };

    /// <summary>Your own choice of active antennas, for which the solver finds the best beams and powers.</summary>
    public static Scheme FromSelection(string name, Func<Scenario, IEnumerable<int>> select) => new(name, (scenario, cancellation) =>
        Solve(scenario, new() { Method = Method.Fixed, Active = select(scenario).ToArr() }, cancellation).Map(Studies.Answer.OfSelection));

    /// <summary>Your own policy, or none where you find none. A policy that breaks a constraint fails its drop.</summary>
    public static Scheme FromPolicy(string name, Func<Scenario, Option<Policy>> choose) =>
        new(name, (scenario, _) => Studies.Answer.OfPolicy(choose(scenario)));

    /// <inheritdoc/>
    public override string ToString() => Name;

    private static Fin<Solution> Solve(Scenario scenario, SolveOptions options, CancellationToken cancellation) =>
        Solver.Solve(scenario, options with { Threads = 1 }, null, cancellation).Run();
}
