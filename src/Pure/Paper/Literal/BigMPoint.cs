using FdDas.Model.Physics;
using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>What is sent. Senders are numbered with the beams first and the uplink users after them.</summary>
/// <param name="Beams">w_k, of length N, in √W.</param>
/// <param name="Uplink">P_j, in watts.</param>
internal sealed record Transmission(Complex[][] Beams, double[] Uplink)
{
    public int Senders => Beams.Length + Uplink.Length;

    public static Transmission Of(Policy policy) => new(
        [.. policy.Beamformers.AsEnumerable().Select(beam => beam.ToArray())],
        [.. policy.UplinkPower.AsEnumerable().Select(power => power.Value)]);

    /// <summary>‖w_k‖² of each beam, then each P_j.</summary>
    public double[] Powers() => [.. Beams.Select(BigMChannels.NormSquared), .. Uplink];

    /// <summary>Σ_k |w_kl|².</summary>
    public double Load(int l)
    {
        var load = 0.0;
        foreach (var beam in Beams)
            load += beam[l].AbsSquared();
        return load;
    }
}

/// <summary>
/// A point of the big-M problem without its matrices. With W_k = w_k w_kᴴ, C16 and C18 force W̃_k^{m,n} = t W_k for a
/// scalar t, and P̃ = t P_j likewise. The pairs m ≤ n of antennas with s above zero are stored, in the order of
/// <see cref="Pairs"/>; (n, m) has the values of (m, n), and every other pair has q = t = 0.
/// </summary>
/// <param name="Sent">The beams and uplink powers.</param>
/// <param name="S">The relaxed selection.</param>
/// <param name="Q">q, by pair.</param>
/// <param name="Shares">t, at pair · senders + sender.</param>
internal sealed record BigMPoint(Transmission Sent, double[] S, double[] Q, double[] Shares)
{
    public static (int M, int N)[] Pairs(double[] s)
    {
        var support = Support(s);
        var pairs = new (int M, int N)[support.Length * (support.Length + 1) / 2];
        var next = 0;
        for (var first = 0; first < support.Length; first++)
        {
            for (var second = first; second < support.Length; second++)
                pairs[next++] = (support[first], support[second]);
        }

        return pairs;
    }

    public static int[] Support(double[] s) => [.. Enumerable.Range(0, s.Length).Where(l => s[l] > 0)];

    /// <summary>C8 to C10: the values that q may take.</summary>
    public static (double Low, double High) ProductWindow(double first, double second) =>
        (Math.Max(0, first + second - 1), Math.Min(first, second));

    /// <summary>
    /// C11 to C18: the values that t may take. The window is empty where the power exceeds the constant.
    /// </summary>
    public static (double Low, double High) ShareWindow(double q, double power, double constant) => power > 0
        ? (Math.Max(0, 1 - ((1 - q) * constant / power)), Math.Min(1, q * constant / power))
        : (0, 1);

    /// <summary>The paper's objective U_TP at a relaxed s, in watts.</summary>
    public static double Power(BigMData data, Transmission sent, double[] s) =>
        Cut.CircuitPower(data.Scenario).Over(s)
        + (data.Model.BeamCost * sent.Beams.Sum(BigMChannels.NormSquared))
        + sent.Uplink.Select((power, j) => data.Model.UplinkCost(j) * power).Sum();
}
