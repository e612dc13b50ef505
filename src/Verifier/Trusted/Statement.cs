namespace FdDas.Verifier.Trusted;

/// <summary>What a proof sets out to show.</summary>
/// <param name="Goal">Null for the least power.</param>
/// <param name="Claim">No policy costs less; or under a goal, none has a greater value.</param>
/// <param name="Region">The selections in question: all, or one.</param>
internal sealed record Statement(Goal? Goal, double Claim, string Region)
{
    /// <summary>The limit on the total power.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    /// <summary>For a rate or an efficiency.</summary>
    public bool KeepsTargets { get; init; } = true;

    /// <summary>Of each user's rate.</summary>
    public double[] Weights { get; init; } = [];

    public bool IsOfOneSelection => !Region.Contains('-');

    public bool IsOfRates => Goal is FdDas.Goal.Rate or FdDas.Goal.Efficiency;
}

/// <summary>A part of the proof for a goal.</summary>
internal abstract record Part
{
    /// <summary>These users have no policy in this region within the limit. Without a limit, any costs may be used.</summary>
    public sealed record Refutation(bool[] Users, string Region, double[]? Costs, Tree Tree) : Part;

    /// <summary>No policy on this selection passes the claim; or, if all antennas are free, on any.</summary>
    public sealed record Boxes(string Region, IEnumerable<BoxStep> Steps) : Part;
}
