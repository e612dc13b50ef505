using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection;
using FdDas.Search;

namespace FdDas.Solving;

/// <summary>What a proof sets out to show: a lower bound, and a policy that meets C1 to C5 with no tolerance.</summary>
internal sealed record ProofClaim(double LowerBound, Option<Policy> Policy)
{
    /// <summary>
    /// The bound is no higher than the gap needs, since every step is quicker to check for a lower one.
    /// </summary>
    public static ProofClaim Of(Scenario scenario, Findings findings, double gap)
    {
        var power = findings.Policy.Match(policy => Power(scenario, policy), double.PositiveInfinity);
        var bound = Math.Min(findings.LowerBound.Value, new Aim(gap).CutoffFor(power));
        var strict = findings.Policy.Bind(policy => Strict(scenario, policy.Active, power));
        return new(Math.Max(0, bound * (1 - Tolerances.Proving.Claim)), strict);
    }

    private static double Power(Scenario scenario, Policy policy) => Formulas.Power(scenario, policy).Total.Value;

    /// <summary>
    /// The best policy of a slightly harder problem: the first that costs little more, or else the cheapest.
    /// </summary>
    private static Option<Policy> Strict(Scenario scenario, Arr<int> active, double leastPower)
    {
        var found = new List<Policy>();
        foreach (var margin in Tolerances.Proving.Margins)
        {
            foreach (var policy in ExactSolver.Solve(Harder(scenario, margin), active).Policy)
            {
                if (!Evaluation.Of(scenario, policy).Exists(evaluation => HasSlack(evaluation.Residuals, margin / 2)))
                    continue;
                if (Power(scenario, policy) <= leastPower * (1 + Tolerances.Proving.Premium))
                    return policy;
                found.Add(policy);
            }
        }

        return Optional(found.MinBy(policy => Power(scenario, policy)));
    }

    /// <summary>The residual of an idle antenna, or of a cap of zero, is exactly zero.</summary>
    private static bool HasSlack(Residuals residuals, double slack) =>
        residuals.C1.ToArray().Concat(residuals.C2.ToArray()).Concat(residuals.C4.ToArray())
            .Concat(residuals.C3.ToArray().Concat(residuals.SharedCaps.ToArray()).Where(residual => residual != 0))
            .All(residual => residual < -slack);

    private static Scenario Harder(Scenario scenario, double margin)
    {
        Decibels Raised(Decibels target) => new(target.Value + Decibels.FromRatio(1 + margin).Value);
        Watts Lowered(Watts cap) => (1 - margin) * cap;
        return scenario with
        {
            Antennas = scenario.Antennas with
            {
                MaxPower = scenario.Antennas.MaxPower.Map(Lowered),
                SiteMaxPower = scenario.Antennas.SiteMaxPower.Map(Lowered),
            },
            Downlink = scenario.Downlink with
            {
                MaxPower = scenario.Downlink.MaxPower.Map(Lowered),
                Users = scenario.Downlink.Users.Map(user => user with { MinSinr = Raised(user.MinSinr) }),
            },
            Uplink = scenario.Uplink with
            {
                Users = scenario.Uplink.Users.Map(user =>
                    user with { MinSinr = Raised(user.MinSinr), MaxPower = Lowered(user.MaxPower) }),
            },
        };
    }
}
