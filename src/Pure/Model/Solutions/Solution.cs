namespace FdDas;

/// <summary>What is known about a scenario after a solve.</summary>
public enum SolveStatus
{
    /// <summary>No policy was found, and there is no proof that none exists.</summary>
    Unknown,

    /// <summary>A checked policy whose certified gap is within the one asked for.</summary>
    Optimal,

    /// <summary>A checked policy with a wider gap.</summary>
    Feasible,

    /// <summary>Proven to have no policy.</summary>
    Infeasible,
}

/// <summary>Why a method stopped.</summary>
public enum StopReason
{
    /// <summary>It ran to its own end.</summary>
    Completed,

    /// <summary>The time limit passed.</summary>
    TimeLimit,

    /// <summary>The node limit was reached.</summary>
    NodeLimit,

    /// <summary>The iteration limit was reached.</summary>
    IterationLimit,

    /// <summary>It was cancelled, as by Ctrl-C.</summary>
    Interrupted,

    /// <summary>A subproblem could not be solved accurately; the bound allows for that.</summary>
    NumericalTrouble,

    /// <summary>The bound has reached <see cref="SolveOptions.Cutoff"/>: no policy costs less.</summary>
    Cutoff,
}

/// <summary>One step of a method's progress.</summary>
/// <param name="Phase">The part of the method: "sca", "repair", "search", "gbd", "bnb" or "exhaustive".</param>
/// <param name="Iteration">The iteration, or for "bnb" the nodes visited so far, and for "exhaustive" the selections.</param>
public sealed record TraceStep(string Phase, long Iteration)
{
    /// <summary>The proven lower bound after this step.</summary>
    public Option<Watts> LowerBound { get; init; }

    /// <summary>The power of the best policy so far.</summary>
    public Option<Watts> UpperBound { get; init; }

    /// <summary>SCA's penalised objective at this iterate. It is not the power of a policy.</summary>
    public Option<Watts> Objective { get; init; }

    /// <summary>SCA's penalty φ at this iterate.</summary>
    public Option<Watts> Penalty { get; init; }

    /// <summary>Σ s_l (1 − s_l) at this iterate of SCA; zero where s is binary.</summary>
    public Option<double> Fractionality { get; init; }
}

/// <summary>Work done, in units that do not depend on the clock.</summary>
/// <param name="Selections">Fixed selections solved or ruled out one at a time.</param>
/// <param name="Relaxations">Evaluations of a continuous relaxation.</param>
/// <param name="Nodes">Branch-and-bound nodes.</param>
/// <param name="Iterations">Iterations of SCA or GBD.</param>
public readonly record struct Work(long Selections, long Relaxations, long Nodes, long Iterations)
{
    /// <summary>The work of two stages together.</summary>
    public static Work operator +(Work left, Work right) =>
        new(left.Selections + right.Selections, left.Relaxations + right.Relaxations, left.Nodes + right.Nodes, left.Iterations + right.Iterations);

    internal Work Since(Work earlier) =>
        new(Selections - earlier.Selections, Relaxations - earlier.Relaxations, Nodes - earlier.Nodes, Iterations - earlier.Iterations);
}

/// <summary>The answer of a solve. A policy in it has been checked by the plain formulas.</summary>
public sealed record Solution
{
    internal Solution()
    {
    }

    /// <summary>What is known.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The best policy found.</summary>
    public Option<Policy> Policy { get; internal init; }

    /// <summary>That policy's SINRs, power and residuals.</summary>
    public Option<Evaluation> Evaluation { get; internal init; }

    /// <summary>That policy's power.</summary>
    public Option<Watts> TotalPower => Evaluation.Map(evaluation => evaluation.Power.Total);

    /// <summary>A proven bound on the optimum (for <see cref="Method.Fixed"/>, on that selection's). Infinite where there is proven to be no policy.</summary>
    public Watts LowerBound { get; internal init; }

    /// <summary>The certified gap, 1 − bound/power.</summary>
    public Option<double> Gap => TotalPower.Map(power => power.Value > 0 ? 1 - (LowerBound / power) : 0);

    /// <summary>The dual certificate of the policy's selection.</summary>
    public Option<Multipliers> Multipliers { get; internal init; }

    /// <summary>For tight SCA, the power of its repaired selection before local search.</summary>
    public Option<Watts> PowerBeforeSearch { get; internal init; }

    /// <summary>The least power with every antenna on, where that is feasible.</summary>
    public Option<Watts> AllOnPower { get; internal init; }

    /// <summary>λ₂/λ₁ of each W_k, where a semidefinite program was solved; otherwise empty.</summary>
    public Arr<double> EigenvalueRatios { get; internal init; } = Arr<double>.Empty;

    /// <summary>SCA's last s, where that is not binary. It is no policy.</summary>
    public Option<Arr<double>> FractionalPoint { get; internal init; }

    /// <summary>The method's progress.</summary>
    public Arr<TraceStep> Trace { get; internal init; } = Arr<TraceStep>.Empty;

    /// <summary>Why the method stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>Sentences for the reader, such as which users make the scenario infeasible.</summary>
    public Arr<string> Notes { get; internal init; } = Arr<string>.Empty;

    /// <summary>The work done.</summary>
    public Work Work { get; internal init; }

    /// <summary>The options that produced this answer.</summary>
    public SolveOptions Options { get; internal init; } = SolveOptions.Default;

    /// <summary>The time taken, without start-up and reading.</summary>
    public TimeSpan SolveTime { get; internal init; }
}
