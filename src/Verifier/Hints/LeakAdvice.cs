using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Hints;

internal static class LeakAdvice
{
    /// <summary>The best multipliers, z_k = G⁻¹r_k, for one or two users.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Best(ReadOnlySpan<Complex> leaks, ReadOnlySpan<Complex> gram, Span<Complex> z)
    {
        if (gram.Length == 1)
        {
            for (var k = 0; k < z.Length; k++)
                z[k] = Dense.Times(1 / gram[0].Real, leaks[k]);
            return;
        }

        var scale = 1 / ((gram[0].Real * gram[3].Real) - Dense.Squared(gram[1]));
        var first = scale * gram[0].Real;
        var second = scale * gram[3].Real;
        var cross = Dense.Times(scale, gram[1]);
        for (var e = 0; e < z.Length; e += 2)
        {
            z[e] = Dense.Times(second, leaks[e]) - (cross * leaks[e + 1]);
            z[e + 1] = Dense.Times(first, leaks[e + 1]) - (Complex.Conjugate(cross) * leaks[e]);
        }
    }
}
