namespace FdDas.Studies;

/// <summary>What a study file or a client can claim of a scheme.</summary>
internal enum ClaimKind
{
    /// <summary>It has a policy wherever the reference has one.</summary>
    Serves,

    /// <summary>It is within so many percent of the reference's optimum.</summary>
    Within,

    /// <summary>It does better than another scheme, by more than so much.</summary>
    Beats,
}

/// <summary>A claim as a study file states it. Schemes go by name, since they may be added only when the study is run.</summary>
/// <param name="Scheme">The scheme that it is about.</param>
/// <param name="Kind">What is claimed.</param>
/// <param name="Other">The reference or the rival; none for the study's exact scheme.</param>
/// <param name="Limit">The percentage, or the lead.</param>
internal sealed record StatedClaim(string Scheme, ClaimKind Kind, Option<string> Other, double Limit)
{
    /// <summary>Where it was stated, for messages.</summary>
    public string Place { get; init; } = "claim";

    public Option<string> Id { get; init; }

    /// <summary>The share of drops for which it is claimed; none for all of them, or for the mean.</summary>
    public Option<double> Share { get; init; }

    public bool IsOnAverage { get; init; }

    public bool Shrinks { get; init; } = true;
}
