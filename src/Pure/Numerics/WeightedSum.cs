using System.Runtime.InteropServices;

namespace FdDas.Numerics;

/// <summary>
/// Σ_d weight_d · quantity_d in sixteen lanes, as four independent sums. This is most of the search's time, so it goes
/// without checks of its indices.
/// </summary>
internal static class WeightedSum
{
    private const int Quarters = 4;

    [MethodImpl(Inline)]
    public static Floats Of(ReadOnlySpan<float> weights, ReadOnlySpan<Floats> quantities) =>
        Vector256.IsHardwareAccelerated ? Whole(weights, quantities) : ByQuarters(weights, quantities);

    [MethodImpl(Inline)]
    public static Floats Whole(ReadOnlySpan<float> weights, ReadOnlySpan<Floats> quantities)
    {
        ref var weight = ref MemoryMarshal.GetReference(weights);
        ref var quantity = ref MemoryMarshal.GetReference(quantities[..weights.Length]);
        Floats a = default, b = default, c = default, d = default;
        var left = weights.Length;
        for (; left >= 4; left -= 4, weight = ref Unsafe.Add(ref weight, 4), quantity = ref Unsafe.Add(ref quantity, 4))
        {
            a = Fma(Vector512.Create(weight), quantity, a);
            b = Fma(Vector512.Create(Unsafe.Add(ref weight, 1)), Unsafe.Add(ref quantity, 1), b);
            c = Fma(Vector512.Create(Unsafe.Add(ref weight, 2)), Unsafe.Add(ref quantity, 2), c);
            d = Fma(Vector512.Create(Unsafe.Add(ref weight, 3)), Unsafe.Add(ref quantity, 3), d);
        }

        for (var i = 0; i < left; i++)
            a = Fma(Vector512.Create(Unsafe.Add(ref weight, i)), Unsafe.Add(ref quantity, i), a);
        return a + b + (c + d);
    }

    /// <summary>
    /// With 128-bit registers, four whole sums would not fit, so each takes a quarter of the lanes. That rounds in
    /// another order, which the margins allow for, and which may change a search's path.
    /// </summary>
    [MethodImpl(HotAtFirstCall)]
    public static Floats ByQuarters(ReadOnlySpan<float> weights, ReadOnlySpan<Floats> quantities)
    {
        ref var quantity = ref Unsafe.As<Floats, Vector128<float>>(
            ref MemoryMarshal.GetReference(quantities[..weights.Length]));
        Vector128<float> a = default, b = default, c = default, d = default;
        foreach (var weight in weights)
        {
            var factor = Vector128.Create(weight);
            a = Vector128.MultiplyAddEstimate(factor, quantity, a);
            b = Vector128.MultiplyAddEstimate(factor, Unsafe.Add(ref quantity, 1), b);
            c = Vector128.MultiplyAddEstimate(factor, Unsafe.Add(ref quantity, 2), c);
            d = Vector128.MultiplyAddEstimate(factor, Unsafe.Add(ref quantity, 3), d);
            quantity = ref Unsafe.Add(ref quantity, Quarters);
        }

        return Vector512.Create(Vector256.Create(a, b), Vector256.Create(c, d));
    }
}
