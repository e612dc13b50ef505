using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Relaxation;

/// <summary>
/// T = (1 + Y½ B Y½)⁻¹ from the lower triangle of B = VᴴD⁻¹V, a Gram matrix of vectors of this length.
/// </summary>
internal readonly struct GramInverse(Complex[] gram, int length) : IPathInverse
{
    /// <summary>Gauss–Jordan elimination in place, which needs no pivoting on a positive definite matrix.</summary>
    [MethodImpl(Hot)]
    public double Invert(ReadOnlySpan<double> y, Span<Complex> inverse)
    {
        var n = y.Length;
        for (var k = 0; k < n; k++)
        {
            for (var t = 0; t < k; t++)
            {
                inverse[(k * n) + t] = Times(Math.Sqrt(y[k] * y[t]), gram[(k * n) + t]);
                inverse[(t * n) + k] = Complex.Conjugate(inverse[(k * n) + t]);
            }

            inverse[(k * n) + k] = 1 + (y[k] * gram[(k * n) + k].Real);
        }

        for (var k = 0; k < n; k++)
        {
            var pivotRow = inverse.Slice(k * n, n);
            var scale = pivotRow[k].Real > 0 ? 1 / pivotRow[k].Real : double.NaN;
            pivotRow[k] = 1;
            foreach (ref var entry in pivotRow)
                entry = Times(scale, entry);
            for (var i = 0; i < n; i++)
            {
                if (i == k)
                    continue;
                var row = inverse.Slice(i * n, n);
                var factor = row[k];
                row[k] = 0;
                for (var j = 0; j < row.Length; j++)
                    row[j] -= factor * pivotRow[j];
            }
        }

        var conditioning = 0.0;
        for (var k = 0; k < n; k++)
            conditioning += (1 + (y[k] * gram[(k * n) + k].Real)) * inverse[(k * n) + k].Real;
        return Tolerances.Margin.OfGram(length, n) * conditioning;
    }
}
