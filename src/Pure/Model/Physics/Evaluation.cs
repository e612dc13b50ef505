using FdDas.Model.Physics;

namespace FdDas;

/// <summary>The terms of the network's power.</summary>
/// <param name="Static">P₀.</param>
/// <param name="ActiveAntennas">Circuits of the active antennas.</param>
/// <param name="IdleAntennas">Circuits of the idle antennas.</param>
/// <param name="DownlinkAmplifiers">η ε_D Σ ‖w_k‖².</param>
/// <param name="UplinkAmplifiers">ε_U Σ ζ_j P_j.</param>
public sealed record PowerBreakdown(Watts Static, Watts ActiveAntennas, Watts IdleAntennas, Watts DownlinkAmplifiers, Watts UplinkAmplifiers)
{
    /// <summary>The sites that have an active antenna.</summary>
    public Watts Sites { get; init; }

    /// <summary>The objective: the sum of the terms.</summary>
    public Watts Total => Static + ActiveAntennas + IdleAntennas + DownlinkAmplifiers + UplinkAmplifiers + Sites;
}

/// <summary>What a site, or the whole downlink, radiates beside its cap.</summary>
/// <param name="Site">None for the whole downlink.</param>
/// <param name="Load">The power that its antennas radiate together.</param>
/// <param name="Cap">The most that they may.</param>
public sealed record CapLoad(Option<int> Site, Watts Load, Watts Cap);

/// <summary>Relative violations of the constraints: positive where one is broken, negative where it has slack.</summary>
/// <param name="C1">1 − SINR/target for each downlink user.</param>
/// <param name="C2">1 − SINR/target for each uplink user.</param>
/// <param name="C3">Radiated power/cap − 1 for each antenna. With a cap of zero, as on an idle antenna: 1 if it radiates, otherwise 0.</param>
/// <param name="C4">Power/cap − 1 for each uplink user; 1 for a negative power.</param>
/// <param name="C5">The number of repeated entries in the list of active antennas, each of which makes an s_l exceed 1.</param>
public sealed record Residuals(Arr<double> C1, Arr<double> C2, Arr<double> C3, Arr<double> C4, double C5)
{
    /// <summary>The number of active antennas less <see cref="Antennas.MaxActive"/>; none without a budget.</summary>
    public Option<double> Budget { get; init; }

    /// <summary>Load/cap − 1 for each of <see cref="Evaluation.CapLoads"/>; a cap of zero counts as in C3.</summary>
    public Arr<double> SharedCaps { get; init; } = Arr<double>.Empty;

    /// <summary>The largest violation, or zero. A residual that is not a number counts as infinite.</summary>
    public double Worst
    {
        get
        {
            var worst = Math.Max(C5, Budget.IfNone(0));
            foreach (var residuals in (ReadOnlySpan<Arr<double>>)[C1, C2, C3, C4, SharedCaps])
            {
                foreach (var residual in residuals.AsSpan())
                    worst = Math.Max(worst, residual);
            }

            return double.IsNaN(worst) ? double.PositiveInfinity : worst;
        }
    }
}

/// <summary>What a policy achieves and costs, by the paper's formulas alone.</summary>
public sealed record Evaluation
{
    /// <summary>The relative violation of a constraint that still counts as meeting it.</summary>
    public static double Tolerance => 1e-6;

    private Evaluation(Scenario scenario, Policy policy)
    {
        var (receivers, senders) = (scenario.Downlink.Users, scenario.Uplink.Users);
        var downlink = Tabulate(receivers.Count, k => Formulas.DownlinkSinr(scenario, policy, k));
        var uplink = Formulas.UplinkSinrs(scenario, policy);
        DownlinkSinr = System.Array.ConvertAll(downlink, Decibels.FromRatio);
        UplinkSinr = System.Array.ConvertAll(uplink, Decibels.FromRatio);
        DownlinkRate = System.Array.ConvertAll(downlink, Formulas.Rate);
        UplinkRate = System.Array.ConvertAll(uplink, Formulas.Rate);
        Power = Formulas.Power(scenario, policy);

        var isOn = new bool[scenario.Antennas.Count];
        foreach (var l in policy.Active.AsSpan())
            isOn[l] = true;
        var active = isOn.AsSpan().Count(true);
        var caps = scenario.Antennas.MaxPower;
        var radiated = Tabulate(isOn.Length, l => Formulas.Radiated(policy, l));
        var loads = System.Array.ConvertAll(
            SharedCap.Of(scenario).AsSpan().ToArray(), cap => new CapLoad(cap.Site, new(cap.Antennas.Sum(l => radiated[l])), cap.Cap));
        CapLoads = loads;
        Residuals = new(
            Tabulate(downlink.Length, k => 1 - (downlink[k] / receivers[k].MinSinr.ToRatio())),
            Tabulate(uplink.Length, j => 1 - (uplink[j] / senders[j].MinSinr.ToRatio())),
            Tabulate(isOn.Length, l => Excess(radiated[l], isOn[l] ? caps[l].Value : 0)),
            Tabulate(uplink.Length, j => Excess(policy.UplinkPower[j].Value, senders[j].MaxPower.Value)),
            policy.Active.Count - active)
        {
            Budget = scenario.Antennas.MaxActive.Map(most => (double)active - most),
            SharedCaps = System.Array.ConvertAll(loads, load => Excess(load.Load.Value, load.Cap.Value)),
        };
    }

    /// <summary>Each downlink user's SINR.</summary>
    public Arr<Decibels> DownlinkSinr { get; }

    /// <summary>Each uplink user's SINR, with the scenario's receiver on the active antennas.</summary>
    public Arr<Decibels> UplinkSinr { get; }

    /// <summary>Each downlink user's rate, log₂(1 + SINR) bit/s/Hz.</summary>
    public Arr<double> DownlinkRate { get; }

    /// <summary>Each uplink user's rate, log₂(1 + SINR) bit/s/Hz.</summary>
    public Arr<double> UplinkRate { get; }

    /// <summary>The power spent.</summary>
    public PowerBreakdown Power { get; }

    /// <summary>The load of each site that has a cap, by site, and then of the whole downlink if it has one.</summary>
    public Arr<CapLoad> CapLoads { get; }

    /// <summary>How well the constraints are met.</summary>
    public Residuals Residuals { get; }

    /// <summary>Whether every constraint holds to <see cref="Tolerance"/>.</summary>
    public bool IsFeasible => Residuals.Worst <= Tolerance;

    /// <summary>Evaluates anyone's policy. Fails only where its shapes do not fit the scenario or a number is not finite.</summary>
    public static Fin<Evaluation> Of(Scenario scenario, Policy policy) =>
        InputError.Unless(ShapeFaults(scenario, policy), () => new Evaluation(scenario, policy));

    private static bool AreFinite(Arr<Complex> entries)
    {
        foreach (var entry in entries.AsSpan())
        {
            if (!double.IsFinite(entry.Real) || !double.IsFinite(entry.Imaginary))
                return false;
        }

        return true;
    }

    private static double Excess(double power, double cap) => power < 0 ? 1 : cap > 0 ? (power / cap) - 1 : power > 0 ? 1 : 0;

    private static IEnumerable<Error> ShapeFaults(Scenario scenario, Policy policy)
    {
        var (n, downlink, uplink) = (scenario.Antennas.Count, scenario.Downlink.Users.Count, scenario.Uplink.Users.Count);
        for (var i = 0; i < policy.Active.Count; i++)
        {
            if (policy.Active[i] < 0 || policy.Active[i] >= n)
                yield return new InputError($"$.active[{i}]", $"is {policy.Active[i]}, but antennas are numbered from 0 to {n - 1}");
        }

        if (policy.Beamformers.Count != downlink)
            yield return new InputError("$.beamformers", $"has {policy.Beamformers.Count} rows, but needs {downlink}: one for each downlink user");
        for (var k = 0; k < policy.Beamformers.Count; k++)
        {
            if (policy.Beamformers[k].Count != n)
                yield return new InputError($"$.beamformers[{k}]", $"has {policy.Beamformers[k].Count} entries, but needs {n}: one for each antenna");
            if (!AreFinite(policy.Beamformers[k]))
                yield return new InputError($"$.beamformers[{k}]", "has an entry that is not a finite number");
        }

        if (policy.UplinkPower.Count != uplink)
            yield return new InputError("$.uplinkPowerW", $"has {policy.UplinkPower.Count} entries, but needs {uplink}: one for each uplink user");
        if (!policy.UplinkPower.All(power => double.IsFinite(power.Value)))
            yield return new InputError("$.uplinkPowerW", "has an entry that is not a finite number");
    }
}
