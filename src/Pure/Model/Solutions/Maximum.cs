namespace FdDas;

/// <summary>A goal's search as it stands.</summary>
/// <param name="Nodes">Nodes of branch and bound so far.</param>
/// <param name="Value">The best value that a policy has reached.</param>
/// <param name="UpperBound">No policy passes this.</param>
public sealed record GoalStep(long Nodes, Option<double> Value, double UpperBound);

/// <summary>The answer to a <see cref="Goal"/>. A policy in it has been checked by the plain formulas.</summary>
public sealed record Maximum
{
    internal Maximum(GoalOptions options) => Options = options;

    /// <summary>What is known.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The best policy found. A user who is left out has a beam or a power of zero.</summary>
    public Option<Policy> Policy { get; internal init; }

    /// <summary>Its value, by the plain formulas, in the goal's unit.</summary>
    public Option<double> Value { get; internal init; }

    /// <summary>A proven bound on every policy's value; minus infinity where there is proven to be no policy.</summary>
    public double UpperBound { get; internal init; }

    /// <summary>The certified gap, in the unit of <see cref="GoalOptions.Gap"/>.</summary>
    public Option<double> Gap => Value.Map(value =>
        !Options.IsOfRates ? UpperBound - value : UpperBound > 0 ? 1 - (value / UpperBound) : 0);

    /// <summary>The policy's values under all four goals, without weights, and the users that it serves.</summary>
    public Option<GoalValues> Values { get; internal init; }

    /// <summary>
    /// Its SINRs, power and residuals; those of the targets need not hold. For <see cref="Goal.Users"/>, receivers are
    /// formed as if the users who are left out were absent.
    /// </summary>
    public Option<Evaluation> Evaluation { get; internal init; }

    /// <summary>Why the search stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>Sentences for the reader, such as why a bound stays open.</summary>
    public Arr<string> Notes { get; internal init; } = Arr<string>.Empty;

    /// <summary>The work done.</summary>
    public Work Work { get; internal init; }

    /// <summary>The options that produced this answer.</summary>
    public GoalOptions Options { get; }

    /// <summary>The time taken, without start-up and reading.</summary>
    public TimeSpan SolveTime { get; internal init; }
}
