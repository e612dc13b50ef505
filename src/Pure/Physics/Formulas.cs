using static FdDas.Physics.ComplexVectors;

namespace FdDas.Physics;

/// <summary>The paper's system model, equation by equation. Shapes are checked by <see cref="Evaluation.Of"/>.</summary>
internal static class Formulas
{
    /// <summary>|h_kᴴw_k|² / (Σ_{t≠k} |h_kᴴw_t|² + Σ_j P_j |g_jk|² + σ_k²).</summary>
    public static double DownlinkSinr(Scenario scenario, Policy policy, int k)
    {
        var user = scenario.Downlink.Users[k];
        var signal = Gain(user.Channel, policy.Beamformers[k]);
        var otherBeams = policy.Beamformers.Where((_, t) => t != k).Sum(w => Gain(user.Channel, w));
        var uplinkUsers = policy.UplinkPower.Select((p, j) => p.Value * scenario.CrossChannel[j][k].AbsSquared()).Sum();
        return signal / (otherBeams + uplinkUsers + user.Noise.Value);
    }

    /// <summary>The MRC receiver v_j = Σ_l s_l R_l u_j.</summary>
    public static Arr<Complex> Receiver(Scenario scenario, Arr<int> active, int j)
    {
        var on = active.ToHashSet();
        return scenario.Uplink.Users[j].Channel.Select((u, l) => on.Contains(l) ? u : Complex.Zero).ToArr();
    }

    /// <summary>P_j |v_jᴴu_j|² / (σ_z² ‖v_j‖² + Σ_k |v_jᴴ H w_k|² + Σ_{r≠j} P_r |v_jᴴu_r|²); zero where v_j = 0.</summary>
    public static double UplinkSinr(Scenario scenario, Policy policy, int j)
    {
        var v = Receiver(scenario, policy.Active, j);
        var heard = scenario.Uplink.Users.Select((user, r) => policy.UplinkPower[r].Value * Gain(v, user.Channel)).ToArray();
        var leakPath = AdjointTimes(scenario.SelfInterference, v);
        var selfInterference = policy.Beamformers.Sum(w => Gain(leakPath, w));
        var noise = scenario.Antennas.Noise.Value * v.NormSquared();
        return noise > 0 ? heard[j] / (noise + selfInterference + heard.Where((_, r) => r != j).Sum()) : 0;
    }

    /// <summary>log₂(1 + SINR), in bit/s/Hz.</summary>
    public static double Rate(double sinr) => Math.Log2(1 + sinr);

    /// <summary>Σ_k |w_kl|², in watts.</summary>
    public static double Radiated(Policy policy, int l) => policy.Beamformers.Sum(w => w[l].AbsSquared());

    /// <summary>P₀ + Σ s_l P_active + Σ (1 − s_l) P_idle + η ε_D Σ ‖w_k‖² + ε_U Σ ζ_j P_j.</summary>
    public static PowerBreakdown Power(Scenario scenario, Policy policy) => new(
        scenario.StaticPower,
        policy.Active.Count * scenario.Antennas.ActivePower,
        (scenario.Antennas.Count - policy.Active.Count) * scenario.Antennas.IdlePower,
        new Watts(scenario.Downlink.Weight * policy.Beamformers.Sum(w => w.NormSquared()) / scenario.Downlink.AmplifierEfficiency),
        new Watts(scenario.Uplink.Users.Select((user, j) => user.Weight * policy.UplinkPower[j].Value).Sum() / scenario.Uplink.AmplifierEfficiency));
}
