using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FdDas.Semidefinite;

/// <summary>A dense complex matrix for the interior-point solver: real and imaginary parts apart, by rows, padded with zeros to whole vectors.</summary>
internal sealed class ComplexMatrix
{
    // A solve is over before tiered compilation would get to the kernels.
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;
    private const int RowsAtOnce = 4;

    private readonly double[] data;
    private readonly int stride;
    private readonly int imaginary;

    public ComplexMatrix(int rows, int columns)
    {
        (Rows, Columns, stride) = (rows, columns, RoundUp(columns, Vector<double>.Count));
        imaginary = RoundUp(rows, RowsAtOnce) * stride;
        data = new double[2 * imaginary];
    }

    public int Rows { get; }

    public int Columns { get; }

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(data[(row * stride) + column], data[imaginary + (row * stride) + column]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (data[(row * stride) + column], data[imaginary + (row * stride) + column]) = (value.Real, value.Imaginary);
    }

    public static ComplexMatrix Identity(int size)
    {
        var identity = new ComplexMatrix(size, size);
        for (var i = 0; i < size; i++)
            identity[i, i] = 1;
        return identity;
    }

    [MethodImpl(Kernel)]
    public static ComplexMatrix operator *(ComplexMatrix a, ComplexMatrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, b.Rows);
        var product = new ComplexMatrix(a.Rows, b.Columns);
        for (var row = 0; row < a.Rows; row += RowsAtOnce)
        {
            for (var column = 0; column < b.stride; column += Vector<double>.Count)
                product.MultiplyTile(a, b, row, column);
        }

        return product;
    }

    /// <summary>own · this + factor · other.</summary>
    [MethodImpl(Kernel)]
    public ComplexMatrix Plus(double factor, ComplexMatrix other, double own = 1)
    {
        var sum = new ComplexMatrix(Rows, Columns);
        Span<Vector<double>> result = sum.Vectors(), left = Vectors(), right = other.Vectors();
        for (var i = 0; i < result.Length; i++)
            result[i] = (left[i] * own) + (right[i] * factor);
        return sum;
    }

    /// <summary>Re tr(thisᴴ other).</summary>
    [MethodImpl(Kernel)]
    public double Inner(ComplexMatrix other)
    {
        var sum = Vector<double>.Zero;
        Span<Vector<double>> left = Vectors(), right = other.Vectors();
        for (var i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return Vector.Sum(sum);
    }

    [MethodImpl(Kernel)]
    public ComplexMatrix Adjoint()
    {
        var adjoint = new ComplexMatrix(Columns, Rows);
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
                adjoint[column, row] = Complex.Conjugate(this[row, column]);
        }

        return adjoint;
    }

    public ComplexMatrix HermitianPart() => Plus(0.5, Adjoint(), own: 0.5);

    /// <summary>Adds a multiple of a row of <paramref name="source"/> to a row of this, from the vector that holds column <paramref name="first"/>.</summary>
    [MethodImpl(Kernel)]
    public void AddToRow(int row, Complex factor, ComplexMatrix source, int sourceRow, int first = 0)
    {
        var (width, count) = (Vector<double>.Count, stride / Vector<double>.Count);
        Span<Vector<double>> to = Vectors(), from = source.Vectors();
        var (toReal, fromReal) = (row * count, sourceRow * count);
        var (toImaginary, fromImaginary) = (toReal + (imaginary / width), fromReal + (source.imaginary / width));
        for (var i = first / width; i < count; i++)
        {
            var (re, im) = (from[fromReal + i], from[fromImaginary + i]);
            to[toReal + i] += (re * factor.Real) - (im * factor.Imaginary);
            to[toImaginary + i] += (im * factor.Real) + (re * factor.Imaginary);
        }
    }

    /// <summary>Σ_c this[row, c] · conj(other[otherRow, c]).</summary>
    [MethodImpl(Kernel)]
    public Complex RowProduct(int row, ComplexMatrix other, int otherRow)
    {
        var sum = Complex.Zero;
        for (var column = 0; column < Columns; column++)
            sum += this[row, column] * Complex.Conjugate(other[otherRow, column]);
        return sum;
    }

    /// <summary>Overwrites the upper triangle with U, where this = Uᴴ diag(U)⁻¹ U. False if this is not positive definite.</summary>
    [MethodImpl(Kernel)]
    public bool Eliminate()
    {
        for (var k = 0; k < Rows; k++)
        {
            var pivot = this[k, k].Real;
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            for (var row = k + 1; row < Rows; row++)
                AddToRow(row, Complex.Conjugate(this[k, row]) * (-1 / pivot), this, k, first: row);
        }

        return true;
    }

    /// <summary>The inverse of a positive definite matrix, or null.</summary>
    [MethodImpl(Kernel)]
    public ComplexMatrix? Inverse()
    {
        var upper = Plus(0, this);
        if (!upper.Eliminate())
            return null;

        // root = U⁻¹ diag(U)^½, so that the inverse is root rootᴴ.
        var root = new ComplexMatrix(Rows, Rows);
        for (var row = Rows - 1; row >= 0; row--)
        {
            var pivot = upper[row, row].Real;
            root[row, row] = 1 / Math.Sqrt(pivot);
            for (var k = row + 1; k < Rows; k++)
                root.AddToRow(row, upper[row, k] * (-1 / pivot), root, k, first: k);
        }

        return root * root.Adjoint();
    }

    [MethodImpl(Kernel)]
    public Arr<Arr<Complex>> ToRows(double factor)
    {
        var rows = new Arr<Complex>[Rows];
        var entries = new Complex[Columns];
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
                entries[column] = this[row, column] * factor;
            rows[row] = new Arr<Complex>(entries.AsSpan().ToArray());
        }

        return new Arr<Arr<Complex>>(rows);
    }

    private static int RoundUp(int value, int unit) => (value + unit - 1) / unit * unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref Vector<double> re, ref Vector<double> im, ref double a, int toImaginary, Vector<double> bRe, Vector<double> bIm)
    {
        var (aRe, aIm) = (new Vector<double>(a), new Vector<double>(Unsafe.Add(ref a, toImaginary)));
        re = Vector.MultiplyAddEstimate(-aIm, bIm, Vector.MultiplyAddEstimate(aRe, bRe, re));
        im = Vector.MultiplyAddEstimate(aIm, bRe, Vector.MultiplyAddEstimate(aRe, bIm, im));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Vectors() => MemoryMarshal.Cast<double, Vector<double>>(data.AsSpan());

    /// <summary>Four rows by one vector of a · b, held in registers. The padding keeps every access in bounds.</summary>
    [MethodImpl(Kernel)]
    private void MultiplyTile(ComplexMatrix a, ComplexMatrix b, int row, int column)
    {
        Vector<double> re0 = default, im0 = default, re1 = default, im1 = default, re2 = default, im2 = default, re3 = default, im3 = default;
        var (aStride, aImaginary, bStride, bImaginary, depth) = (a.stride, a.imaginary, b.stride, b.imaginary, a.Columns);
        ref var aFirst = ref a.data[row * aStride];
        ref var bFirst = ref b.data[column];
        for (var k = 0; k < depth; k++)
        {
            var bRe = Vector.LoadUnsafe(ref Unsafe.Add(ref bFirst, k * bStride));
            var bIm = Vector.LoadUnsafe(ref Unsafe.Add(ref bFirst, (k * bStride) + bImaginary));
            Accumulate(ref re0, ref im0, ref Unsafe.Add(ref aFirst, k), aImaginary, bRe, bIm);
            Accumulate(ref re1, ref im1, ref Unsafe.Add(ref aFirst, k + aStride), aImaginary, bRe, bIm);
            Accumulate(ref re2, ref im2, ref Unsafe.Add(ref aFirst, k + (2 * aStride)), aImaginary, bRe, bIm);
            Accumulate(ref re3, ref im3, ref Unsafe.Add(ref aFirst, k + (3 * aStride)), aImaginary, bRe, bIm);
        }

        Store(row, column, re0, im0);
        Store(row + 1, column, re1, im1);
        Store(row + 2, column, re2, im2);
        Store(row + 3, column, re3, im3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int row, int column, Vector<double> re, Vector<double> im)
    {
        re.CopyTo(data, (row * stride) + column);
        im.CopyTo(data, imaginary + (row * stride) + column);
    }
}
