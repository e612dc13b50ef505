namespace FdDas.Numerics;

/// <summary>A view of a complex vector. Each operation runs over the length of this one; its argument may be longer.</summary>
internal readonly ref struct ComplexSpan(Span<Lanes> re, Span<Lanes> im)
{
    public Span<Lanes> Re { get; } = re;

    public Span<Lanes> Im { get; } = im;

    [MethodImpl(Inline)]
    public ComplexSpan Slice(int start, int vectors) => new(Re.Slice(start, vectors), Im.Slice(start, vectors));

    [MethodImpl(Inline)]
    public void Clear()
    {
        for (var i = 0; i < Re.Length; i++)
            (Re[i], Im[i]) = (Lanes.Zero, Lanes.Zero);
    }

    /// <summary>thisᴴ·other.</summary>
    [MethodImpl(Inline)]
    public Complex Inner(ComplexSpan other)
    {
        Lanes re = Lanes.Zero, im = Lanes.Zero;
        for (var i = 0; i < Re.Length; i++)
        {
            re += Fma(Re[i], other.Re[i], Im[i] * other.Im[i]);
            im += Fma(Re[i], other.Im[i], -Im[i] * other.Re[i]);
        }

        return new(Vector512.Sum(re), Vector512.Sum(im));
    }

    /// <summary>thisᴴ·diag(weights)·other.</summary>
    [MethodImpl(Inline)]
    public Complex Inner(Span<Lanes> weights, ComplexSpan other)
    {
        Lanes re = Lanes.Zero, im = Lanes.Zero;
        for (var i = 0; i < Re.Length; i++)
        {
            re = Fma(weights[i], Fma(Re[i], other.Re[i], Im[i] * other.Im[i]), re);
            im = Fma(weights[i], Fma(Re[i], other.Im[i], -Im[i] * other.Re[i]), im);
        }

        return new(Vector512.Sum(re), Vector512.Sum(im));
    }

    [MethodImpl(Inline)]
    public double NormSquared()
    {
        var sum = Lanes.Zero;
        for (var i = 0; i < Re.Length; i++)
            sum += AbsSquared(i);
        return Vector512.Sum(sum);
    }

    [MethodImpl(Inline)]
    public Lanes AbsSquared(int i) => Fma(Re[i], Re[i], Im[i] * Im[i]);

    /// <summary>this += factor · source.</summary>
    [MethodImpl(Inline)]
    public void AddScaled(Complex factor, ComplexSpan source)
    {
        Lanes re = All(factor.Real), im = All(factor.Imaginary), minusIm = -im;
        for (var i = 0; i < Re.Length; i++)
        {
            Lanes x = source.Re[i], y = source.Im[i];
            Re[i] = Fma(re, x, Fma(minusIm, y, Re[i]));
            Im[i] = Fma(re, y, Fma(im, x, Im[i]));
        }
    }

    /// <summary>this = factor · source.</summary>
    [MethodImpl(Inline)]
    public void SetScaled(double factor, ComplexSpan source)
    {
        var scale = All(factor);
        for (var i = 0; i < Re.Length; i++)
            (Re[i], Im[i]) = (scale * source.Re[i], scale * source.Im[i]);
    }

    /// <summary>this = factor · diag(weights) · source.</summary>
    [MethodImpl(Inline)]
    public void SetScaled(double factor, Span<Lanes> weights, ComplexSpan source)
    {
        for (var i = 0; i < Re.Length; i++)
        {
            var scale = factor * weights[i];
            (Re[i], Im[i]) = (scale * source.Re[i], scale * source.Im[i]);
        }
    }
}
