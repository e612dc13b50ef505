namespace FdDas.Verifier.Trusted;

/// <summary>For each uplink user j the t_jr, whatever t_jj says; and powers that the users send at least.</summary>
internal sealed record IdealHints(Complex[][] Mixes, double[] Powers);

/// <summary>The links of a selection under the scenario's receiver, or links that are better than those.</summary>
internal static class Receivers
{
    /// <summary>Under MRC and ZF. Null under MMSE, and where ZF's receivers cannot be enclosed.</summary>
    public static Links? Own(Network network, int[] active, IAdviser adviser)
    {
        var channels = Vectors.On(network.Uplink, active);
        var receivers = network.Receiver switch
        {
            UplinkReceiver.Mrc => channels,
            UplinkReceiver.Zf => ZeroForcing([.. channels.Select(Vectors.Unit)], active.Length, adviser),
            _ => null,
        };
        return receivers is null ? null : new(network, active, receivers, areNulling: network.Receiver == UplinkReceiver.Zf);
    }

    /// <summary>Receivers that hear nothing.</summary>
    public static Links Deaf(Network network, int[] active) =>
        new(network, active, [.. network.Uplink.Select(_ => new Ball[active.Length])]);

    /// <summary>
    /// Links on which no uplink user hears interference, and which are at least as good as the true ones on any part of
    /// the selection, for the policies with at least these SINRs. Null if the hints' powers are not shown to be least.
    /// </summary>
    public static Links? Ideal(Network network, int[] active, IdealHints hints, double[] leastSinrs)
    {
        var links = Deaf(network, active);
        var channels = Vectors.On(network.Uplink, active);
        var mixes = Vectors.Of(hints.Mixes);
        for (var j = 0; j < channels.Length; j++)
        {
            mixes[j][j] = 1;
            links.Gains[j] = Ball.NormSquared(Vectors.Mix(channels, mixes[j], active.Length));
            for (var r = 0; r < channels.Length && network.Receiver != UplinkReceiver.Zf; r++)
                links.Gains[j] += r == j ? 0 : mixes[j][r].AbsSquared / hints.Powers[r];
        }

        return links.AreLeast(hints.Powers, leastSinrs) ? links : null;
    }

    /// <summary>
    /// Take V = UT for any T, and UᴴV = 1 + E. The receivers are V (1 + E)⁻¹, and if the sizes of E's entries add up to
    /// δ &lt; 1, no entry of that inverse is further than δ/(1 − δ) from the identity's. A channel of zero takes no part.
    /// </summary>
    private static Ball[][]? ZeroForcing(Ball[][] all, int antennas, IAdviser adviser)
    {
        Ball[][] channels = [.. all.Where(u => !Ball.NormSquared(u).IsZero)];
        var inverse = Vectors.Of(adviser.InverseGram(channels));
        Ball[][] near = [.. channels.Select((_, j) => Vectors.Mix(channels, [.. channels.Select((_, r) => inverse[r][j])], antennas))];
        var miss = Ball.Sum(near.SelectMany((v, j) => channels.Select((u, r) => (Ball)(Ball.Inner(u, v) - (r == j ? 1 : 0)).Most)));
        var doubt = new Ball(0, 0, (miss / (1 - miss)).High);
        var spread = Vectors.Mix(near, [.. near.Select(_ => doubt)], antennas);
        Ball[] Receiver(Ball[] u) => channels.IndexOf(u) is >= 0 and var j ? [.. near[j].Select((entry, l) => entry + spread[l])] : u;
        return miss.High < 1 ? [.. all.Select(Receiver)] : null;
    }
}
