using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Trusted;

/// <summary>
/// A number that is known only to lie within Radius of Re + i·Im. Each operation returns a ball that holds every
/// possible exact result. A radius is zero only for exact zero, and otherwise at least <see cref="Tiny"/>, which dwarfs
/// any underflow. Overflow or an invalid argument gives a radius that is not finite, and then no comparison holds.
/// </summary>
internal readonly struct Ball(double re, double im, double radius)
{
    /// <summary>2⁻⁵⁰: eight times the relative error of one rounding.</summary>
    private const double Rounding = 1.0 / (1L << 50);

    private const double Tiny = 1e-150;

    public static Ball Zero => default;

    public static Ball Invalid => new(double.NaN, double.NaN, double.NaN);

    public double Re { get; } = re;

    public double Im { get; } = im;

    public double Radius { get; } = radius;

    public Complex Middle => new(Re, Im);

    public bool IsZero => Radius == 0;

    /// <summary>At least the modulus of the middle.</summary>
    public double Size => Math.Abs(Re) + Math.Abs(Im);

    /// <summary>At most the real part, or NaN.</summary>
    public double Low => IsZero ? 0 : double.IsFinite(Radius) ? Math.BitDecrement(Re - Radius) : double.NaN;

    /// <summary>At least the real part, or NaN.</summary>
    public double High => -(-this).Low;

    /// <summary>From zero to a real number that is known not to be negative.</summary>
    public double Floor => Low > 0 ? Low : 0;

    /// <summary>At least the modulus, or NaN.</summary>
    public double Most => ((Ball)Math.Abs(Re) + Math.Abs(Im) + Radius).High;

    public Ball Conjugate => new(Re, -Im, Radius);

    public Ball Real => new(Re, 0, Radius);

    public Ball AbsSquared => (Conjugate * this).Real;

    public static implicit operator Ball(double x) => x == 0 ? Zero : double.IsFinite(x) ? new(x, 0, Tiny) : Invalid;

    public static implicit operator Ball(Complex z) =>
        z == Complex.Zero ? Zero : Complex.IsFinite(z) ? new(z.Real, z.Imaginary, Tiny) : Invalid;

    public static Ball operator -(Ball a) => new(-a.Re, -a.Im, a.Radius);

    public static Ball operator -(Ball a, Ball b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator +(Ball a, Ball b)
    {
        var re = a.Re + b.Re;
        var im = a.Im + b.Im;
        return new(re, im, (a.Radius + b.Radius + (Rounding * (Math.Abs(re) + Math.Abs(im)))) * (1 + Rounding));
    }

    /// <summary>Exact zero times anything is zero: such a term is absent from a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator *(Ball a, Ball b)
    {
        if (a.IsZero || b.IsZero)
            return Zero;
        var radius = Spread(a, b) + (Rounding * (a.Size * b.Size));
        return new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re), (radius * (1 + Rounding)) + Tiny);
    }

    /// <summary>Division by a real number that is certainly positive: |1/x − 1/m| ≤ r/(m · low).</summary>
    public static Ball operator /(Ball a, Ball b)
    {
        var radius = ((b.Radius / b.Low) + Rounding) / b.Re;
        return a * (b.Low > 0 ? new Ball(1 / b.Re, 0, (radius * (1 + Rounding)) + Tiny) : Invalid);
    }

    /// <summary>A hint that a rule needs to be at least zero.</summary>
    public static Ball NotNegative(double x) =>
        x >= 0 ? x : throw new ProofFailure("a multiplier is negative or not a number");

    /// <summary>The root of a real number that is known not to be negative: |√x − √m| ≤ min(r/√m, √r).</summary>
    public static Ball Sqrt(Ball a)
    {
        var root = Math.Sqrt(Math.Max(0, a.Re));
        var radius = Math.Min(a.Radius / root, Math.Sqrt(a.Radius)) + (Rounding * root);
        return a.IsZero ? Zero : new(root, 0, (radius * (1 + Rounding)) + Tiny);
    }

    public static Ball Sum(IEnumerable<Ball> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    public static Ball NormSquared(ReadOnlySpan<Ball> a) => Inner(a, a).Real;

    /// <summary>Σ conj(a_i) b_i. Rounding moves a sum of n terms by less than n + 4 roundings of their sizes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ball Inner(ReadOnlySpan<Ball> a, ReadOnlySpan<Ball> b)
    {
        double re = 0, im = 0, size = 0, spread = 0;
        for (var i = 0; i < a.Length; i++)
        {
            var x = a[i];
            var y = b[i];
            re += (x.Re * y.Re) + (x.Im * y.Im);
            im += (x.Re * y.Im) - (x.Im * y.Re);
            size += x.Size * y.Size;
            spread += Spread(x, y);
        }

        var rounding = (a.Length + 4) * Rounding;
        return spread == 0 ? Zero : new(re, im, ((spread + (rounding * size)) * (1 + rounding)) + Tiny);
    }

    /// <summary>
    /// 10^(dB/10) for |dB| ≤ 150, as (e^x)^128 with |x| &lt; 0.3. Twenty terms leave less than 10⁻²⁸.
    /// </summary>
    public static Ball FromDecibels(double decibels)
    {
        var lnTen = new Ball(2.302585092994046, 0, 1e-15);
        var x = Math.Abs(decibels) <= 150 ? lnTen * decibels / 1280 : Invalid;
        Ball power = 1;
        for (var term = 20; term > 0; term--)
            power = 1 + (power * x / term);
        power += new Ball(0, 0, 1e-28);
        for (var squaring = 0; squaring < 7; squaring++)
            power *= power;
        return power;
    }

    /// <summary>
    /// ln x for a real x that is certainly positive. With x = 2ⁿ(1 + z)/(1 − z), it is n ln 2 + 2 Σ z^i/i over odd i.
    /// Where |z| &lt; 0.35, twenty terms leave less than 10⁻¹⁸.
    /// </summary>
    public static Ball Log(Ball x)
    {
        var exponent = double.IsNormal(x.Re) ? Math.ILogB(x.Re) : 0;
        var mantissa = x * Math.ScaleB(1, -exponent);
        var z = (mantissa - 1) / (mantissa + 1);
        var square = z * z;
        var series = Zero;
        for (var odd = 39; odd > 0; odd -= 2)
            series = (series * square) + new Ball(2.0 / odd, 0, Rounding / odd);
        var lnTwo = new Ball(0.6931471805599453, 0, 1e-16);
        return z.Most < 0.35 ? (exponent * lnTwo) + (z * series) + new Ball(0, 0, 1e-18) : Invalid;
    }

    /// <summary>How far the radii can move a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Spread(Ball a, Ball b) => ((a.Size + a.Radius) * b.Radius) + (a.Radius * b.Size);
}
