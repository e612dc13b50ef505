using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.Solving;

/// <summary>From a policy that meets its constraints to a tolerance, to one on the same antennas that has room to spare.</summary>
internal static class StrictPolicy
{
    public const string NoneFound = "The proof has only the bound: no policy was found that meets every constraint with room to spare for rounding.";

    /// <summary>A user with SINR to spare gives up this many margins of it, so that the others have room.</summary>
    private const double Yield = 10;

    /// <summary>The best policy of a slightly harder problem: the first that costs little more, or else the cheapest.</summary>
    public static Option<Policy> Cheapest(Scenario scenario, Policy near)
    {
        var found = new List<Policy>();
        foreach (var margin in Tolerances.Proving.Margins)
        {
            foreach (var policy in OfHarder(scenario, near, margin, floors: null).Where(policy => HasSlack(scenario, policy, keepsTargets: true)))
            {
                if (Power(scenario, policy) <= Power(scenario, near) * (1 + Tolerances.Proving.Premium))
                    return policy;
                found.Add(policy);
            }
        }

        return Optional(found.MinBy(policy => Power(scenario, policy)));
    }

    /// <summary>One with nearly the same SINRs, within a limit on the total power.</summary>
    public static Option<Policy> WithSameSinrs(Scenario scenario, Policy near, double limit, bool keepsTargets)
    {
        var evaluation = Evaluation.Of(scenario, near).ThrowIfFail();
        Decibels[] sinrs = [.. evaluation.DownlinkSinr, .. evaluation.UplinkSinr];
        var policies = Tolerances.Proving.Margins.ToArray()
            .SelectMany(margin => (keepsTargets ? OfHarder(scenario, near, margin, sinrs) : []).Prepend(Scaled(near, 1 - margin)));
        return Optional(policies.FirstOrDefault(policy => HasSlack(scenario, policy, keepsTargets) && IsWithin(scenario, policy, limit)));
    }

    /// <summary>Any policy of this scenario has room to spare in the given one.</summary>
    public static Scenario Harder(Scenario scenario) => Harder(scenario, Tolerances.Proving.Margins[0], floors: null);

    public static bool IsWithin(Scenario scenario, Policy policy, double limit) => Power(scenario, policy) <= limit * (1 - (Tolerances.Proving.Slack / 100));

    private static double Power(Scenario scenario, Policy policy) => Formulas.Power(scenario, policy).Total.Value;

    private static Policy Scaled(Policy policy, double share) =>
        new(policy.Active, policy.Beamformers.Map(beam => beam.Map(entry => Math.Sqrt(share) * entry)), policy.UplinkPower.Map(power => share * power));

    /// <summary>Under MMSE the policy's own receivers come first, since a new descent may end elsewhere.</summary>
    private static IEnumerable<Policy> OfHarder(Scenario scenario, Policy near, double margin, Decibels[]? floors)
    {
        var harder = Harder(scenario, margin, floors);
        foreach (var policy in scenario.Uplink.Receiver == UplinkReceiver.Mmse ? WithReceiversOf(new(harder), near) : None)
            yield return policy;
        foreach (var policy in ExactSolver.Solve(harder, near.Active).Policy)
            yield return policy;
    }

    private static Option<Policy> WithReceiversOf(ScaledProblem problem, Policy near)
    {
        var receivers = Receivers.Of(problem.Scenario, near, Formulas.NoiseFloor(problem.Scenario, near));
        var directions = new ComplexRows(receivers.Length, problem.Antennas);
        for (var j = 0; j < receivers.Length; j++)
        {
            for (var m = 0; m < problem.Antennas; m++)
                directions[j, m] = receivers[j][m];
        }

        var (selection, workspace) = (problem.Mask(near.Active), new DualitySolver.Workspace(problem));
        var reception = SelectionReceivers.Given(problem, selection, directions, workspace.Receivers);
        return DualitySolver.Solve(problem, selection, reception, double.PositiveInfinity, workspace).Policy(problem, selection);
    }

    /// <summary>Whatever sends nothing meets its cap exactly, even one of zero.</summary>
    private static bool HasSlack(Scenario scenario, Policy policy, bool keepsTargets) => Evaluation.Of(scenario, policy).Exists(evaluation =>
    {
        var residuals = evaluation.Residuals;
        var ofCaps = residuals.C3.ToArray().Concat(residuals.SharedCaps.ToArray()).Concat(residuals.C4.ToArray()).Where(residual => residual != 0);
        double[] ofTargets = keepsTargets ? [.. residuals.C1, .. residuals.C2] : [];
        return ofCaps.Concat(ofTargets).All(residual => residual < -Tolerances.Proving.Slack);
    });

    /// <summary>With higher targets, or just below these SINRs where those are higher still, and with lower caps.</summary>
    private static Scenario Harder(Scenario scenario, double margin, Decibels[]? floors)
    {
        var step = Decibels.FromRatio(1 + margin).Value;
        Decibels Raised(Decibels target, int t) => new(Math.Max(target.Value + step, floors?[t].Value - (Yield * step) ?? double.MinValue));
        Watts Lowered(Watts cap) => (1 - margin) * cap;
        var downlink = scenario.Downlink.Users.Count;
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
                Users = scenario.Downlink.Users.ToArray().Select((user, k) => user with { MinSinr = Raised(user.MinSinr, k) }).ToArray(),
            },
            Uplink = scenario.Uplink with
            {
                Users = scenario.Uplink.Users.ToArray()
                    .Select((user, j) => user with { MinSinr = Raised(user.MinSinr, downlink + j), MaxPower = Lowered(user.MaxPower) }).ToArray(),
            },
        };
    }
}
