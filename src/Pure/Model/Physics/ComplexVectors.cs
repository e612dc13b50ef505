using System.Numerics;
using System.Runtime.InteropServices;

namespace FdDas.Model.Physics;

/// <summary>The products in which the paper's equations are written.</summary>
internal static class ComplexVectors
{
    /// <summary>|z|².</summary>
    [MethodImpl(Inline)]
    public static double AbsSquared(this Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>‖a‖².</summary>
    public static double NormSquared(this Arr<Complex> a) => Inner(a, a).Real;

    /// <summary>aᴴb.</summary>
    [MethodImpl(Hot)]
    public static Complex Inner(Arr<Complex> a, Arr<Complex> b)
    {
        var left = a.AsSpan();
        var right = b.AsSpan()[..left.Length];
        var (real, imaginary) = (0.0, 0.0);
        for (var l = 0; l < left.Length; l++)
        {
            var product = ConjugateTimes(left[l], right[l]);
            real += product.Real;
            imaginary += product.Imaginary;
        }

        return new(real, imaginary);
    }

    /// <summary>|aᴴb|².</summary>
    public static double Gain(Arr<Complex> a, Arr<Complex> b) => Inner(a, b).AbsSquared();

    /// <summary>Hw, for an H given by rows.</summary>
    public static Arr<Complex> Product(Arr<Arr<Complex>> matrix, Arr<Complex> w)
    {
        Arr<Complex> conjugate = System.Array.ConvertAll(w.ToArray(), Complex.Conjugate);
        return System.Array.ConvertAll(matrix.ToArray(), row => Inner(conjugate, row));
    }

    /// <summary>Hᴴv = conj(Hᵀ Re v) + i conj(Hᵀ Im v), for a square H given by rows.</summary>
    public static Arr<Complex> AdjointTimes(Arr<Arr<Complex>> matrix, Arr<Complex> v)
    {
        var ofReal = new Complex[matrix.Count];
        var ofImaginary = new Complex[matrix.Count];
        for (var m = 0; m < matrix.Count; m++)
        {
            if (v[m] == Complex.Zero)
                continue;
            AddMultiple(ofReal, v[m].Real, matrix[m].AsSpan());
            AddMultiple(ofImaginary, v[m].Imaginary, matrix[m].AsSpan());
        }

        var product = new Complex[matrix.Count];
        for (var l = 0; l < product.Length; l++)
            product[l] = new(ofReal[l].Real + ofImaginary[l].Imaginary, ofImaginary[l].Real - ofReal[l].Imaginary);
        return product;
    }

    /// <summary>sum += factor · row, several numbers at a time.</summary>
    [MethodImpl(Hot)]
    public static void AddMultiple(Span<Complex> sum, double factor, ReadOnlySpan<Complex> row)
    {
        var sums = MemoryMarshal.Cast<Complex, Vector<double>>(sum);
        var terms = MemoryMarshal.Cast<Complex, Vector<double>>(row)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
            sums[i] += factor * terms[i];
        for (var l = sums.Length * Vector<double>.Count / 2; l < sum.Length; l++)
            sum[l] += Times(factor, row[l]);
    }
}
