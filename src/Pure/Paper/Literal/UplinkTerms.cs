namespace FdDas.Paper.Literal;

/// <summary>
/// The terms of the linearised C2 for one transmission. Sender i arrives at the antennas as z_i, which is H_SI w_k or
/// √P_r u_r. With x_m = conj(u_jm) z_im, pair (m, n) adds t Re(x_m conj(x_n)) to user j's signal or interference.
/// </summary>
internal readonly struct UplinkTerms
{
    /// <summary>x, by uplink user, sender and antenna.</summary>
    private readonly Complex[][][] combined;

    /// <summary>1/γ_j for user j's own signal, and −1 for every other sender.</summary>
    private readonly double[][] signs;

    public UplinkTerms(BigMData data, Transmission sent, double[] s)
    {
        var channels = data.Channels;
        var support = BigMPoint.Support(s);
        Complex[][] arrivals =
        [
            .. sent.Beams.Select(beam => Leaked(channels.Leak, beam, support)),
            .. sent.Uplink.Select((power, r) => System.Array.ConvertAll(channels.Uplink[r], u => u * Math.Sqrt(power))),
        ];
        combined = [.. channels.Uplink.Select(u => System.Array.ConvertAll(arrivals, z => Combined(u, z)))];
        signs = new double[combined.Length][];
        for (var j = 0; j < signs.Length; j++)
        {
            var receiver = sent.Beams.Length + j;
            signs[j] = [.. arrivals.Select((_, sender) => data.Model.Share(receiver, sender))];
        }
    }

    /// <summary>What t = 1 at one ordered pair adds to the surplus of user j's C2.</summary>
    [MethodImpl(Inline)]
    public double Of(int j, int sender, int m, int n)
    {
        var x = combined[j][sender];
        return signs[j][sender] * ((x[m].Real * x[n].Real) + (x[m].Imaginary * x[n].Imaginary));
    }

    /// <summary>H_SI w at the antennas of the support.</summary>
    private static Complex[] Leaked(Complex[][] leak, Complex[] beam, int[] support)
    {
        var arrival = new Complex[beam.Length];
        foreach (var m in support)
        {
            var row = leak[m];
            var sum = Complex.Zero;
            for (var l = 0; l < beam.Length; l++)
                sum += row[l] * beam[l];
            arrival[m] = sum;
        }

        return arrival;
    }

    private static Complex[] Combined(Complex[] channel, Complex[] arrival)
    {
        var x = new Complex[channel.Length];
        for (var m = 0; m < x.Length; m++)
            x[m] = Complex.Conjugate(channel[m]) * arrival[m];
        return x;
    }
}
