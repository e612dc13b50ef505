namespace FdDas.Verifier.Trusted;

/// <summary>C1 to C5, the shared caps and the budget, with no tolerance.</summary>
internal static class PolicyRule
{
    /// <summary>At least the policy's power. It fails unless the policy certainly meets every constraint.</summary>
    public static double Power(Network network, PolicyClaim policy)
    {
        Require(policy.Selection.All(s => s is '0' or '1'), "C5");
        var active = Links.Allowed(policy.Selection);
        Require(active.Length <= network.MostActive, "the budget");
        Ball Radiated(int l) => Network.Sum(policy.Beams.Select(beam => ((Ball)beam[l]).AbsSquared));
        foreach (var (name, antennas, cap) in network.Caps.Shared)
            Require(Network.Sum(antennas.Select(Radiated)).High <= cap, $"the cap of {name}");

        var power = network.Circuits(active);
        for (var l = 0; l < network.Antennas; l++)
        {
            var radiated = Radiated(l);
            Require(radiated.High <= (policy.Selection[l] == '1' ? network.Caps.Antenna[l] : 0), $"C3 of antenna {l}");
            power += network.DownlinkCost * radiated;
        }

        for (var j = 0; j < network.Uplink.Length; j++)
        {
            Require(policy.Powers[j] >= 0 && policy.Powers[j] <= network.UplinkCaps[j], $"C4 of uplink user {j}");
            power += network.UplinkCosts[j] * policy.Powers[j];
        }

        var links = new Links(network, active);
        Ball[][] beams = [.. policy.Beams.Select(beam => active.Select(l => (Ball)beam[l]).ToArray())];
        for (var t = 0; t < network.Targets.Length; t++)
        {
            Ball[] heard =
            [
                .. beams.Select(beam => Ball.Inner(links.Paths[t], beam).AbsSquared),
                .. links.Gains[t].Select((gain, j) => gain * policy.Powers[j]),
            ];
            var interference = Network.Sum(heard.Where((_, source) => source != t));
            var name = t < beams.Length ? $"C1 of downlink user {t}" : $"C2 of uplink user {t - beams.Length}";
            Require((heard[t] - (network.Targets[t] * (1 + interference))).Low >= 0, name);
        }

        Require(double.IsFinite(power.High), "a finite power");
        return power.High;
    }

    private static void Require(bool holds, string what)
    {
        if (!holds)
            throw new ProofFailure($"the policy does not meet {what}");
    }
}
