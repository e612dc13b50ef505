using static System.FormattableString;

namespace FdDas.Studies;

/// <summary>The constraints that a policy breaks, in words.</summary>
internal static class Breaches
{
    public static Error Fault(IEnumerable<string> breaches) => Error.New($"the policy breaks {string.Join(" and ", breaches)}");

    public static IEnumerable<string> OfTargets(Evaluation e) => [.. Of("C1", e.Residuals.C1), .. Of("C2", e.Residuals.C2)];

    public static IEnumerable<string> OfLimits(Evaluation e) =>
    [
        .. Of("C3", e.Residuals.C3),
        .. Of("C4", e.Residuals.C4),
        .. Of("C5", Array(e.Residuals.C5)),
        .. e.Residuals.Budget.Filter(excess => excess > 0).Map(excess => $"the budget by {excess}"),
        .. from cap in e.CapLoads.AsEnumerable().Zip(e.Residuals.SharedCaps, (load, excess) => (load.Site, Excess: excess))
           where !(cap.Excess <= Evaluation.Tolerance)
           let owner = cap.Site.Match(site => $"site {site}", "the downlink")
           select Invariant($"the cap of {owner} by {cap.Excess:G3}"),
    ];

    private static IEnumerable<string> Of(string constraint, Arr<double> residuals) =>
        residuals.Where(residual => !(residual <= Evaluation.Tolerance)) is { IsEmpty: false } excess
            ? [Invariant($"{constraint} by {excess.Max():G3}")]
            : [];
}
