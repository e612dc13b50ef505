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

    /// <summary>The user's function, if it is the user's scheme.</summary>
    internal Delegate? Own { get; private init; }

    /// <summary>Whether it stands for another scheme at each drop, which <see cref="For"/> gives.</summary>
    internal bool Varies => Own is Func<DropContext, Fin<Scheme>>;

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
        Solve(scenario, new() { Method = Method.Fixed, Active = select(scenario).ToArr() }, cancellation)
            .Map(Studies.Answer.OfSelection))
    { Own = select };

    /// <summary>Your own policy, or none where you find none. A policy that breaks a constraint fails its drop.</summary>
    public static Scheme FromPolicy(string name, Func<Scenario, Option<Policy>> choose) =>
        new(name, (scenario, _) => Studies.Answer.OfPolicy(choose(scenario))) { Own = choose };

    /// <summary>Your own algorithm, which may also report infeasibility, a bound and its iterations.</summary>
    public static Scheme FromReport(string name, Func<Scenario, SchemeReport> solve) =>
        new(name, (scenario, _) => Studies.Answer.Of(solve(scenario))) { Own = solve };

    /// <summary>
    /// A scheme that depends on an axis or on the drop's seed: any other scheme, made afresh for each drop. Rows bear
    /// the name given here.
    /// </summary>
    public static Scheme Varying(string name, Func<DropContext, Fin<Scheme>> choose) =>
        new(name, (_, _) => Error.New("a varying scheme answers only through For")) { Own = choose };

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The scheme that does the work on a drop.</summary>
    internal Fin<Scheme> For(DropContext drop) => Own is Func<DropContext, Fin<Scheme>> choose
        ? choose(drop).Bind(chosen => (chosen with { Name = Name }).For(drop))
        : Options is { TimeLimit.IsSome: true } ? new InputError(Name, StudyRules.NoTimeLimit) : this;

    /// <summary>
    /// The solver's schemes go by name alone, since a study file leaves its reader no object to pass.
    /// </summary>
    internal bool IsSameFunction(Scheme other) => OwnFunction.IsSame(Own, other.Own);

    private static Fin<Solution> Solve(Scenario scenario, SolveOptions options, CancellationToken cancellation) =>
        Solver.Solve(scenario, options with { Threads = 1 }, null, cancellation).Run();
}
