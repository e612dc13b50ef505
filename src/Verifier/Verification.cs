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

    /// <summary>A policy that meets every constraint with no tolerance costs at most this.</summary>
    public Option<Watts> UpperBound { get; internal init; }

    /// <summary>1 − lower bound/upper bound.</summary>
    public Option<double> Gap =>
        from lower in LowerBound from upper in UpperBound select upper.Value > 0 ? 1 - (lower / upper) : 0;

    /// <summary>Which step failed and why, or how the file is damaged.</summary>
    public Option<string> Failure { get; internal init; }

    /// <summary>Whether the proof holds, and shows infeasibility or a policy within this gap of the optimum.</summary>
    /// <param name="gap">The widest <see cref="Gap"/> to accept, such as 0.01 for 1%.</param>
    public bool IsWithin(double gap) =>
        LowerBound.Exists(lower => double.IsPositiveInfinity(lower.Value)) || Gap.Exists(proven => proven <= gap);
}
