namespace FdDas.Numerics;

/// <summary>Eight unrelated complex numbers.</summary>
internal readonly struct LaneComplex(Lanes re, Lanes im)
{
    public Lanes Re { get; } = re;

    public Lanes Im { get; } = im;

    public LaneComplex Conjugate
    {
        [MethodImpl(Inline)]
        get => new(Re, -Im);
    }

    [MethodImpl(Inline)]
    public static LaneComplex operator +(LaneComplex a, LaneComplex b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static LaneComplex Of(Complex value) => new(All(value.Real), All(value.Imaginary));

    [MethodImpl(Inline)]
    public static LaneComplex operator *(Lanes scale, LaneComplex z) => new(scale * z.Re, scale * z.Im);

    /// <summary>leftᴴ·right, over the length of the left.</summary>
    [MethodImpl(Inline)]
    public static LaneComplex Inner(ReadOnlySpan<LaneComplex> left, ReadOnlySpan<LaneComplex> right)
    {
        Lanes reRe = default, imIm = default, reIm = default, imRe = default;
        for (var i = 0; i < left.Length; i++)
        {
            reRe = Fma(left[i].Re, right[i].Re, reRe);
            imIm = Fma(left[i].Im, right[i].Im, imIm);
            reIm = Fma(left[i].Re, right[i].Im, reIm);
            imRe = Fma(left[i].Im, right[i].Re, imRe);
        }

        return new(reRe + imIm, reIm - imRe);
    }

    [MethodImpl(Inline)]
    public Lanes AbsSquared() => Fma(Re, Re, Im * Im);

    /// <summary>Zero outside the mask.</summary>
    [MethodImpl(Inline)]
    public LaneComplex Where(Lanes mask) => new(Re & mask, Im & mask);

    /// <summary>this + a·b.</summary>
    [MethodImpl(Inline)]
    public LaneComplex PlusProduct(LaneComplex a, LaneComplex b) =>
        new(Fma(a.Re, b.Re, Fma(-a.Im, b.Im, Re)), Fma(a.Re, b.Im, Fma(a.Im, b.Re, Im)));

    /// <summary>this + conj(a)·b.</summary>
    [MethodImpl(Inline)]
    public LaneComplex PlusInner(LaneComplex a, LaneComplex b) =>
        new(Fma(a.Re, b.Re, Fma(a.Im, b.Im, Re)), Fma(a.Re, b.Im, Fma(-a.Im, b.Re, Im)));

    /// <summary>this + scale·z.</summary>
    [MethodImpl(Inline)]
    public LaneComplex PlusScaled(Lanes scale, Complex z) =>
        new(Fma(scale, All(z.Real), Re), Fma(scale, All(z.Imaginary), Im));

    /// <summary>Re(conj(t) · this).</summary>
    [MethodImpl(Inline)]
    public Lanes Along(Complex t) => (t.Real * Re) + (t.Imaginary * Im);

    /// <summary>|Re| + |Im|.</summary>
    [MethodImpl(Inline)]
    public Lanes Size() => Vector512.Abs(Re) + Vector512.Abs(Im);
}
