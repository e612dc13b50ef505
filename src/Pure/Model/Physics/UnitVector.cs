using System.Runtime.InteropServices;

namespace FdDas.Model.Physics;

/// <summary>A complex vector d of unit norm. As real vectors, d and i·d are orthonormal and span the same space.</summary>
internal sealed class UnitVector(Complex[] entries)
{
    private readonly Complex[] turned = System.Array.ConvertAll(entries, entry => new Complex(-entry.Imaginary, entry.Real));

    /// <summary>x ← x − times · d dᴴx.</summary>
    public void SubtractFrom(Complex[] vector, double times)
    {
        var real = times * RealInner(entries, vector);
        var imaginary = times * RealInner(turned, vector);
        ComplexVectors.AddMultiple(vector, -real, entries);
        ComplexVectors.AddMultiple(vector, -imaginary, turned);
    }

    /// <summary>Re aᴴb, several numbers at a time.</summary>
    [MethodImpl(Hot)]
    private static double RealInner(Complex[] a, Complex[] b)
    {
        var whole = MemoryMarshal.Cast<Complex, Lanes>(a.AsSpan());
        var sum = Dot(whole, MemoryMarshal.Cast<Complex, Lanes>(b.AsSpan()));
        for (var l = whole.Length * Width / 2; l < a.Length; l++)
            sum += ConjugateTimes(a[l], b[l]).Real;
        return sum;
    }
}
