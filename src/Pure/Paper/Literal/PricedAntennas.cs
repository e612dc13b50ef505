using FdDas.Numerics;
using FdDas.OneSelection;

namespace FdDas.Paper.Literal;

/// <summary>Least power with every antenna radiating, each at a price of its own for a radiated watt.</summary>
/// <param name="Bound">A proven bound on the priced watts and the uplink amplifiers; infinite if nothing is
/// feasible.</param>
/// <param name="Sent">The minimiser, if one was reached.</param>
internal sealed record PricedAntennas(double Bound, Option<Transmission> Sent)
{
    /// <summary>In the variable √price · w every antenna costs the same, so uplink–downlink duality applies.</summary>
    public static PricedAntennas Solve(Scenario scenario, double[] prices)
    {
        var floor = Tolerances.Literal.LeastPriceShare * (prices.Max() > 0 ? prices.Max() : 1);
        var used = prices.Select(price => price > 0 ? price : floor).ToArray();
        var caps = scenario.Antennas.MaxPower;
        Arr<Complex> Divided(Arr<Complex> vector) => vector.Select((entry, l) => entry / Math.Sqrt(used[l])).ToArr();

        var users = scenario.Downlink.Users.Map(user => user with { Channel = Divided(user.Channel) });
        var scaled = scenario with
        {
            StaticPower = new(0),
            Antennas = scenario.Antennas with
            {
                MaxPower = caps.Select((cap, l) => used[l] * cap).ToArr(),
                ActivePower = new(0),
                IdlePower = new(0),
            },
            Downlink = scenario.Downlink with { AmplifierEfficiency = 1, Weight = 1, Users = users },
            SelfInterference = scenario.SelfInterference.Map(Divided),
        };
        var findings = ExactSolver.Solve(scaled, scenario.Antennas.AllOn());
        var overcharge = caps.Select((cap, l) => (used[l] - prices[l]) * cap.Value).Sum();
        return new(
            Math.Max(0, findings.LowerBound.Value - overcharge),
            findings.Policy.Map(policy =>
                Transmission.Of(policy with { Beamformers = policy.Beamformers.Map(Divided) })));
    }
}
