global using System.Collections.Immutable;
global using System.Runtime.CompilerServices;
global using System.Runtime.Intrinsics;
global using static FdDas.Numerics.Kernel;
global using Floats = System.Runtime.Intrinsics.Vector512<float>;
global using Lanes = System.Runtime.Intrinsics.Vector512<double>;

using System.Runtime.InteropServices;

namespace FdDas.Numerics;

/// <summary>
/// Arithmetic on eight doubles at a time. The width is fixed, whatever the processor offers,
/// so that sums are taken in the same order on every machine.
/// </summary>
internal static class Kernel
{
    public const int Width = 8;

    /// <summary>The same vector holds sixteen numbers of single precision.</summary>
    public const int FloatWidth = 2 * Width;

#if PRECOMPILED
    /// <summary>Nothing, since a method that asks for full optimisation is never compiled ahead of time.</summary>
    public const MethodImplOptions Hot = 0;
#else
    /// <summary>Compiled with full optimisation at first call: unoptimised vector code is many times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
#endif

    /// <summary>For the few kernels that cannot be compiled ahead of time, and so must not start unoptimised.</summary>
    public const MethodImplOptions HotAtFirstCall = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Without the instruction, the runtime would emulate it, at many times the cost.</summary>
    private static bool HasFma
    {
        [MethodImpl(Inline)]
        get => System.Runtime.Intrinsics.X86.Fma.IsSupported || System.Runtime.Intrinsics.Arm.AdvSimd.Arm64.IsSupported;
    }

    [MethodImpl(Inline)]
    public static int VectorsFor(int length) => (length + Width - 1) / Width;

    [MethodImpl(Inline)]
    public static Lanes All(double value) => Vector512.Create(value);

    /// <summary>scale · z. The framework's own product guards against infinities, and is too large to inline.</summary>
    [MethodImpl(Inline)]
    public static Complex Times(double scale, Complex z) => new(scale * z.Real, scale * z.Imaginary);

    /// <summary>conj(a) · b, for the same reason.</summary>
    [MethodImpl(Inline)]
    public static Complex ConjugateTimes(Complex a, Complex b) =>
        new((a.Real * b.Real) + (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) - (a.Imaginary * b.Real));

    [MethodImpl(Inline)]
    public static double Square(double x) => x * x;

    /// <summary>The values at 0 to count − 1.</summary>
    public static double[] Tabulate(int count, Func<int, double> value)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
            values[i] = value(i);
        return values;
    }

    /// <summary>Freezes an array that nothing else refers to, without copying it.</summary>
    [MethodImpl(Inline)]
    public static ImmutableArray<T> Frozen<T>(T[] items) => ImmutableCollectionsMarshal.AsImmutableArray(items);

    /// <summary>
    /// a·b + c. The estimate rounds twice where it cannot fuse, and is far quicker there than two operators. It is
    /// not used throughout, since ReadyToRun compiles no method that calls it.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) =>
        HasFma ? Vector512.FusedMultiplyAdd(a, b, c) : Vector512.MultiplyAddEstimate(a, b, c);

    /// <inheritdoc cref="Fma(Lanes, Lanes, Lanes)"/>
    [MethodImpl(Inline)]
    public static Floats Fma(Floats a, Floats b, Floats c) =>
        HasFma ? Vector512.FusedMultiplyAdd(a, b, c) : Vector512.MultiplyAddEstimate(a, b, c);

    /// <summary>What is not a number stays so.</summary>
    [MethodImpl(Inline)]
    public static Floats Clamp(Floats x, float least, float most)
    {
        Floats low = Vector512.Create(least), high = Vector512.Create(most);
        x = Vector512.ConditionalSelect(Vector512.LessThan(x, low), low, x);
        return Vector512.ConditionalSelect(Vector512.GreaterThan(x, high), high, x);
    }

    [MethodImpl(Inline)]
    public static Span<double> Scalars(this Span<Lanes> vectors) => MemoryMarshal.Cast<Lanes, double>(vectors);

    /// <summary>|Re z| + |Im z|: at least |z|, and cheaper.</summary>
    [MethodImpl(Inline)]
    public static double SizeOf(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    /// <summary>Σ_l a_l b_l.</summary>
    [MethodImpl(Inline)]
    public static double Dot(Span<Lanes> a, Span<Lanes> b)
    {
        var sum = Lanes.Zero;
        for (var i = 0; i < a.Length; i++)
            sum = Fma(a[i], b[i], sum);
        return Vector512.Sum(sum);
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(this Span<Lanes> target, double factor, Span<Lanes> source)
    {
        var scale = All(factor);
        for (var i = 0; i < target.Length; i++)
            target[i] = Fma(scale, source[i], target[i]);
    }
}
