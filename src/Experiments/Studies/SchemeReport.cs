namespace FdDas.Experiments;

/// <summary>
/// What a scheme of your own says of a scenario. A study checks its policy, but must take its bound and its word on
/// infeasibility on trust. So it never calls the policy optimal.
/// </summary>
public sealed record SchemeReport
{
    private SchemeReport(DropStatus status, Option<Policy> policy, string note)
    {
        Status = status;
        Policy = policy;
        Note = note;
    }

    /// <summary>
    /// Your bound on the least power, for <see cref="Metric.LowerBound"/> and <see cref="Metric.Gap"/>.
    /// </summary>
    public Option<Watts> LowerBound { get; init; }

    /// <summary>Under a goal, your bound on its value, for <see cref="Metric.UpperBound"/> and <see cref="Metric.Gap"/>.</summary>
    public Option<double> UpperBound { get; init; }

    /// <summary>The iterations that it took, for <see cref="Metric.Iterations"/>.</summary>
    public Option<long> Iterations { get; init; }

    internal DropStatus Status { get; }

    internal Option<Policy> Policy { get; }

    internal string Note { get; }

    /// <summary>The scheme found this policy.</summary>
    public static SchemeReport Of(Policy policy) =>
        policy is null ? Undecided("the policy is null") : new(DropStatus.Feasible, policy, "");

    /// <summary>The scheme proved that its problem has no policy.</summary>
    public static SchemeReport Infeasible(string reason) =>
        new(DropStatus.Infeasible, None, $"the scheme reports: {reason}");

    /// <summary>The scheme found no policy, and no proof that there is none.</summary>
    public static SchemeReport Undecided(string reason) => new(DropStatus.Undecided, None, reason ?? "");
}
