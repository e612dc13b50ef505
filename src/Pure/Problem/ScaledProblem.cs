using System.Diagnostics.CodeAnalysis;
using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem;

/// <summary>
/// A scenario laid out for the kernels, with each channel divided by its receiver's noise amplitude,
/// so that noise is 1 and units cannot matter. Never changed once built, so threads may share it.
/// </summary>
internal sealed class ScaledProblem
{
    /// <summary>h_k by rows.</summary>
    public readonly ComplexRows Downlink;

    /// <summary>u_j by rows.</summary>
    public readonly ComplexRows Uplink;

    /// <summary>The conjugate of H_SI by rows, so that Hᴴv = Σ_m v_m · row m.</summary>
    public readonly ComplexRows Leak;

    /// <summary>|g_jk|².</summary>
    private readonly double[] cross;

    private readonly ExtensionKind extensions;

    private readonly Lazy<ImmutableArray<double>> leakNorms;

    public ScaledProblem(Scenario scenario)
    {
        var downlink = scenario.Downlink.Users.ToArray();
        var uplink = scenario.Uplink.Users.ToArray();
        Antennas = scenario.Antennas.Count;
        DownlinkUsers = downlink.Length;
        UplinkUsers = uplink.Length;
        UplinkCap = Each(uplink, user => user.MaxPower.Value);
        Caps = new(scenario);
        Costs = new(scenario);
        Receiver = UplinkUsers > 0 ? scenario.Uplink.Receiver : UplinkReceiver.Mrc;
        extensions = Extensions.KindsOf(scenario);
        Errors = extensions.HasFlag(ExtensionKind.Errors) ? new(scenario) : null;

        Downlink = new(DownlinkUsers, Antennas);
        cross = new double[UplinkUsers * DownlinkUsers];
        for (var k = 0; k < DownlinkUsers; k++)
        {
            Copy(downlink[k].Channel, downlink[k].Noise, Downlink, k, conjugate: false);
            for (var j = 0; j < UplinkUsers; j++)
                cross[(j * DownlinkUsers) + k] = scenario.CrossChannel[j][k].AbsSquared() / downlink[k].Noise.Value;
        }

        Uplink = new(UplinkUsers, Antennas);
        for (var j = 0; j < UplinkUsers; j++)
            Copy(uplink[j].Channel, scenario.Antennas.Noise, Uplink, j, conjugate: false);

        Leak = new(Antennas, Antennas);
        for (var m = 0; m < Antennas; m++)
            Copy(scenario.SelfInterference[m], scenario.Antennas.Noise, Leak, m, conjugate: true);
        leakNorms = new(() => Frozen(Tabulate(Antennas, m => Math.Sqrt(Leak[m].NormSquared()))));

        UplinkStrength = Frozen(Tabulate(UplinkUsers, j => Uplink[j].NormSquared()));
        SetTargets(scenario);
    }

    public Scenario Scenario { get; private set; }

    public int Antennas { get; }

    public int DownlinkUsers { get; }

    public int UplinkUsers { get; }

    public int Users => DownlinkUsers + UplinkUsers;

    /// <summary>Roughly the arithmetic that screening one selection takes; about 1,300 at the paper's size.</summary>
    public double SelectionCost => Math.Max(1, (Users * Antennas * (UplinkUsers + 1.0)) + Math.Pow(Users, 3));

    public UplinkReceiver Receiver { get; }

    /// <summary>Null where every channel is known exactly.</summary>
    public ScaledErrors? Errors { get; }

    public Costs Costs { get; }

    public SideConstraints SideConstraints { get; private set; }

    public ImmutableArray<double> DownlinkTarget { get; private set; }

    public ImmutableArray<double> UplinkTarget { get; private set; }

    public PowerCaps Caps { get; }

    public ImmutableArray<double> UplinkCap { get; }

    /// <summary>‖u_j‖².</summary>
    public ImmutableArray<double> UplinkStrength { get; }

    /// <summary>No feasible P_j is larger: its cap, or without one, what the downlink users can bear.</summary>
    public ImmutableArray<double> UplinkReach { get; private set; }

    /// <summary>The norm of each row of <see cref="Leak"/>. Computed at first use.</summary>
    public ImmutableArray<double> LeakNorms => leakNorms.Value;

    /// <summary>No policy within the caps spends more, so a lower bound above this proves infeasibility.</summary>
    public double Ceiling { get; private set; }

    /// <summary>A rough size, in watts, of what one antenna changes. It scales step controls, never a bound.</summary>
    public double PowerScale { get; private set; }

    /// <summary>When the kernels must give up; never, unless it is set by <see cref="Until"/>.</summary>
    public Deadline Deadline { get; private set; }

    /// <summary>The same problem, sharing all its arrays, for a solve that has a deadline.</summary>
    public ScaledProblem Until(Deadline deadline)
    {
        var copy = (ScaledProblem)MemberwiseClone();
        copy.Deadline = deadline;
        return copy;
    }

    /// <summary>The same channels, shared and not copied, with other targets.</summary>
    public ScaledProblem WithTargets(Func<Decibels, Decibels> change)
    {
        var (downlink, uplink) = (Scenario.Downlink, Scenario.Uplink);
        var copy = (ScaledProblem)MemberwiseClone();
        copy.SetTargets(Scenario with
        {
            Downlink = downlink with { Users = downlink.Users.Map(user => user with { MinSinr = change(user.MinSinr) }) },
            Uplink = uplink with { Users = uplink.Users.Map(user => user with { MinSinr = change(user.MinSinr) }) },
        });
        return copy;
    }

    /// <summary>
    /// Whether the model has nothing beyond the paper's but these. A fast path names what it supports, so that a part
    /// which it has never heard of takes the general way.
    /// </summary>
    public bool HasOnly(ExtensionKind supported) => (extensions & ~supported) == 0;

    /// <summary>|g_jk|², from uplink user j to downlink user k.</summary>
    [MethodImpl(Inline)]
    public double Cross(int j, int k) => cross[(j * DownlinkUsers) + k];

    /// <summary>γ_j/Pmax_j, which uplink user j's gain must reach.</summary>
    [MethodImpl(Inline)]
    public double LeastGain(int j) => UplinkTarget[j] / UplinkCap[j];

    /// <summary>What an average antenna adds to A_j.</summary>
    [MethodImpl(Inline)]
    public double GainUnit(int j) => UplinkStrength[j] / Antennas;

    /// <summary>The bound itself, or infinity if it proves that there is no policy.</summary>
    [MethodImpl(Inline)]
    public double InfiniteAboveCeiling(double bound) => bound > Ceiling ? double.PositiveInfinity : bound;

    public bool[] Mask(Arr<int> active)
    {
        var mask = new bool[Antennas];
        foreach (var l in active.AsSpan())
            mask[l] = true;
        return mask;
    }

    private static ImmutableArray<double> Each<T>(T[] items, Converter<T, double> value) =>
        Frozen(System.Array.ConvertAll(items, value));

    private static void Copy(Arr<Complex> source, Watts noise, ComplexRows target, int row, bool conjugate)
    {
        var scale = 1 / Math.Sqrt(noise.Value);
        for (var l = 0; l < source.Count; l++)
            target[row, l] = Times(scale, conjugate ? Complex.Conjugate(source[l]) : source[l]);
    }

    /// <summary>Sets all that depends on the targets.</summary>
    [MemberNotNull(nameof(Scenario), nameof(SideConstraints))]
    private void SetTargets(Scenario scenario)
    {
        Scenario = scenario;
        DownlinkTarget = Each(scenario.Downlink.Users.ToArray(), user => user.MinSinr.ToRatio());
        UplinkTarget = Each(scenario.Uplink.Users.ToArray(), user => user.MinSinr.ToRatio());
        SideConstraints = new(scenario, Costs.Sites, DownlinkTarget.AsSpan(), UplinkTarget.AsSpan());
        UplinkReach = Frozen(Tabulate(UplinkUsers, j => double.IsFinite(UplinkCap[j]) ? UplinkCap[j] : MostBearable(j)));
        Ceiling = MostPower() * (1 + Tolerances.Margin.Ceiling);
        PowerScale = Costs.SwitchSize + (InterferenceFreePower() / Antennas) is > 0 and var scale ? scale : 1;
    }

    /// <summary>C1 needs |g_jk|² P_j ≤ |h_kᴴw_k|²/Γ_k ≤ (Σ_l |h_kl| √Pmax_l)²/Γ_k.</summary>
    private double MostBearable(int j)
    {
        var most = double.PositiveInfinity;
        for (var k = 0; k < DownlinkUsers; k++)
        {
            var amplitude = 0.0;
            for (var l = 0; l < Antennas; l++)
                amplitude += Costs.Charge(Downlink[k, l].Magnitude, Math.Sqrt(Caps.Antenna[l]));
            var power = amplitude * amplitude / DownlinkTarget[k] / Cross(j, k);
            most = power < most ? power : most;
        }

        return most;
    }

    private double MostPower()
    {
        var power = Costs.MostCircuits + Costs.Charge(Costs.Downlink, Caps.Total);
        for (var j = 0; j < UplinkUsers; j++)
            power += Costs.Charge(Costs.Uplink[j], UplinkReach[j]);
        return power;
    }

    /// <summary>What the users who can be heard at all would cost, each alone with every antenna on.</summary>
    private double InterferenceFreePower()
    {
        var downlink = Tabulate(DownlinkUsers, k => Costs.Downlink * DownlinkTarget[k] / Downlink[k].NormSquared());
        var uplink = Tabulate(UplinkUsers, j => Costs.Uplink[j] * UplinkTarget[j] / UplinkStrength[j]);
        var sum = 0.0;
        foreach (var power in downlink.Concat(uplink))
            sum += double.IsFinite(power) ? power : 0;
        return sum;
    }
}
