using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Trusted;

/// <summary>
/// How each user hears each transmitter on one selection, once the uplink's receivers are fixed. Users are numbered
/// downlink first, vectors run over the active antennas, and every noise is 1.
/// </summary>
internal sealed class Links
{
    /// <summary>The receivers may have any norm. A user whose receiver is zero hears nothing.</summary>
    /// <param name="network">The scenario.</param>
    /// <param name="active">The selection.</param>
    /// <param name="receivers">v_j.</param>
    /// <param name="areNulling">Whether it is known that v_jᴴu_r is ‖u_j‖ for r = j, and otherwise zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Links(Network network, int[] active, Ball[][] receivers, bool areNulling = false)
    {
        Active = active;
        var (downlink, users) = (network.Downlink.Length, network.Targets.Length);
        var uplink = Vectors.On(network.Uplink, active);
        var units = System.Array.ConvertAll(receivers, Vectors.Unit);
        Paths = [.. Vectors.On(network.Downlink, active), .. units.Select(_ => new Ball[active.Length])];
        ErrorNoise = network.HasErrors ? [.. Vectors.On(network.DownlinkErrors, active), .. new Ball[uplink.Length][]] : [];
        Ball Gain(int j, int r) => Ball.Inner(units[j], uplink[r]).AbsSquared;
        Gains = [.. uplink.Select((u, j) => areNulling ? Ball.NormSquared(u) / Ball.NormSquared(receivers[j]) : Gain(j, j))];
        Heard = new Ball[users][];
        for (var t = 0; t < users; t++)
        {
            Heard[t] = new Ball[uplink.Length];
            for (var j = 0; j < uplink.Length; j++)
                Heard[t][j] = t < downlink ? network.Cross[j][t] : areNulling || t == downlink + j ? 0 : Gain(t - downlink, j);
        }

        var column = new Ball[active.Length];
        for (var l = 0; l < active.Length && downlink > 0 && receivers.Any(v => !v.All(entry => entry.IsZero)); l++)
        {
            for (var m = 0; m < active.Length; m++)
                column[m] = network.Leak[active[m]][active[l]];
            for (var j = 0; j < uplink.Length; j++)
                Paths[downlink + j][l] = Ball.Inner(column, units[j]);
        }

        for (var j = 0; j < uplink.Length && network.HasErrors; j++)
        {
            var weights = Vectors.Loads([units[j]], active.Length);
            ErrorNoise[downlink + j] = Vectors.Mix([.. active.Select(m => Vectors.On(network.LeakErrors[m], active))], weights, active.Length);
            for (var r = 0; r < uplink.Length; r++)
                Heard[downlink + j][r] += Ball.Inner(weights, Vectors.On(network.UplinkErrors[r], active));
        }
    }

    public int[] Active { get; }

    /// <summary>User t hears beam w as Paths[t]ᴴw: h_k, then Hᴴv_j.</summary>
    public Ball[][] Paths { get; }

    /// <summary>The noise that errors give user t for a watt of each antenna; empty without errors.</summary>
    public Ball[][] ErrorNoise { get; }

    /// <summary>The signal that a watt of each uplink user gives its own receiver.</summary>
    public Ball[] Gains { get; }

    /// <summary>The interference that user t hears for a watt of uplink user j, with that through errors.</summary>
    public Ball[][] Heard { get; }

    /// <summary>1 + Σ_j Heard[t][j] · P_j.</summary>
    public Ball Noise(int t, double[] powers) => 1 + Ball.Sum(powers.Select((power, j) => Heard[t][j] * power));

    /// <summary>
    /// Whether every policy with at least these SINRs sends at least these powers. That holds if at these powers, and
    /// with a silent downlink, each user who sends falls short.
    /// </summary>
    public bool AreLeast(double[] powers, double[] leastSinrs)
    {
        var downlink = Paths.Length - Gains.Length;
        bool FallsShort(int j) => ((leastSinrs[downlink + j] * Noise(downlink + j, powers)) - (Gains[j] * powers[j])).Low > 0;
        return Enumerable.Range(0, Gains.Length).All(j => Ball.NotNegative(powers[j]).IsZero || FallsShort(j));
    }
}
