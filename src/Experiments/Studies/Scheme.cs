using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>A way to choose a policy, to be compared with others on the same drops.</summary>
public sealed record Scheme
{
    private Scheme(string name, Func<Scenario, Aim, CancellationToken, Fin<Answer>> answer) => (Name, Answer) = (name, answer);

    /// <summary>Successive convex approximation with local search.</summary>
    public static Scheme Sca { get; } = Solving("sca", SolveOptions.Default);

    /// <summary>Every selection in turn, for small networks.</summary>
    public static Scheme Exhaustive { get; } = Solving("exhaustive", new() { Method = Method.Exhaustive });

    /// <summary>The best policy with every antenna on. Unlike <see cref="Baseline.FullDuplexDistributed"/>, it keeps the power caps.</summary>
    public static Scheme AllOn { get; } = Solving("all-on", new() { Method = Method.Fixed });

    /// <summary>
    /// The weighted minimum mean square error algorithm, for the goal of a rate or an efficiency without targets. It ends
    /// at a local optimum.
    /// </summary>
    public static Scheme Wmmse { get; } = Calling("wmmse", new(new() { Method = Method.Bnb }, GoalMethod.Wmmse));

    /// <summary>The name in tables and plots.</summary>
    public string Name { get; init; }

    /// <summary>How it calls the solver, unless it is the user's scheme.</summary>
    internal SolverCall? Call { get; private init; }

    internal SolveOptions? Options => Call?.Options;

    /// <summary>The ways of sharing the band that were put in place of full duplex. A study allows one.</summary>
    internal Arr<Rival> Rivals { get; private init; }

    internal Airtime Airtime => Architecture?.Airtime ?? Rivals.FirstOrDefault()?.Airtime ?? Airtime.Whole;

    /// <summary>The architecture that it stands for, if it is a baseline.</summary>
    internal Architecture? Architecture { get; init; }

    internal Func<Scenario, Aim, CancellationToken, Fin<Answer>> Answer { get; private init; }

    /// <summary>The user's function, if it is the user's scheme.</summary>
    internal Delegate? Own { get; private init; }

    /// <summary>Where its answers are, if it runs outside this program.</summary>
    internal OutsideAnswers? Outside { get; private init; }

    /// <summary>Whether it solves the study's own problem, and not a baseline's or a rival's.</summary>
    internal bool KeepsProblem => Architecture is null && Rivals.IsEmpty;

    /// <summary>Whether it stands for another scheme at each drop, which <see cref="For"/> gives.</summary>
    internal bool Varies => Own is Func<DropContext, Fin<Scheme>>;

    /// <summary>Branch and bound, which stops after so many nodes if it has not proven the optimum by then.</summary>
    public static Scheme BranchAndBound(long nodeLimit) => Solving("bnb", new() { Method = Method.Bnb, NodeLimit = nodeLimit });

    /// <summary>Generalized Benders decomposition, which stops after so many iterations if it has not proven the optimum by then.</summary>
    public static Scheme Gbd(int iterationLimit) => Solving("gbd", new() { Method = Method.Gbd, IterationLimit = iterationLimit });

    /// <summary>
    /// The solver with any options, on one thread. A study refuses a time limit, because its results would depend on the machine's load.
    /// </summary>
    public static Scheme Solving(string name, SolveOptions options) => Calling(name, new(options));

    /// <summary>Your own choice of active antennas, for which the solver finds the best beams and powers.</summary>
    public static Scheme FromSelection(string name, Func<Scenario, IEnumerable<int>> select) =>
        new(name, (scenario, aim, cancellation) => Studies.Answer.OfSelection(select(scenario).ToArr(), scenario, aim, cancellation)) { Own = select };

    /// <summary>Your own policy, or none where you find none. A policy that breaks a constraint fails its drop.</summary>
    public static Scheme FromPolicy(string name, Func<Scenario, Option<Policy>> choose) =>
        new(name, (scenario, _, _) => Studies.Answer.OfPolicy(choose(scenario))) { Own = choose };

    /// <summary>Your own algorithm, which may also report infeasibility, a bound and its iterations.</summary>
    public static Scheme FromReport(string name, Func<Scenario, SchemeReport> solve) =>
        new(name, (scenario, aim, _) => Studies.Answer.Of(solve(scenario), aim)) { Own = solve };

    /// <summary>
    /// A scheme that depends on an axis or on the drop's seed: any other scheme, made afresh for each drop. Rows bear
    /// the name given here.
    /// </summary>
    public static Scheme Varying(string name, Func<DropContext, Fin<Scheme>> choose) =>
        new(name, (_, _, _) => Error.New("a varying scheme answers only through For")) { Own = choose };

    /// <summary>
    /// This scheme of the solver's in half duplex, under the same caps and goal, with "tdd-" before its name. Each direction
    /// has half of the time and never hears the other. Rates and powers are averaged over time.
    /// </summary>
    public Scheme InHalfDuplex() => As(new TimeDivision());

    /// <summary>
    /// This scheme of the solver's in network-assisted full duplex, under the same caps and goal, with "nafd-" before its name.
    /// Each site either transmits or receives. Up to seven sites every assignment is tried; with more, a search gives no bound.
    /// </summary>
    public Scheme NetworkAssisted() => As(new SiteDivision());

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>An algorithm that runs elsewhere. It asks its function; <see cref="Reading"/> has it read a saved answer.</summary>
    internal static Scheme FromOutside(string name, OutsideAnswers answers) => new(name, (scenario, aim, cancellation) =>
        answers.Ask(scenario, cancellation).Bind(given => Studies.Answer.Of(given, scenario, aim, cancellation)))
    { Outside = answers };

    /// <summary>This scheme on one of the study's own drops, to which an outside scheme's answer is a file.</summary>
    internal Scheme Reading(Func<string> drop) => Outside is not { } answers ? this : this with
    {
        Answer = (scenario, aim, cancellation) =>
            answers.Read(drop(), scenario).Bind(given => Studies.Answer.Of(given, scenario, aim, cancellation)),
    };

    /// <summary>The scheme that does the work on a drop.</summary>
    internal Fin<Scheme> For(DropContext drop) => Own is Func<DropContext, Fin<Scheme>> choose
        ? choose(drop).Bind(chosen => (chosen with { Name = Name }).For(drop))
        : this;

    internal Scheme As(Rival rival) => this with
    {
        Name = $"{rival.Name}-{Name}",
        Rivals = Rivals.Add(rival),
        Answer = Call is { } call ? (scenario, aim, cancellation) => rival.Pursue(scenario, aim, call, cancellation) : Answer,
    };

    /// <summary>Why it cannot be part of a study with this aim, whatever the scenarios.</summary>
    internal IEnumerable<Error> Faults(Aim aim)
    {
        if (Options is { TimeLimit.IsSome: true })
            yield return new InputError(Name, StudyRules.NoTimeLimit);
        if (Rivals.Count > 1 || (Rivals.Count == 1 && (Call is null || Architecture is not null)))
            yield return new InputError(Name, "InHalfDuplex and NetworkAssisted apply once, to a scheme of the solver's such as bnb or all-on");
        foreach (var cause in aim.Objections(this))
            yield return new InputError(Name, cause);
    }

    /// <summary>
    /// The solver's schemes go by name alone, since a study file leaves its reader no object to pass.
    /// </summary>
    internal bool IsSameFunction(Scheme other) => OwnFunction.IsSame(Own, other.Own);

    private static Scheme Calling(string name, SolverCall call) =>
        new(name, (scenario, aim, cancellation) => aim.Pursue(scenario, call, cancellation)) { Call = call };
}
