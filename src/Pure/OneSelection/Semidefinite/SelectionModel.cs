using FdDas.Model.Physics;
using static FdDas.Model.Physics.ComplexVectors;

namespace FdDas.OneSelection.Semidefinite;

/// <summary>One selection's problem with every receiver's noise scaled to 1. Vectors have one entry for each radiating antenna.</summary>
internal sealed class SelectionModel
{
    /// <summary><paramref name="beamCap"/> limits each ‖w_k‖², as the printed C15 does.</summary>
    public SelectionModel(Scenario scenario, Arr<int> active, double beamCap = double.PositiveInfinity)
    {
        var (downlink, uplink, noise) = (scenario.Downlink.Users, scenario.Uplink.Users, scenario.Antennas.Noise.Value);
        var receivers = Receivers.OfSelection(scenario, active).Select(UnitLength).ToArray();
        Radiating = active.Where(l => scenario.Antennas.MaxPower[l].Value > 0).ToArr();
        Arr<Complex> Restricted(Arr<Complex> vector, double power) => Radiating.Select(l => vector[l] / Math.Sqrt(power)).ToArr();

        (Scenario, Active, BeamCap) = (scenario, active, beamCap);
        Heard =
        [
            .. downlink.Select(user => Restricted(user.Channel, user.Noise.Value)),
            .. receivers.Select(v => Restricted(AdjointTimes(scenario.SelfInterference, v), noise)),
        ];
        UplinkGain =
        [
            .. downlink.Select((user, k) => scenario.CrossChannel.Select(row => row[k].AbsSquared() / user.Noise.Value).ToArr()),
            .. receivers.Select(v => uplink.Select(user => Gain(v, user.Channel) / noise).ToArr()),
        ];
        Target = [.. downlink.Select(user => user.MinSinr.ToRatio()), .. uplink.Select(user => user.MinSinr.ToRatio())];
        AntennaCap = Radiating.Select(l => scenario.Antennas.MaxPower[l].Value).ToArr();
    }

    public Scenario Scenario { get; }

    public Arr<int> Active { get; }

    public double BeamCap { get; }

    /// <summary>What each receiver hears of a beam: h_k for the downlink users, then a_j = Hᴴv_j for the uplink users.</summary>
    public IReadOnlyList<Arr<Complex>> Heard { get; }

    /// <summary>Each receiver's gain from each uplink user: |g_jk|² for the downlink users, then |v_jᴴu_r|².</summary>
    public IReadOnlyList<Arr<double>> UplinkGain { get; }

    /// <summary>Each receiver's SINR target.</summary>
    public IReadOnlyList<double> Target { get; }

    /// <summary>The cap of each radiating antenna.</summary>
    public Arr<double> AntennaCap { get; }

    /// <summary>The active antennas with a cap above zero. The others only receive.</summary>
    public Arr<int> Radiating { get; }

    public int Beams => Scenario.Downlink.Users.Count;

    public int UplinkUsers => Scenario.Uplink.Users.Count;

    public int Users => Target.Count;

    public double BeamCost => Scenario.Downlink.Weight / Scenario.Downlink.AmplifierEfficiency;

    /// <summary>P₀ and the antennas' circuits.</summary>
    public double CircuitPower =>
        Scenario.StaticPower.Value + (Active.Count * Scenario.Antennas.ActivePower.Value)
        + ((Scenario.Antennas.Count - Active.Count) * Scenario.Antennas.IdlePower.Value);

    public double UplinkCost(int j) => Scenario.Uplink.Users[j].Weight / Scenario.Uplink.AmplifierEfficiency;

    public double UplinkCap(int j) => Scenario.Uplink.Users[j].MaxPower.Value;

    /// <summary>The sign and size with which power from <paramref name="sender"/> enters C1 or C2 of <paramref name="receiver"/>.</summary>
    public double Share(int receiver, int sender) => receiver == sender ? 1 / Target[receiver] : -1;

    /// <summary>The power that user i would need without interference; infinite where it cannot be heard.</summary>
    public double LonePower(int i) => Target[i] / (i < Beams ? Heard[i].NormSquared() : UplinkGain[i][i - Beams]);

    private static Arr<Complex> UnitLength(Arr<Complex> v) => Math.Sqrt(v.NormSquared()) is > 0 and var norm ? v.Select(x => x / norm).ToArr() : v;
}
