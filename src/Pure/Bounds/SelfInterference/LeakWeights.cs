using System.Runtime.InteropServices;
using FdDas.Numerics;

namespace FdDas.Bounds.SelfInterference;

/// <summary>What self-interference is proven to cost in sixteen selections, in units of the slack.</summary>
/// <param name="Tangent">With the weights that were filled.</param>
/// <param name="Best">With the best z.</param>
internal readonly record struct LeakCosts(Floats Tangent, Floats Best);

/// <summary>
/// For any z, self-interference costs at least Σ_k τ_k (2 Re z_kᴴr_k − z_kᴴG z_k): a weighted sum of r's and G's parts.
/// A <see cref="CutRefit"/> gives τ, and adds a sum of its own. This finds z = G⁻¹r in sixteen selections. Rounding in
/// z does no harm, and that of the sums is taken off.
/// </summary>
internal static class LeakWeights
{
    /// <summary>
    /// The whole of z would overreact to each further flip. With a share θ of it, a cost L that flips can lower by S is
    /// at least (2θ − θ²) L − θS, which stays above the slack for the largest S if θ² = slack/L.
    /// This much of that θ is taken.
    /// </summary>
    private const float Caution = 0.9f;

    private const float LeastShare = 0.1f;
    private const float MostShare = 0.95f;

    /// <summary>
    /// The selections have this much of the slack left. The costs also allow for the rounding of any sum of the
    /// quantities' terms with these weights.
    /// </summary>
    [MethodImpl(Hot)]
    public static LeakCosts Fill(
        in LeakPolynomial polynomial,
        in CutRefit refit,
        Floats left,
        ReadOnlySpan<Floats> quantities,
        Span<Floats> weights,
        Workspace workspace)
    {
        var layout = polynomial.Layout;
        var scales = workspace.Scales[0][..layout.Beams];
        var ratio = left / Solve(layout, quantities, AsComplex(weights[..layout.Leaks]), scales, workspace);
        refit.FillWeights(quantities[layout.Count..], ratio, weights[layout.Count..], scales);
        var share = Clamp(Caution * Vector512.Sqrt(Vector512.Abs(ratio)), LeastShare, MostShare);
        ScaleToWeights(layout, scales, share, weights);

        Floats linear = default, leakSize = default, quadratic = default, gramSize = default;
        for (var d = 0; d < layout.Leaks; d++)
        {
            linear = Fma(weights[d], quantities[d], linear);
            leakSize += Vector512.Abs(weights[d]);
        }

        for (var d = layout.Leaks; d < layout.Count; d++)
            quadratic = Fma(weights[d], quantities[d], quadratic);
        for (var i = 0; i < layout.Users; i++)
            gramSize -= weights[layout.Gram(i, i)];
        var size = (polynomial.LeakSize * leakSize) + (2 * layout.Users * polynomial.GramSize * gramSize);
        var rounding = Tolerances.Margin.OfFloatSum((2 * polynomial.Flips) + layout.Count + refit.Terms.Count);
        quadratic -= rounding * (size + Floats.One);
        var gain = refit.Gain(quantities[layout.Count..], weights[layout.Count..], rounding);
        return new(Tangent: gain + linear + quadratic, Best: gain + ((linear + (quadratic / share)) / share));
    }

    [MethodImpl(Inline)]
    private static Span<FloatComplex> AsComplex(Span<Floats> parts) => MemoryMarshal.Cast<Floats, FloatComplex>(parts);

    /// <summary>Fills z and each beam's r_kᴴz_k, and returns their sum.</summary>
    [MethodImpl(Hot)]
    private static Floats Solve(
        LeakLayout layout,
        ReadOnlySpan<Floats> quantities,
        Span<FloatComplex> z,
        Span<Floats> costs,
        Workspace workspace)
    {
        var users = layout.Users;
        var lower = workspace.Lower[0];
        var inversePivots = workspace.InversePivots[0];
        var leaks = MemoryMarshal.Cast<Floats, FloatComplex>(quantities);
        Factor(quantities[layout.Leaks..], lower, inversePivots, z[..users]);
        var sum = Floats.Zero;
        for (var k = 0; k < costs.Length; k++)
        {
            costs[k] = Substitute(lower, inversePivots, leaks[(k * users)..], z.Slice(k * users, users));
            sum += costs[k];
        }

        return sum;
    }

    /// <summary>Replaces each z_k by the weights 2τθ z_k of r_k, and fills those of G: −Σ_k τθ² z_k z_kᴴ.</summary>
    [MethodImpl(Hot)]
    private static void ScaleToWeights(
        LeakLayout layout, ReadOnlySpan<Floats> scales, Floats share, Span<Floats> weights)
    {
        var users = layout.Users;
        var z = AsComplex(weights[..layout.Leaks]);
        var square = share * share;
        for (var i = 0; i < users; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum = default(FloatComplex);
                for (var k = 0; k < scales.Length; k++)
                    sum = sum.PlusInner(scales[k] * z[(k * users) + i], z[(k * users) + j]);

                // An entry below the diagonal stands for its mirror too. On it, the real part overwrites the other.
                var factor = i == j ? square : square + square;
                weights[layout.Gram(j, i)] = factor * sum.Im;
                weights[layout.Gram(i, j)] = -factor * sum.Re;
            }
        }

        for (var k = 0; k < scales.Length; k++)
        {
            var factor = scales[k] * (share + share);
            foreach (ref var entry in z.Slice(k * users, users))
                entry = factor * entry;
        }
    }

    /// <summary>G = LDLᴴ. Fills −L, and the inverse of each pivot.</summary>
    [MethodImpl(Inline)]
    private static void Factor(
        ReadOnlySpan<Floats> gram, Span<FloatComplex> lower, Span<Floats> inversePivots, Span<FloatComplex> column)
    {
        var users = column.Length;
        for (var i = 0; i < users; i++)
        {
            var pivot = gram[(i * users) + i];
            for (var j = 0; j < i; j++)
            {
                var sum = new FloatComplex(gram[(i * users) + j], gram[(j * users) + i]);
                for (var k = 0; k < j; k++)
                    sum = sum.PlusInner(lower[(j * users) + k], column[k]);
                column[j] = sum;
                var scaled = lower[(i * users) + j] = -inversePivots[j] * sum;
                pivot += Fma(scaled.Re, sum.Re, scaled.Im * sum.Im);
            }

            inversePivots[i] = Floats.One / pivot;
        }
    }

    /// <summary>Fills one z_k, and returns r_kᴴz_k.</summary>
    [MethodImpl(Inline)]
    private static Floats Substitute(
        ReadOnlySpan<FloatComplex> lower,
        ReadOnlySpan<Floats> inversePivots,
        ReadOnlySpan<FloatComplex> leaks,
        Span<FloatComplex> z)
    {
        var users = z.Length;
        var cost = Floats.Zero;
        for (var i = 0; i < users; i++)
        {
            var sum = leaks[i];
            for (var j = 0; j < i; j++)
                sum = sum.PlusProduct(lower[(i * users) + j], z[j]);
            z[i] = sum;
            cost = Fma(inversePivots[i], Fma(sum.Re, sum.Re, sum.Im * sum.Im), cost);
        }

        for (var i = users - 1; i >= 0; i--)
        {
            var sum = inversePivots[i] * z[i];
            for (var j = i + 1; j < users; j++)
                sum = sum.PlusInner(lower[(j * users) + i], z[j]);
            z[i] = sum;
        }

        return cost;
    }

    internal sealed class Workspace(LeakLayout most)
    {
        public readonly Grid<FloatComplex> Lower = new(1, most.Users * most.Users);
        public readonly Grid<Floats> InversePivots = new(1, most.Users);
        public readonly Grid<Floats> Scales = new(1, most.Beams);
    }
}
