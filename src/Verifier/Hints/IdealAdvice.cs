using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>The t and the powers of the best receivers without self-interference, by Newton's method from below.</summary>
internal static class IdealAdvice
{
    private const int MostRounds = 40;

    /// <summary>Raises each gain, so that the powers are least in spite of rounding.</summary>
    private const double Raise = 1 + 1e-11;

    /// <summary>As a share of a user's own strength, this stands for 1/P = 0, and its inverse for P = 0.</summary>
    private const double Trace = 1e-26;

    private const double Settled = 1e-6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IdealHints For(Network network, int[] active, double[] leastSinrs)
    {
        var channels = Vectors.On(network.Uplink, active);
        var (users, triangle) = (channels.Length, Dense.Triangle(channels));
        var strengths = System.Array.ConvertAll(channels, u => Ball.NormSquared(u).Re);
        if (network.Receiver == UplinkReceiver.Zf)
            return new(Mixes(triangle, [.. strengths.Select(a => a > 0 ? 1 / (Trace * a) : 0)], strengths), new double[users]);

        double[] powers = [.. strengths.Select((a, j) => a > 0 ? leastSinrs[j] / (Raise * a) : 0)];
        var best = new IdealHints([.. strengths.Select(_ => new Complex[users])], powers);
        for (var round = 0; round < MostRounds && users > 1; round++)
        {
            var mixes = Mixes(triangle, powers, strengths);
            var (matrix, gains) = (new double[users * users], new double[users]);
            for (var j = 0; j < users; j++)
            {
                gains[j] = (Raise * Dense.NormSquared(triangle, mixes[j])) + (Trace * strengths[j]);
                for (var r = 0; r < users; r++)
                    matrix[(j * users) + r] = r == j ? 1 : powers[r] > 0 ? -Raise * Dense.Squared(mixes[j][r]) / leastSinrs[r] : 0;
            }

            if (!Dense.TrySolve(matrix, gains))
                break;
            var before = powers;
            powers = [.. gains.Select((gain, j) => before[j] > 0 ? leastSinrs[j] / gain : 0)];
            best = new(mixes, powers);
            if (!powers.Where((p, j) => p > before[j] * (1 + Settled)).Any() || powers.Where((p, j) => p > 1e3 * network.UplinkCaps[j]).Any())
                break;
        }

        return best;
    }

    /// <summary>For each j, the t that minimise ‖u_j + Σ t_r u_r‖² + Σ |t_r|²/P_r.</summary>
    private static Complex[][] Mixes(Complex[] triangle, double[] powers, double[] strengths) =>
        Dense.Rejections(triangle, powers, [.. strengths.Select(a => a > 0 ? Trace / a : 1)], powers.Length);
}
