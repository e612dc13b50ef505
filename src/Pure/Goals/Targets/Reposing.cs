using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Targets;

/// <summary>The problems of least power whose feasibility answers a question about a margin or a set of users.</summary>
internal static class Reposing
{
    /// <summary>The lowest target that a scenario may have, in dB.</summary>
    private const double LowestTarget = -150;

    /// <summary>Every target raised by so many dB.</summary>
    public static ScaledProblem Raised(ScaledProblem problem, double margin) =>
        problem.WithTargets(target => new(target.Value + margin));

    /// <summary>Between the best margin of the user who does worst even alone, and the lowest targets.</summary>
    public static MarginBracket FirstBracket(ScaledProblem problem, double powerLimit)
    {
        double[] targets = [.. problem.DownlinkTarget, .. problem.UplinkTarget];
        var top = Decibels.FromRatio(LoneMargins(problem, powerLimit).Min() * (1 + Tolerances.Margin.Ceiling)).Value;
        var bottom = LowestTarget - Decibels.FromRatio(targets.Min()).Value;
        return new(top > bottom ? top : double.NegativeInfinity, bottom);
    }

    /// <summary>The most by which each user could pass its target without the others, as a ratio; downlink first.</summary>
    public static double[] LoneMargins(ScaledProblem problem, double powerLimit)
    {
        var spare = Math.Max(0, powerLimit - problem.Costs.LeastCircuits + problem.Costs.CircuitRounding);
        double Within(double cap, double cost) => cost > 0 ? Math.Min(cap, spare / cost) : cap;
        var radiated = Within(problem.Caps.Total, problem.Costs.Downlink);
        double Downlink(int k)
        {
            var amplitude = 0.0;
            for (var l = 0; l < problem.Antennas; l++)
                amplitude += Costs.Charge(problem.Downlink[k, l].Magnitude, Math.Sqrt(problem.Caps.Antenna[l]));
            return Math.Min(Square(amplitude), Costs.Charge(problem.Downlink[k].NormSquared(), radiated)) / problem.DownlinkTarget[k];
        }

        double Uplink(int j) =>
            Costs.Charge(problem.UplinkStrength[j], Within(problem.UplinkCap[j], problem.Costs.Uplink[j])) / problem.UplinkTarget[j];
        return [.. Tabulate(problem.DownlinkUsers, Downlink), .. Tabulate(problem.UplinkUsers, Uplink)];
    }

    /// <summary>
    /// The same constraints, with costs that suit a question of feasibility alone: circuits are free, and each side
    /// costs a watt at its cap. The most that any policy can spend is then a close cutoff.
    /// </summary>
    public static Scenario WithoutCircuits(Scenario scenario)
    {
        static double WeightAt(double cap) => cap > 0 && double.IsFinite(cap) ? 1 / cap : 1;
        var radiated = new PowerCaps(scenario).Total;
        return scenario with
        {
            StaticPower = default,
            Antennas = scenario.Antennas with { ActivePower = default, IdlePower = default, SitePower = Arr<Watts>.Empty },
            Downlink = scenario.Downlink with { AmplifierEfficiency = 1, Weight = WeightAt(radiated) },
            Uplink = scenario.Uplink with
            {
                AmplifierEfficiency = 1,
                Users = scenario.Uplink.Users.Map(user => user with { Weight = WeightAt(user.MaxPower.Value) }),
            },
        };
    }

    /// <summary>The scenario with only these users.</summary>
    public static Scenario Among(Scenario scenario, UserSet users)
    {
        var downlink = scenario.Downlink.Users.Count;
        return scenario.OnlyUsers(
            [.. users.Members.Where(t => t < downlink)], [.. users.Members.Where(t => t >= downlink).Select(t => t - downlink)]);
    }

    /// <summary>A policy of <see cref="Among"/>, with zeros for the users who were left out.</summary>
    public static Policy ForAllUsers(Scenario scenario, UserSet users, Policy policy)
    {
        var members = users.Members.ToList();
        var downlink = scenario.Downlink.Users.Count;
        var silence = Enumerable.Repeat(Complex.Zero, scenario.Antennas.Count).ToArr();
        var beams = Enumerable.Range(0, downlink).Select(k => users.Has(k) ? policy.Beamformers[members.IndexOf(k)] : silence);
        var powers = Enumerable.Range(downlink, scenario.Uplink.Users.Count)
            .Select(t => users.Has(t) ? policy.UplinkPower[members.IndexOf(t) - policy.Beamformers.Count] : default);
        return new(policy.Active, beams.ToArr(), powers.ToArr());
    }
}
