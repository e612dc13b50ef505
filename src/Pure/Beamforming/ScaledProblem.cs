using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Beamforming;

/// <summary>
/// A scenario laid out for the kernels, with each channel divided by its receiver's noise amplitude,
/// so that noise is 1 and units cannot matter. Never changed once built, so threads may share it.
/// </summary>
internal sealed class ScaledProblem
{
    private readonly Lazy<ComplexRows> leakGram;

    public ScaledProblem(Scenario scenario)
    {
        var (antennas, downlink, uplink) = (scenario.Antennas, scenario.Downlink.Users.ToArray(), scenario.Uplink.Users.ToArray());
        (Scenario, Antennas, DownlinkUsers, UplinkUsers) = (scenario, antennas.Count, downlink.Length, uplink.Length);
        AllIdlePower = scenario.StaticPower.Value + (Antennas * antennas.IdlePower.Value);
        SwitchCost = antennas.ActivePower.Value - antennas.IdlePower.Value;
        DownlinkCost = scenario.Downlink.Weight / scenario.Downlink.AmplifierEfficiency;
        UplinkCost = System.Array.ConvertAll(uplink, user => user.Weight / scenario.Uplink.AmplifierEfficiency);
        DownlinkTarget = System.Array.ConvertAll(downlink, user => user.MinSinr.ToRatio());
        UplinkTarget = System.Array.ConvertAll(uplink, user => user.MinSinr.ToRatio());
        UplinkCap = System.Array.ConvertAll(uplink, user => user.MaxPower.Value);
        AntennaCap = System.Array.ConvertAll(antennas.MaxPower.ToArray(), cap => cap.Value);
        (Downlink, Uplink, Leak) = (new(DownlinkUsers, Antennas), new(UplinkUsers, Antennas), new(Antennas, Antennas));
        (Cross, leakGram) = (new double[UplinkUsers, DownlinkUsers], new(FindLeakGram));

        var receiverScale = 1 / Math.Sqrt(antennas.Noise.Value);
        for (var k = 0; k < DownlinkUsers; k++)
        {
            Copy(downlink[k].Channel, 1 / Math.Sqrt(downlink[k].Noise.Value), Downlink, k, conjugate: false);
            for (var j = 0; j < UplinkUsers; j++)
                Cross[j, k] = scenario.CrossChannel[j][k].AbsSquared() / downlink[k].Noise.Value;
        }

        for (var j = 0; j < UplinkUsers; j++)
            Copy(uplink[j].Channel, receiverScale, Uplink, j, conjugate: false);
        for (var m = 0; m < Antennas; m++)
            Copy(scenario.SelfInterference[m], receiverScale, Leak, m, conjugate: true);

        // Σ_k SINR_k/(1 + SINR_k) is below the number of active antennas, in either direction.
        var streams = Math.Max(DownlinkTarget.Sum(t => t / (1 + t)), UplinkTarget.Sum(t => t / (1 + t)));
        FewestActive = Users == 0 ? 0 : (int)Math.Floor(streams * (1 - 1e-12)) + 1;
        UplinkReach = [.. UplinkCap.Select((cap, j) => double.IsFinite(cap) ? cap : MostThatDownlinkBears(j))];
        MostPower = AllIdlePower + (Antennas * Math.Max(0, SwitchCost)) + AntennaCap.Sum(cap => Charge(DownlinkCost, cap))
            + UplinkCost.Select((cost, j) => Charge(cost, UplinkReach[j])).Sum();
        var interferenceFree = DownlinkTarget.Select((target, k) => DownlinkCost * target / Downlink[k].NormSquared())
            .Concat(UplinkTarget.Select((target, j) => UplinkCost[j] * target / Uplink[j].NormSquared())).Where(double.IsFinite).Sum();
        PowerScale = Math.Abs(SwitchCost) + (interferenceFree / Antennas) is > 0 and var scale ? scale : 1;
    }

    public Scenario Scenario { get; }

    public int Antennas { get; }

    public int DownlinkUsers { get; }

    public int UplinkUsers { get; }

    public int Users => DownlinkUsers + UplinkUsers;

    /// <summary>P₀ + N·P_idle.</summary>
    public double AllIdlePower { get; }

    /// <summary>c = P_active − P_idle, of either sign.</summary>
    public double SwitchCost { get; }

    /// <summary>c_D = η ε_D.</summary>
    public double DownlinkCost { get; }

    /// <summary>c_j = ζ_j ε_U.</summary>
    public double[] UplinkCost { get; }

    public double[] DownlinkTarget { get; }

    public double[] UplinkTarget { get; }

    public double[] AntennaCap { get; }

    public double[] UplinkCap { get; }

    /// <summary>No feasible P_j is larger: its cap, or without one, what the downlink users can bear.</summary>
    public double[] UplinkReach { get; }

    /// <summary>h_k by rows.</summary>
    public ComplexRows Downlink { get; }

    /// <summary>u_j by rows.</summary>
    public ComplexRows Uplink { get; }

    /// <summary>The conjugate of H_SI by rows, so that Hᴴv = Σ_m v_m · row m.</summary>
    public ComplexRows Leak { get; }

    /// <summary>HHᴴ: entry (m, l) is the inner product of rows m and l of <see cref="Leak"/>. Computed at first use.</summary>
    public ComplexRows LeakGram => leakGram.Value;

    /// <summary>|g_jk|².</summary>
    public double[,] Cross { get; }

    /// <summary>No selection with fewer antennas is feasible.</summary>
    public int FewestActive { get; }

    /// <summary>The most that any policy within the caps spends; a lower bound above it proves infeasibility.</summary>
    public double MostPower { get; }

    /// <summary>A rough size, in watts, of what one antenna changes. It scales step controls, never a bound.</summary>
    public double PowerScale { get; }

    /// <summary>price · cap, where a zero price on an unlimited cap is zero.</summary>
    [MethodImpl(Inline)]
    public static double Charge(double price, double cap) => price > 0 ? price * cap : 0;

    [MethodImpl(Inline)]
    public double CircuitPower(int active) => AllIdlePower + (active * SwitchCost);

    public bool[] Mask(IEnumerable<int> active)
    {
        var mask = new bool[Antennas];
        foreach (var l in active)
            mask[l] = true;
        return mask;
    }

    /// <summary>C1 needs |g_jk|² P_j ≤ |h_kᴴw_k|²/Γ_k ≤ (Σ_l |h_kl| √Pmax_l)²/Γ_k.</summary>
    private double MostThatDownlinkBears(int j) =>
        Enumerable.Range(0, DownlinkUsers).Where(k => Cross[j, k] > 0)
            .Select(k => Math.Pow(AntennaCap.Select((cap, l) => Charge(Downlink[k, l].Magnitude, Math.Sqrt(cap))).Sum(), 2) / (DownlinkTarget[k] * Cross[j, k]))
            .Append(double.PositiveInfinity).Min();

    [MethodImpl(Hot)]
    private ComplexRows FindLeakGram()
    {
        var gram = new ComplexRows(Antennas, Antennas);
        for (var m = 0; m < Antennas; m++)
        {
            for (var l = 0; l <= m; l++)
                gram[l, m] = Complex.Conjugate(gram[m, l] = Leak[m].Inner(Leak[l]));
        }

        return gram;
    }

    private static void Copy(Arr<Complex> source, double scale, ComplexRows target, int row, bool conjugate)
    {
        for (var l = 0; l < source.Count; l++)
            target[row, l] = scale * (conjugate ? Complex.Conjugate(source[l]) : source[l]);
    }
}
