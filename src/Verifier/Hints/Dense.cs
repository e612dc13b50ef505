using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>Small square matrices by rows, in plain doubles.</summary>
internal static class Dense
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(double scale, Complex z) => new(scale * z.Real, scale * z.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Squared(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>Σ conj(a_i) b_i, over the entries of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Inner(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < a.Length; i++)
            sum += Complex.Conjugate(a[i]) * b[i];
        return sum;
    }

    /// <summary>‖Rx‖² for an upper triangle R.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double NormSquared(ReadOnlySpan<Complex> triangle, ReadOnlySpan<Complex> x)
    {
        var square = 0.0;
        for (var row = 0; row < x.Length; row++)
        {
            var sum = Complex.Zero;
            for (var column = row; column < x.Length; column++)
                sum += triangle[(row * x.Length) + column] * x[column];
            square += Squared(sum);
        }

        return square;
    }

    /// <summary>
    /// For each of the first so many k, the c with c_k = 1 that minimises ‖Rc‖² + Σ_{t≠k} |c_t|²/y_t. It comes from
    /// T = (1 + Y½ RᴴR Y½)⁻¹, in which a whisper stands for a y of zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[][] Rejections(Complex[] triangle, double[] y, double[] whispers, int count)
    {
        var n = y.Length;
        var (columns, factor, roots) = (new Complex[2 * n * n], new Complex[n * n], new double[n]);
        for (var t = 0; t < n; t++)
        {
            roots[t] = Math.Sqrt(y[t] > 0 ? y[t] : whispers[t]);
            for (var row = 0; row <= t; row++)
                columns[(2 * n * t) + row] = Times(roots[t], triangle[(row * n) + t]);
            columns[(2 * n * t) + n + t] = 1;
        }

        Triangle(columns, n, factor);
        InvertSquare(factor, n, columns);
        var mixes = new Complex[count][];
        for (var k = 0; k < count; k++)
        {
            mixes[k] = new Complex[n];
            for (var t = 0; t < n; t++)
                mixes[k][t] = t == k ? 1 : y[t] > 0 ? Times(roots[t] / (roots[k] * columns[(k * n) + k].Real), columns[(t * n) + k]) : 0;
        }

        return mixes;
    }

    /// <summary>R with RᴴR the Gram matrix of the middles of some vectors, each entry scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] Triangle(Ball[][] vectors, double[]? scales = null)
    {
        var length = vectors.Length > 0 ? vectors[0].Length : 0;
        var (columns, triangle) = (new Complex[vectors.Length * length], new Complex[vectors.Length * vectors.Length]);
        for (var t = 0; t < vectors.Length; t++)
        {
            for (var l = 0; l < length; l++)
                columns[(t * length) + l] = Times(scales?[l] ?? 1, vectors[t][l].Middle);
        }

        Triangle(columns, vectors.Length, triangle);
        return triangle;
    }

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
                var along = Inner(unit, column);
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
