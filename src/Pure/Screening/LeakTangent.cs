using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Receiver;

namespace FdDas.Screening;

/// <summary>
/// Bounds the cost of self-interference over a whole branch of flips. With a walk's fixed <see cref="LeakWeights"/>,
/// the flips' costs and the leak's together are a quadratic q₀ + Σ q_m f_m + Σ_{n&lt;m} q_nm f_n f_m in the further
/// flips.
/// </summary>
internal readonly ref struct LeakTangent
{
    private readonly LeakPolynomial polynomial;
    private readonly Workspace workspace;

    [MethodImpl(Hot)]
    public LeakTangent(
        LeakPolynomial polynomial, scoped ReadOnlySpan<double> costs, double perSlack, Workspace workspace)
    {
        this.polynomial = polynomial;
        this.workspace = workspace;
        var shares = MemoryMarshal.Cast<Floats, float>(workspace.Costs[0]);
        for (var rank = 0; rank < shares.Length; rank++)
            shares[rank] = rank < costs.Length ? (float)(costs[rank] * perSlack) : float.MaxValue;
    }

    /// <summary>
    /// A count such that the quadratic stays above the slack with any flips of lower rank; q₀ is above it by the
    /// excess. A negative pair is charged to its flip of higher rank. Positive pairs are dropped, and so are flips and
    /// pairs that the slack does not allow.
    /// </summary>
    [MethodImpl(Hot)]
    public int FlipsAbove(
        float excess, float slack, int count, ReadOnlySpan<float> weightColumn, in Grid<Floats> singles, int firstRow)
    {
        var weights = workspace.Weights.AsSpan(0, polynomial.Layout.Count);
        for (var d = 0; d < weights.Length; d++)
            weights[d] = weightColumn[d * FloatWidth];
        var costs = workspace.Costs[0];
        var terms = workspace.Terms[0];
        var room = slack + Tolerances.Margin.OfFloatSum(0);
        for (var part = 0; part * FloatWidth < count; part++)
        {
            var isAllowed = Vector512.LessThanOrEqual(costs[part], Vector512.Create(room));
            terms[part] = isAllowed & (costs[part] + Weigh(weights, singles[firstRow + part]));
        }

        // Pairs can only lower the bound, so those beyond where it fails without them need not be weighed.
        var own = MemoryMarshal.Cast<Floats, float>(terms);
        var cost = MemoryMarshal.Cast<Floats, float>(costs);
        count = LongestAbove(excess, own[..count]);
        for (var rank = 0; rank < count; rank++)
        {
            if (cost[rank] <= room)
                excess += NegativePart(own[rank] + NegativePairs(weights, rank, room - cost[rank]));
            if (!(excess > 0))
                return rank;
        }

        return count;
    }

    /// <summary>The sum of a flip's negative pairs with those of lower rank that cost no more than the room.</summary>
    [MethodImpl(Inline)]
    private float NegativePairs(ReadOnlySpan<float> weights, int rank, float room)
    {
        var sum = Floats.Zero;
        for (var part = 0; part * FloatWidth < rank; part++)
        {
            var isLower = Vector512.LessThan(Floats.Indices, Vector512.Create((float)(rank - (part * FloatWidth))));
            var isAllowed = isLower & Vector512.LessThanOrEqual(workspace.Costs[0][part], Vector512.Create(room));
            sum += isAllowed & Vector512.MinNative(Weigh(weights, polynomial.Pairs(rank, part)), Floats.Zero);
        }

        return Vector512.Sum(sum);
    }

    /// <summary>min(0, x), without a branch.</summary>
    [MethodImpl(Inline)]
    private static float NegativePart(float x) => 0.5f * (x - Math.Abs(x));

    [MethodImpl(Inline)]
    private static int LongestAbove(float excess, ReadOnlySpan<float> terms)
    {
        for (var rank = 0; rank < terms.Length; rank++)
        {
            excess += NegativePart(terms[rank]);
            if (!(excess > 0))
                return rank;
        }

        return terms.Length;
    }

    /// <summary>Σ_d weight_d · quantity_d, in four independent sums.</summary>
    [MethodImpl(Inline)]
    private static Floats Weigh(ReadOnlySpan<float> weights, ReadOnlySpan<Floats> quantities)
    {
        // This loop is most of the search's time, so it goes without checks of its indices.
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

    internal sealed class Workspace(int parts, int quantities)
    {
        public readonly float[] Weights = new float[quantities];
        public readonly Grid<Floats> Costs = new(1, parts);
        public readonly Grid<Floats> Terms = new(1, parts);
    }
}
