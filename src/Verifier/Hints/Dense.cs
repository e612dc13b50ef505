using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Hints;

/// <summary>Small square matrices by rows, in plain doubles.</summary>
internal static class Dense
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(double scale, Complex z) => new(scale * z.Real, scale * z.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Squared(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>Solves a power-control system, destroying the matrix. False if a pivot is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TrySolve(Span<double> matrix, Span<double> x)
    {
        var n = x.Length;
        for (var pivot = 0; pivot < n; pivot++)
        {
            if (!(matrix[(pivot * n) + pivot] > 0))
                return false;
            for (var row = 0; row < n; row++)
            {
                var factor = row == pivot ? 0 : matrix[(row * n) + pivot] / matrix[(pivot * n) + pivot];
                for (var column = pivot + 1; column < n; column++)
                    matrix[(row * n) + column] -= factor * matrix[(pivot * n) + column];
                x[row] -= factor * x[pivot];
            }
        }

        for (var row = 0; row < n; row++)
            x[row] /= matrix[(row * n) + row];
        return true;
    }

    /// <summary>
    /// R with RᴴR = AᴴA, for A given by columns, which are destroyed. It has as many rows as A has columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Triangle(Span<Complex> columns, int count, Span<Complex> triangle)
    {
        var length = count == 0 ? 0 : columns.Length / count;
        triangle.Clear();
        for (var i = 0; i < count; i++)
        {
            var unit = columns.Slice(i * length, length);
            var square = 0.0;
            foreach (var entry in unit)
                square += Squared(entry);
            var norm = Math.Sqrt(square);
            triangle[(i * count) + i] = norm;
            foreach (ref var entry in unit)
                entry = Times(norm > 0 ? 1 / norm : 0, entry);
            for (var later = i + 1; later < count; later++)
            {
                var column = columns.Slice(later * length, length);
                var along = Complex.Zero;
                for (var l = 0; l < unit.Length; l++)
                    along += Complex.Conjugate(unit[l]) * column[l];
                for (var l = 0; l < unit.Length; l++)
                    column[l] -= along * unit[l];
                triangle[(i * count) + later] = along;
            }
        }
    }

    /// <summary>Replaces an upper triangle R, with a real diagonal, by its inverse, and fills (RᴴR)⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InvertSquare(Span<Complex> triangle, int n, Span<Complex> inverse)
    {
        for (var column = 0; column < n; column++)
        {
            var own = 1 / triangle[(column * n) + column].Real;
            triangle[(column * n) + column] = own;
            for (var row = 0; row < column; row++)
            {
                var sum = Complex.Zero;
                for (var i = row; i < column; i++)
                    sum += triangle[(row * n) + i] * triangle[(i * n) + column];
                triangle[(row * n) + column] = Times(-own, sum);
            }
        }

        for (var row = 0; row < n; row++)
        {
            for (var column = row; column < n; column++)
            {
                var sum = Complex.Zero;
                for (var i = column; i < n; i++)
                    sum += triangle[(row * n) + i] * Complex.Conjugate(triangle[(column * n) + i]);
                inverse[(column * n) + row] = Complex.Conjugate(sum);
                inverse[(row * n) + column] = sum;
            }
        }
    }
}
