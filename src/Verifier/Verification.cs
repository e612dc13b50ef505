namespace FdDas;

/// <summary>
/// What the verifier has itself established about a scenario. A proof that fails establishes nothing.
/// </summary>
public sealed class Verification
{
    internal Verification()
    {
    }

    /// <summary>Whether every step holds, and the policy too if there is one.</summary>
    public bool Verified => Failure.IsNone;

    /// <summary>
    /// No policy costs less, on any selection. Infinite where there is proven to be none. A proof about one selection or
    /// another goal has no such bound.
    /// </summary>
    public Option<Watts> LowerBound { get; internal init; }

    /// <summary>A policy that meets every constraint with no tolerance costs at most this.</summary>
    public Option<Watts> UpperBound { get; internal init; }

    /// <summary>1 − lower bound/upper bound.</summary>
    public Option<double> Gap => LowerBound.Bind(lower => VerifiedSelection.GapOf(lower, UpperBound));

    /// <summary>Which step failed and why, or how the file is damaged.</summary>
    public Option<string> Failure { get; internal init; }

    /// <summary>What a proof of <see cref="Method.Fixed"/> shows. It says nothing of any other selection.</summary>
    public Option<VerifiedSelection> Selection { get; internal init; }

    /// <summary>What a proof for a <see cref="Goal"/> shows.</summary>
    public Option<VerifiedMaximum> Maximum { get; internal init; }

    /// <summary>
    /// Whether the proof holds, and settles its own question: by infeasibility, or by a policy within this gap of the
    /// best. That question may be about a <see cref="Selection"/> or a <see cref="Maximum"/>.
    /// </summary>
    /// <param name="gap">The widest gap to accept, such as 0.01 for 1%; for a margin in dB, and for a count in users.</param>
    public bool IsWithin(double gap) =>
        (LowerBound || Selection.Map(one => one.LowerBound)).Exists(lower => double.IsPositiveInfinity(lower.Value))
        || Maximum.Exists(maximum => maximum.IsInfeasible)
        || OwnGap.Exists(proven => proven <= gap);

    private Option<double> OwnGap => Gap || Selection.Bind(one => one.Gap) || Maximum.Bind(maximum => maximum.Gap);
}

/// <summary>What the verifier has established about one selection alone.</summary>
public sealed class VerifiedSelection
{
    internal VerifiedSelection(Arr<int> active, Watts lowerBound, Option<Watts> upperBound) =>
        (Active, LowerBound, Gap) = (active, lowerBound, GapOf(lowerBound, upperBound));

    /// <summary>Its active antennas.</summary>
    public Arr<int> Active { get; }

    /// <summary>No policy on exactly those antennas costs less. Infinite where there is proven to be none.</summary>
    public Watts LowerBound { get; }

    /// <summary>1 − this bound/<see cref="Verification.UpperBound"/>.</summary>
    public Option<double> Gap { get; }

    internal static Option<double> GapOf(Watts lower, Option<Watts> upperBound) =>
        upperBound.Map(upper => upper.Value > 0 ? 1 - (lower / upper) : 0);
}

/// <summary>What the verifier has established about a goal.</summary>
public sealed class VerifiedMaximum
{
    internal VerifiedMaximum(GoalOptions options, double upperBound, Option<double> value) =>
        (Options, UpperBound, Value) = (options, upperBound, value);

    /// <summary>
    /// The question that the proof answers: its goal, its limit on power, its weights, whether it keeps the targets, and
    /// its antennas if it is about one selection.
    /// </summary>
    public GoalOptions Options { get; }

    /// <summary>No policy has a greater value. Minus infinity where there is proven to be none.</summary>
    public double UpperBound { get; }

    /// <summary>A policy that keeps every limit with no tolerance has at least this value.</summary>
    public Option<double> Value { get; }

    /// <summary>The bound less the value for a margin or a count, and otherwise 1 − value/bound.</summary>
    public Option<double> Gap => Value.Map(value =>
        Options.Goal is Goal.Sinr or Goal.Users ? UpperBound - value : UpperBound > 0 ? 1 - (value / UpperBound) : 0);

    /// <summary>Whether there is proven to be no policy; for a margin, none even if all targets fall until the lowest is −150 dB.</summary>
    public bool IsInfeasible => double.IsNegativeInfinity(UpperBound);
}
