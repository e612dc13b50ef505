namespace FdDas.Paper.Literal;

/// <summary>A scenario's channels as plain arrays, each divided by its receiver's noise amplitude.</summary>
internal sealed class BigMChannels(Scenario scenario)
{
    /// <summary>h_k.</summary>
    public Complex[][] Downlink { get; } =
        [.. scenario.Downlink.Users.AsEnumerable().Select(user => Scaled(user.Channel, user.Noise))];

    /// <summary>u_j.</summary>
    public Complex[][] Uplink { get; } =
        [.. scenario.Uplink.Users.AsEnumerable().Select(user => Scaled(user.Channel, scenario.Antennas.Noise))];

    /// <summary>H_SI by rows.</summary>
    public Complex[][] Leak { get; } =
        [.. scenario.SelfInterference.AsEnumerable().Select(row => Scaled(row, scenario.Antennas.Noise))];

    /// <summary>aᴴb.</summary>
    public static Complex Inner(Complex[] a, Complex[] b)
    {
        var sum = Complex.Zero;
        for (var l = 0; l < a.Length; l++)
            sum += Complex.Conjugate(a[l]) * b[l];
        return sum;
    }

    public static double NormSquared(Complex[] a) => Inner(a, a).Real;

    /// <summary>H_SIᴴ v_j, for the receiver v_j = Σ R_m u_j over the given antennas.</summary>
    public Complex[] LeakPath(int j, IEnumerable<int> receiving)
    {
        var path = new Complex[Leak.Length];
        foreach (var m in receiving)
        {
            var row = Leak[m];
            var weight = Uplink[j][m];
            for (var l = 0; l < path.Length; l++)
                path[l] += Complex.Conjugate(row[l]) * weight;
        }

        return path;
    }

    private static Complex[] Scaled(Arr<Complex> channel, Watts noise) =>
        [.. channel.AsEnumerable().Select(entry => entry / Math.Sqrt(noise.Value))];
}
