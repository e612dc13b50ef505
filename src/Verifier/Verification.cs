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

    /// <summary>No policy costs less. Infinite where there is proven to be none.</summary>
    public Option<Watts> LowerBound { get; internal init; }

    /// <summary>A policy that meets C1 to C5 with no tolerance costs at most this.</summary>
    public Option<Watts> UpperBound { get; internal init; }

    /// <summary>1 − lower bound/upper bound.</summary>
    public Option<double> Gap =>
        from lower in LowerBound from upper in UpperBound select upper.Value > 0 ? 1 - (lower / upper) : 0;

    /// <summary>Which step failed and why, or how the file is damaged.</summary>
    public Option<string> Failure { get; internal init; }
}
