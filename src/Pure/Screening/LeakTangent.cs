using FdDas.Numerics;
using FdDas.Physics;
using FdDas.Receiver;

namespace FdDas.Screening;

/// <summary>
/// Bounds the cost of self-interference over a whole branch of flips. For one fixed z, Σ_k 2 Re z_kᴴr_k − z_kᴴG z_k is
/// at most Σ_k r_kᴴG⁻¹r_k and is linear in r and G, so it is a plain quadratic in the flips.
/// </summary>
internal readonly ref struct LeakTangent
{
    /// <summary>The most flips of a branch: three vectors of them.</summary>
    public const int MostFlips = 3 * Width;

    /// <summary>z is this share of the best z at the branch's root; the whole would overreact to each flip.</summary>
    private const double Share = 0.7;

    private readonly Workspace workspace;
    private readonly int groups;

    /// <summary>Lays the polynomial out with one flip to a lane.</summary>
    [MethodImpl(Hot)]
    public LeakTangent(scoped in LeakPolynomial polynomial, Workspace workspace)
    {
        this.workspace = workspace;
        groups = polynomial.Groups;
        for (var group = 0; group < groups; group++)
        {
            for (var rank = 0; rank < polynomial.Flips; rank++)
            {
                var terms = polynomial.Terms(group, rank);
                Pairs(group, rank).Clear();
                for (var other = 0; other < Math.Min(polynomial.Pairs(rank), MostFlips); other++)
                    Store(ref terms[other], other, Pairs(group, rank));
                if (rank < MostFlips)
                    Store(ref terms[rank], rank, workspace.Singles[group]);
            }
        }
    }

    /// <summary>
    /// The largest count such that the flips' costs and self-interference together pass the slack, for the walk with
    /// any of that many cheapest flips added. Each negative pair is charged to its dearer flip; positive ones are
    /// dropped.
    /// </summary>
    [MethodImpl(Hot)]
    public int FlipsAbove(
        double slack, Span<LeakQuantities<Lanes>> state, ReadOnlySpan<int> walk, ReadOnlySpan<double> costs)
    {
        var weights = workspace.Weights;
        var linear = workspace.Linear.Vectors[..VectorsFor(costs.Length)];
        linear.Clear();
        var bound = 0.0;
        for (var group = 0; group < groups; group++)
        {
            bound += ChooseWeights(ref state[group], ref weights[group]);
            for (var part = 0; part < linear.Length; part++)
            {
                var sum = Weigh(ref weights[group], ref workspace.Singles[group][part]);
                foreach (var earlier in walk)
                    sum += Weigh(ref weights[group], ref Pairs(group, earlier)[part]);
                linear[part] += sum;
            }
        }

        for (var rank = 0; rank < costs.Length; rank++)
        {
            var negative = Lanes.Zero;
            for (var part = 0; part < VectorsFor(rank); part++)
            {
                var pairs = Lanes.Zero;
                for (var group = 0; group < groups; group++)
                    pairs += Weigh(ref weights[group], ref Pairs(group, rank)[part]);
                negative += Vector512.Min(pairs, Lanes.Zero);
            }

            bound += Math.Min(0, costs[rank] + workspace.Linear[rank] + Vector512.Sum(negative));
            if (!(bound > slack))
                return rank;
        }

        return costs.Length;
    }

    [MethodImpl(Inline)]
    private static void Store(ref LeakTerm term, int flip, Span<LeakQuantities<Lanes>> row)
    {
        var reals = LeakTerm.Named(ref term).Reals;
        var target = row[flip / Width].Reals.Scalars()[(flip % Width)..];
        for (var d = 0; d < LeakTerm.Reals; d++)
            target[d * Width] = reals[d];
    }

    /// <summary>Sets the coefficients of r and G for the z of lane 0, the walk itself, and returns its bound.</summary>
    [MethodImpl(Hot)]
    private static double ChooseWeights(ref LeakQuantities<Lanes> state, ref LeakQuantities<double> weights)
    {
        var firstGram = state.FirstGram.ToScalar();
        var secondGram = state.SecondGram.ToScalar();
        var crossGram = new Complex(state.CrossGramRe.ToScalar(), state.CrossGramIm.ToScalar());
        var scale = Share / ((firstGram * secondGram) - crossGram.AbsSquared());
        weights = default;
        for (var k = 0; k < LeakTerm.Beams; k++)
        {
            var firstLeak = new Complex(state.FirstLeakRe[k].ToScalar(), state.FirstLeakIm[k].ToScalar());
            var secondLeak = new Complex(state.SecondLeakRe[k].ToScalar(), state.SecondLeakIm[k].ToScalar());
            var first = Times(scale, Times(secondGram, firstLeak) - (crossGram * secondLeak));
            var second = Times(scale, Times(firstGram, secondLeak) - (Complex.Conjugate(crossGram) * firstLeak));
            var cross = Complex.Conjugate(first) * second;
            weights.FirstLeakRe[k] = 2 * first.Real;
            weights.FirstLeakIm[k] = 2 * first.Imaginary;
            weights.SecondLeakRe[k] = 2 * second.Real;
            weights.SecondLeakIm[k] = 2 * second.Imaginary;
            weights.FirstGram -= first.AbsSquared();
            weights.SecondGram -= second.AbsSquared();
            weights.CrossGramRe -= 2 * cross.Real;
            weights.CrossGramIm += 2 * cross.Imaginary;
        }

        return Weigh(ref weights, ref state).ToScalar() * (1 - Tolerances.Margin.Leak);
    }

    /// <summary>Σ_d weight_d · quantity_d, in four independent sums.</summary>
    [MethodImpl(Inline)]
    private static Lanes Weigh(ref LeakQuantities<double> weights, ref LeakQuantities<Lanes> quantities)
    {
        var weight = weights.Reals;
        var quantity = quantities.Reals;
        Lanes a = default, b = default, c = default, d = default;
        for (var i = 0; i < LeakTerm.Reals - 3; i += 4)
        {
            a = Fma(All(weight[i]), quantity[i], a);
            b = Fma(All(weight[i + 1]), quantity[i + 1], b);
            c = Fma(All(weight[i + 2]), quantity[i + 2], c);
            d = Fma(All(weight[i + 3]), quantity[i + 3], d);
        }

        return a + b + (c + d);
    }

    /// <summary>A flip's pairs with the cheaper ones.</summary>
    [MethodImpl(Inline)]
    private Span<LeakQuantities<Lanes>> Pairs(int group, int rank) => workspace.Pairs[(rank * groups) + group];

    internal sealed class Workspace(int groups, int flips)
    {
        public readonly Grid<LeakQuantities<Lanes>> Pairs = new(groups * flips, VectorsFor(MostFlips));
        public readonly Grid<LeakQuantities<Lanes>> Singles = new(groups, VectorsFor(MostFlips));
        public readonly LeakQuantities<double>[] Weights = new LeakQuantities<double>[groups];
        public readonly Row Linear = new(MostFlips);
    }
}
