using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>The hints that follow from the scenario alone.</summary>
internal class Adviser : IAdviser
{
    private const int MostLeakUsers = 6, MostLeakBeams = 16, MostLeaks = 48;
    private const int PowerSteps = 30;

    public static Adviser Instance { get; } = new();

    public virtual Complex[][] InverseGram(Ball[][] vectors)
    {
        var count = vectors.Length;
        var (triangle, inverse) = (Dense.Triangle(vectors), new Complex[count * count]);
        Dense.InvertSquare(triangle, count, inverse);
        return [.. inverse.Chunk(Math.Max(1, count))];
    }

    /// <summary>The rows of L, where LLᴴ is a level just above the largest eigenvalue of AAᴴ, less AAᴴ.</summary>
    public Complex[][] Complement(Ball[][] vectors)
    {
        var gram = Gram([.. vectors.Select(row => System.Array.ConvertAll(row, entry => entry.Middle))]);
        var trace = gram.Select((row, m) => row[m].Real).Sum();
        for (var level = 1.002 * LargestEigenvalue(gram); level < trace && level > 0; level *= 1.01)
        {
            if (Cholesky(gram, level) is { } factor)
                return factor;
        }

        return Cholesky(gram, 1.002 * trace) ?? [.. vectors.Select(_ => System.Array.Empty<Complex>())];
    }

    public IEnumerable<IdealHints?> Receivers(Network network, int[] active, double[] leastSinrs)
    {
        if (network.Receiver != UplinkReceiver.Mmse)
            yield return null;
        yield return IdealAdvice.For(network, active, leastSinrs[network.Downlink.Length..]);
    }

    /// <summary>The weakest users who pay for their leaks, and the strongest beams.</summary>
    public virtual (int[] Users, int[] Beams) LeakParts(Network network, RegionBound bound)
    {
        int[] all = [.. Enumerable.Range(0, network.Antennas)];
        int[] users =
        [
            .. Enumerable.Range(0, network.Uplink.Length).OrderBy(j => Ball.NormSquared(network.Uplink[j]).Re)
                .Where(j => double.IsFinite(bound.Tolerated(j, 1, all).High)).Take(MostLeakUsers),
        ];
        var beams = Enumerable.Range(0, network.Downlink.Length).OrderByDescending(k => Ball.NormSquared(bound.Beams[k]).Re);
        return (users, [.. beams.Take(Math.Min(MostLeakBeams, MostLeaks / Math.Max(1, users.Length)))]);
    }

    public virtual ILeakAdviser ForLeaks(LeakTerms terms) => new LeakAdvice(terms);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[][] Gram(Complex[][] rows)
    {
        Complex[][] gram = [.. rows.Select(_ => new Complex[rows.Length])];
        for (var m = 0; m < rows.Length; m++)
        {
            for (var n = 0; n <= m; n++)
                gram[n][m] = Complex.Conjugate(gram[m][n] = Dense.Inner(rows[n], rows[m]));
        }

        return gram;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LargestEigenvalue(Complex[][] gram)
    {
        var x = gram.MaxBy(row => Dense.Inner(row, row).Real) ?? [];
        var value = 0.0;
        for (var step = 0; step < PowerSteps; step++)
        {
            var scale = 1 / Math.Sqrt(Dense.Inner(x, x).Real);
            var next = new Complex[x.Length];
            for (var m = 0; m < next.Length; m++)
                next[m] = Dense.Times(scale, Dense.Inner(gram[m], x));
            (x, var before, value) = (next, value, Math.Sqrt(Dense.Inner(next, next).Real));
            if (value < before * (1 + 1e-4))
                break;
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[][]? Cholesky(Complex[][] gram, double level)
    {
        Complex[][] factor = [.. gram.Select(_ => new Complex[gram.Length])];
        for (var m = 0; m < gram.Length; m++)
        {
            for (var n = 0; n <= m; n++)
            {
                var rest = (n == m ? level : 0) - gram[m][n] - Dense.Inner(factor[n].AsSpan(0, n), factor[m]);
                if (n == m && !(rest.Real > 0))
                    return null;
                factor[m][n] = n == m ? Math.Sqrt(rest.Real) : Dense.Times(1 / factor[n][n].Real, rest);
            }
        }

        return factor;
    }
}
