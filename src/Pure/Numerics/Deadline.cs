namespace FdDas.Numerics;

/// <summary>
/// The driver's word that a step must end at once. Every long loop asks, and then ends as if its iterations had run
/// out: its bound still holds, and it may lack a policy.
/// </summary>
internal readonly struct Deadline(Func<bool> hasPassed)
{
    private readonly Func<bool>? hasPassed = hasPassed;

    /// <summary>Never true of the default value.</summary>
    public bool HasPassed => hasPassed is not null && hasPassed();
}
