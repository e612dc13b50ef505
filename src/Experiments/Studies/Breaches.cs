using static System.FormattableString;

namespace FdDas.Studies;

/// <summary>A policy breaks a constraint.</summary>
/// <param name="Words">Which constraints.</param>
/// <param name="Size">The largest relative violation.</param>
internal sealed record Breach(string Words, double Size) : Expected(Words, 0);

/// <summary>The constraints that a policy breaks, in words.</summary>
internal static class Breaches
{
    /// <summary>Relative; 0.004 dB of SINR. A smaller violation may be only the tolerance of the author's solver.</summary>
    private const double Slight = 1e-3;

    public static Error Fault(IEnumerable<string> breaches, double size) => new Breach($"the policy breaks {string.Join(" and ", breaches)}", size);

    /// <summary>
    /// Whether a policy breaks a constraint by more than rounding explains. A solver leaves traces of power on idle antennas, and
    /// below zero, which count as whole violations; so those are cleared first.
    /// </summary>
    public static bool IsClear(Aim aim, Scenario scenario, Policy policy)
    {
        var isOn = policy.Active.ToArray().ToHashSet();
        var cleared = policy with
        {
            Beamformers = policy.Beamformers.Map(beam => beam.Select((entry, l) => isOn.Contains(l) ? entry : Complex.Zero).ToArr()),
            UplinkPower = policy.UplinkPower.Map(power => new Watts(Math.Max(power.Value, 0))),
        };
        return aim.Check(scenario, cleared).Match(_ => false, fault => fault is Breach { Size: > Slight });
    }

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
