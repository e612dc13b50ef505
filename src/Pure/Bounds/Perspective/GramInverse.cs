using FdDas.Numerics;
using FdDas.OneSelection.Duality;

namespace FdDas.Bounds.Perspective;

/// <summary>
/// T = (1 + Y½ B Y½)⁻¹ from the lower triangle of B = VᴴD⁻¹V, a Gram matrix of vectors of this length.
/// </summary>
internal readonly struct GramInverse(Complex[] gram, int length) : IPathInverse
{
    public ReadOnlySpan<double> ErrorShares(scoped ReadOnlySpan<double> y) => [];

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

        HermitianInverse.InPlace(inverse, n, leastPivot: 0);
        var conditioning = 0.0;
        for (var k = 0; k < n; k++)
            conditioning += (1 + (y[k] * gram[(k * n) + k].Real)) * inverse[(k * n) + k].Real;
        return Tolerances.Margin.OfGram(length, n) * conditioning;
    }
}
