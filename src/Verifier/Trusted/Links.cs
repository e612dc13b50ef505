namespace FdDas.Verifier.Trusted;

/// <summary>
/// How each user hears each transmitter on one selection. Users are numbered downlink first. Uplink user j listens
/// with v_j = Su_j/‖Su_j‖, so every user's noise is 1, and C1 and C2 read alike.
/// </summary>
internal sealed class Links
{
    /// <summary>The selection must not be hopeless.</summary>
    public Links(Network network, int[] active)
    {
        Active = active;
        var downlink = network.Downlink.Length;
        var uplink = System.Array.ConvertAll(network.Uplink, OnActive);
        var receivers = System.Array.ConvertAll(uplink, Normalised);
        Paths = new Ball[network.Targets.Length][];
        Gains = new Ball[network.Targets.Length][];
        for (var t = 0; t < Paths.Length; t++)
        {
            Paths[t] = t < downlink ? OnActive(network.Downlink[t]) : new Ball[active.Length];
            Gains[t] = new Ball[uplink.Length];
            for (var j = 0; j < uplink.Length; j++)
                Gains[t][j] = t < downlink
                    ? network.Cross[j][t]
                    : Ball.Inner(receivers[t - downlink], uplink[j]).AbsSquared;
        }

        Span<Ball> column = stackalloc Ball[active.Length];
        for (var l = 0; l < active.Length && downlink > 0; l++)
        {
            for (var m = 0; m < active.Length; m++)
                column[m] = network.Leak[active[m]][active[l]];
            for (var j = 0; j < uplink.Length; j++)
                Paths[downlink + j][l] = Ball.Inner(column, receivers[j]);
        }
    }

    public int[] Active { get; }

    /// <summary>User t hears beam w as Paths[t]ᴴw, over the active antennas: h_k, then Hᴴv_j.</summary>
    public Ball[][] Paths { get; }

    /// <summary>User t hears uplink user j with power Gains[t][j] · P_j.</summary>
    public Ball[][] Gains { get; }

    /// <summary>The antennas that a selection or region does not switch off.</summary>
    public static int[] Allowed(string region) => [.. Enumerable.Range(0, region.Length).Where(l => region[l] != '0')];

    private static Ball[] Normalised(Ball[] u)
    {
        var scale = 1 / Ball.Sqrt(Ball.Inner(u, u).Real);
        return System.Array.ConvertAll(u, entry => scale * entry);
    }

    private Ball[] OnActive(Ball[] channel) => System.Array.ConvertAll(Active, l => channel[l]);
}
