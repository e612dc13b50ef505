using static FdDas.Model.Physics.ComplexVectors;

namespace FdDas.Model.Physics;

/// <summary>The paper's system model, equation by equation. Shapes are checked by <see cref="Evaluation.Of"/>.</summary>
internal static class Formulas
{
    /// <summary>|h_kᴴw_k|² / (Σ_{t≠k} |h_kᴴw_t|² + Σ_j P_j |g_jk|² + Σ_l e_kl p_l + σ_k²).</summary>
    public static double DownlinkSinr(Scenario scenario, Policy policy, int k)
    {
        var user = scenario.Downlink.Users[k];
        var signal = Gain(user.Channel, policy.Beamformers[k]);
        var otherBeams = 0.0;
        for (var t = 0; t < policy.Beamformers.Count; t++)
            otherBeams += t == k ? 0 : Gain(user.Channel, policy.Beamformers[t]);
        var uplinkUsers = 0.0;
        for (var j = 0; j < policy.UplinkPower.Count; j++)
            uplinkUsers += policy.UplinkPower[j].Value * scenario.CrossChannel[j][k].AbsSquared();
        var errors = 0.0;
        for (var l = 0; l < user.Channel.Count && !user.ErrorVariance.IsEmpty; l++)
            errors += Variances.At(user.ErrorVariance, l) * Radiated(policy, l);
        return signal / (otherBeams + uplinkUsers + errors + user.Noise.Value);
    }

    /// <summary>
    /// P_j |v_jᴴu_j|² / (Σ_m n_m |v_jm|² + Σ_k |v_jᴴ H w_k|² + Σ_{r≠j} P_r |v_jᴴu_r|²) for each user; zero where
    /// v_j = 0.
    /// </summary>
    public static double[] UplinkSinrs(Scenario scenario, Policy policy)
    {
        var floor = NoiseFloor(scenario, policy);
        var receivers = Receivers.Of(scenario, policy, floor);
        var leaks = Leaks(scenario, policy, receivers);
        var sinrs = new double[receivers.Length];
        for (var j = 0; j < sinrs.Length; j++)
        {
            var v = receivers[j];
            var interference = leaks[j];
            for (var m = 0; m < floor.Length; m++)
                interference += floor[m] * v.AsSpan()[m].AbsSquared();
            double Heard(int r) => policy.UplinkPower[r].Value * Gain(v, scenario.Uplink.Users[r].Channel);
            for (var r = 0; r < sinrs.Length; r++)
                interference += r == j ? 0 : Heard(r);
            sinrs[j] = interference > 0 ? Heard(j) / interference : 0;
        }

        return sinrs;
    }

    /// <summary>Σ_k |v_jᴴ H w_k|² for each receiver. H is applied to whichever side has fewer vectors.</summary>
    private static double[] Leaks(Scenario scenario, Policy policy, Arr<Complex>[] receivers)
    {
        var matrix = scenario.SelfInterference;
        var beams = policy.Beamformers.ToArray();
        var (left, right) = beams.Length < receivers.Length
            ? (receivers, System.Array.ConvertAll(beams, beam => Product(matrix, beam)))
            : (System.Array.ConvertAll(receivers, v => AdjointTimes(matrix, v)), beams);
        return System.Array.ConvertAll(left, a => right.Sum(b => Gain(a, b)));
    }

    /// <summary>n_m = σ_z² + Σ_r P_r e_rm + Σ_l e_ml p_l: noise, and what the channels' errors let through.</summary>
    public static double[] NoiseFloor(Scenario scenario, Policy policy)
    {
        var floor = new double[scenario.Antennas.Count];
        var radiated = new double[scenario.SelfInterferenceErrorVariance.IsEmpty ? 0 : floor.Length];
        for (var l = 0; l < radiated.Length; l++)
            radiated[l] = Radiated(policy, l);
        floor.AsSpan().Fill(scenario.Antennas.Noise.Value);
        for (var r = 0; r < policy.UplinkPower.Count; r++)
        {
            var variances = scenario.Uplink.Users[r].ErrorVariance;
            for (var m = 0; m < floor.Length && !variances.IsEmpty; m++)
                floor[m] += policy.UplinkPower[r].Value * Variances.At(variances, m);
        }

        for (var m = 0; m < floor.Length; m++)
        {
            for (var l = 0; l < radiated.Length; l++)
                floor[m] += Variances.At(scenario.SelfInterferenceErrorVariance, m, l) * radiated[l];
        }

        return floor;
    }

    /// <summary>log₂(1 + SINR), in bit/s/Hz.</summary>
    public static double Rate(double sinr) => Math.Log2(1 + sinr);

    /// <summary>Σ_k |w_kl|², in watts.</summary>
    public static double Radiated(Policy policy, int l)
    {
        var power = 0.0;
        foreach (var beam in policy.Beamformers.AsSpan())
            power += beam.AsSpan()[l].AbsSquared();
        return power;
    }

    /// <summary>P₀ + Σ s_l P_active + Σ (1 − s_l) P_idle + η ε_D Σ ‖w_k‖² + ε_U Σ ζ_j P_j, and the sites.</summary>
    public static PowerBreakdown Power(Scenario scenario, Policy policy)
    {
        var radiated = 0.0;
        foreach (var beam in policy.Beamformers)
            radiated += beam.NormSquared();
        var sent = 0.0;
        for (var j = 0; j < policy.UplinkPower.Count; j++)
            sent += scenario.Uplink.Users[j].Weight * policy.UplinkPower[j].Value;
        return new(
            scenario.StaticPower,
            policy.Active.Count * scenario.Antennas.ActivePower,
            (scenario.Antennas.Count - policy.Active.Count) * scenario.Antennas.IdlePower,
            new Watts(scenario.Downlink.Weight * radiated / scenario.Downlink.AmplifierEfficiency),
            new Watts(sent / scenario.Uplink.AmplifierEfficiency))
        {
            Sites = SitePower(scenario.Antennas, policy.Active),
        };
    }

    /// <summary>The power of each site that has an active antenna.</summary>
    public static Watts SitePower(Antennas antennas, Arr<int> active) => antennas.SitePower.IsEmpty
        ? default
        : new(active.ToArray().Select(antennas.SiteOf).Distinct().Sum(site => antennas.PowerOfSite(site).Value));
}
