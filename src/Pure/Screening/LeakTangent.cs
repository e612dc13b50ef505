using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Screening;

/// <summary>
/// Bounds the cost of self-interference over a whole branch of flips. For one fixed z, Σ_k 2 Re z_kᴴr_k − z_kᴴG z_k is at most
/// Σ_k r_kᴴG⁻¹r_k and is linear in a <see cref="LeakTerm"/>, so it is a plain quadratic in the flips.
/// </summary>
internal sealed class LeakTangent(int mostFlips)
{
    /// <summary>z is this share of the best z at the branch's root; the whole of it would overreact to each flip.</summary>
    private const double Share = 0.7;

    private const int Reals = LeakTerm.Reals;

    /// <summary>Row m holds flip m's pairs with cheaper flips, one flip to a lane; the last row holds the singles.</summary>
    private readonly Rows terms = new(mostFlips + 1, FlipQuadratic.MostFlips * Reals);

    private readonly double[] weights = new double[Reals];

    /// <summary>Takes flip m's own term and its pairs with the first cheaper flips. It never occurs together with the others.</summary>
    [MethodImpl(Hot)]
    public void Load(int m, Span<Lanes> row, int pairs)
    {
        terms[m].Clear();
        for (var l = 0; l < Math.Min(pairs, FlipQuadratic.MostFlips); l++)
            Store(row, l, terms[m].Scalars());
        if (m < FlipQuadratic.MostFlips)
            Store(row, m, terms[mostFlips].Scalars());
    }

    /// <summary>Adds the bound for every extension of a walk by its cheapest flips. The walk's own term is lane 0 of the state.</summary>
    [MethodImpl(Hot)]
    public void AddTo(FlipQuadratic sum, Span<Lanes> state, ReadOnlySpan<int> walk, int cheapest)
    {
        Span<double> own = stackalloc double[Reals];
        for (var d = 0; d < own.Length; d++)
            own[d] = state[d].ToScalar();
        ChooseWeights(own);
        var constant = 0.0;
        for (var d = 0; d < own.Length; d++)
            constant += weights[d] * own[d];

        sum.Constant += constant * (1 - 1e-6);
        Apply(mostFlips, cheapest, sum.Linear.Vectors);
        foreach (var earlier in walk)
            Apply(earlier, cheapest, sum.Linear.Vectors);
        for (var m = 1; m < cheapest; m++)
            Apply(m, m, sum.Pairs[m]);
    }

    [MethodImpl(Inline)]
    private static void Store(Span<Lanes> row, int flip, Span<double> target)
    {
        var term = row.Scalars().Slice(flip * LeakTerm.Vectors * Width, Reals);
        for (var d = 0; d < term.Length; d++)
            target[(((flip / Width * Reals) + d) * Width) + (flip % Width)] = term[d];
    }

    [MethodImpl(Hot)]
    private void ChooseWeights(Span<double> own)
    {
        var (g11, g22, g12) = (own[16], own[17], new Complex(own[18], own[19]));
        var (scale, first, second, cross) = (Share / ((g11 * g22) - g12.AbsSquared()), 0.0, 0.0, Complex.Zero);
        for (var k = 0; k < 4; k++)
        {
            Complex r1 = new(own[k], own[8 + k]), r2 = new(own[4 + k], own[12 + k]);
            Complex z1 = Times(scale, Times(g22, r1) - (g12 * r2)), z2 = Times(scale, Times(g11, r2) - (Complex.Conjugate(g12) * r1));
            (weights[k], weights[8 + k], weights[4 + k], weights[12 + k]) = (2 * z1.Real, 2 * z1.Imaginary, 2 * z2.Real, 2 * z2.Imaginary);
            (first, second, cross) = (first + z1.AbsSquared(), second + z2.AbsSquared(), cross + (Complex.Conjugate(z1) * z2));
        }

        (weights[16], weights[17], weights[18], weights[19]) = (-first, -second, -2 * cross.Real, 2 * cross.Imaginary);
    }

    [MethodImpl(Inline)]
    private void Apply(int row, int flips, Span<Lanes> target)
    {
        var weight = weights.AsSpan(0, Reals);
        for (var part = 0; part * Width < flips; part++)
        {
            var term = terms[row].Slice(part * Reals, Reals);
            Lanes a = default, b = default, c = default, d = default;
            for (var i = 0; i < Reals / 4; i++)
            {
                (a, b) = (Fma(All(weight[i]), term[i], a), Fma(All(weight[5 + i]), term[5 + i], b));
                (c, d) = (Fma(All(weight[10 + i]), term[10 + i], c), Fma(All(weight[15 + i]), term[15 + i], d));
            }

            target[part] += a + b + (c + d);
        }
    }
}
