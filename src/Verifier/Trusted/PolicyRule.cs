namespace FdDas.Verifier.Trusted;

/// <summary>What a policy costs and achieves. It must meet C3 to C5, the shared caps and the budget with no tolerance.</summary>
internal sealed class PolicyRule
{
    private readonly Network network;

    /// <summary>It fails unless the policy lies in the region.</summary>
    public PolicyRule(Network network, string region, PolicyClaim policy, IAdviser adviser)
    {
        this.network = network;
        Require(policy.Selection.All(s => s is '0' or '1'), "C5");
        Require(!region.Where((s, l) => s != '-' && s != policy.Selection[l]).Any(), "the selection that the proof is about");
        var active = Vectors.Allowed(policy.Selection);
        Require(active.Length <= network.MostActive, "the budget");
        var loads = Vectors.Loads(Vectors.Of(policy.Beams), network.Antennas);
        foreach (var (name, antennas, cap) in network.Caps.Shared)
            Require(Ball.Sum(Vectors.On(loads, antennas)).High <= cap, $"the cap of {name}");
        for (var l = 0; l < network.Antennas; l++)
            Require(loads[l].High <= (policy.Selection[l] == '1' ? network.Caps.Antenna[l] : 0), $"C3 of antenna {l}");
        for (var j = 0; j < network.Uplink.Length; j++)
            Require(policy.Powers[j] >= 0 && policy.Powers[j] <= network.UplinkCaps[j], $"C4 of uplink user {j}");
        var uplinkPower = Ball.Sum(policy.Powers.Select((power, j) => network.UplinkCosts[j] * power));
        Power = (network.Circuits(active) + (network.DownlinkCost * Ball.Sum(loads)) + uplinkPower).High;
        Require(double.IsFinite(Power), "a finite power");

        // No linear receiver is better than MMSE, and no SINR is below zero.
        var links = network.Receiver == UplinkReceiver.Mmse
            ? new(network, active, Vectors.On(Vectors.Of(policy.Receivers), active))
            : Receivers.Own(network, active, adviser) ?? Receivers.Deaf(network, active);
        var beams = Vectors.On(Vectors.Of(policy.Beams), active);
        double Sinr(int t)
        {
            Ball[] heard = [.. beams.Select(beam => Ball.Inner(links.Paths[t], beam).AbsSquared)];
            var errors = network.HasErrors ? Ball.Inner(links.ErrorNoise[t], Vectors.On(loads, active)) : 0;
            var signal = t < beams.Length ? heard[t] : links.Gains[t - beams.Length] * policy.Powers[t - beams.Length];
            return (signal / (links.Noise(t, policy.Powers) + errors + Ball.Sum(heard.Where((_, k) => k != t)))).Floor;
        }

        Sinrs = [.. Enumerable.Range(0, network.Targets.Length).Select(Sinr)];
    }

    /// <summary>At least its total power.</summary>
    public double Power { get; }

    /// <summary>At most each user's SINR.</summary>
    public double[] Sinrs { get; }

    public static void Require(bool holds, string what)
    {
        if (!holds)
            throw new ProofFailure($"the policy does not meet {what}");
    }

    /// <summary>C1 and C2.</summary>
    public PolicyRule MeetingTargets()
    {
        var downlink = network.Downlink.Length;
        for (var t = 0; t < Sinrs.Length; t++)
            Require(Sinrs[t] >= network.Targets[t].High, t < downlink ? $"C1 of downlink user {t}" : $"C2 of uplink user {t - downlink}");
        return this;
    }
}
