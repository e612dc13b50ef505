using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Search;

namespace FdDas.Solving;

/// <summary>What a proof sets out to show: a bound, and a policy that meets its constraints with no tolerance.</summary>
internal sealed record ProofClaim(double Bound, Option<Policy> Policy)
{
    /// <summary>
    /// For the least power. The bound is no higher than the gap needs, since every step is quicker to check for a lower one.
    /// </summary>
    public static ProofClaim Of(Scenario scenario, Findings findings, double gap)
    {
        var bound = Math.Min(findings.LowerBound.Value, Needed(scenario, findings, gap));
        var strict = findings.Policy.Bind(policy => StrictPolicy.Cheapest(scenario, policy));
        return new(Math.Max(0, bound * (1 - Tolerances.Proving.Claim)), strict);
    }

    /// <summary>The bound that closes the gap; infinite without a policy.</summary>
    public static double Needed(Scenario scenario, Findings findings, double gap) =>
        new Aim(gap).CutoffFor(findings.Policy.Match(policy => Formulas.Power(scenario, policy).Total.Value, double.PositiveInfinity));
}
