using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;
using static FdDas.Bounds.SelfInterference.LeakFactors;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// What self-interference adds to a cut under MRC or ZF. Let w_k = S D⁻¹x_k be the cut's beams, a_j = HᴴSu_j and
/// r_jk = a_jᴴw_k. Under MRC, leakage costs user j at least c_j γ_j |a_jᴴw|²/A_j², so moving x_k by −Σ_j z_j a_j and
/// choosing the best z gives
/// <code>power(s) ≥ cut(s) + Σ_k r_kᴴ G⁻¹ r_k   for any G ⪰ [a_iᴴ S D⁻¹ a_j] + diag(A_j²/(c_j γ_j)).</code>
/// r is quadratic in s. G sums over every antenna that the region allows, and takes each idle one out again by
/// |a|² ≥ 2 Re(conj(t) a) − |t|², with t = θ times the centre's a; so G is quadratic too. Leaving users or beams out
/// keeps the bound valid. Vectors here run over the flips, by rank.
/// </summary>
internal readonly ref struct LeakModel
{
    private readonly ScaledProblem problem;
    private readonly RankedFlips flips;
    private readonly LeakCentre centre;
    private readonly LeakLayout layout;
    private readonly Workspace workspace;

    private LeakModel(ScaledProblem problem, RankedFlips flips, LeakCentre centre, Workspace workspace)
    {
        this.problem = problem;
        this.flips = flips;
        this.centre = centre;
        this.workspace = workspace;
        layout = centre.Shape.Layout;
    }

    /// <summary>r and G around a centre that has been filled, with the flips in this order.</summary>
    [MethodImpl(Hot)]
    public static LeakPolynomial Polynomial(
        ScaledProblem problem, RankedFlips flips, scoped in LeakCentre centre, Workspace workspace)
    {
        var shape = centre.Shape;
        var model = new LeakModel(problem, flips, centre, workspace);
        var polynomial = new LeakPolynomial(shape.Layout, flips.Count, workspace.Polynomial);
        var sizes = workspace.Sizes[0][..shape.Layout.Count];
        sizes.Clear();
        workspace.Factors.Gather(flips, centre);
        model.FillSingles();
        var pairs = new LeakPairs(problem, flips, centre, workspace.Factors, workspace.Pairs);
        polynomial.BeginRows();
        for (var rank = 0; rank < flips.Count; rank++)
        {
            var terms = pairs.With(rank);
            for (var part = (rank + 1) / FloatWidth; part * FloatWidth < flips.Count; part++)
                Narrow(terms, part, model.RanksFrom(rank + 1, part), polynomial.Pairs(rank, part), sizes);
        }

        for (var part = 0; part * FloatWidth < flips.Count; part++)
            Narrow(workspace.Singles, part, model.RanksFrom(0, part), polynomial.Singles(part), sizes);
        return model.WithConstant(polynomial, sizes);
    }

    /// <summary>Rounds a part of each row, in the lanes of a mask, and adds up the sizes.</summary>
    [MethodImpl(Hot)]
    private static void Narrow(in Rows rows, int part, Floats mask, Span<Floats> target, Span<Floats> sizes)
    {
        for (var d = 0; d < target.Length; d++)
        {
            target[d] = mask & Vector512.Narrow(rows[d][2 * part], rows[d][(2 * part) + 1]);
            sizes[d] += Vector512.Abs(target[d]);
        }
    }

    /// <summary>A mask of the lanes of a part that hold a flip of this rank or higher.</summary>
    [MethodImpl(Inline)]
    private Floats RanksFrom(int first, int part)
    {
        var ranks = Floats.Indices + Vector512.Create<float>(part * FloatWidth);
        return Vector512.GreaterThanOrEqual(ranks, Vector512.Create<float>(first))
            & Vector512.LessThan(ranks, Vector512.Create<float>(flips.Count));
    }

    /// <summary>
    /// The change from one flip alone: its antenna hears the centre, is heard by it, and hears itself.
    /// </summary>
    [MethodImpl(Hot)]
    private void FillSingles()
    {
        // The conjugates of what each flip's antenna hears of the centre's beams, and of its paths.
        var vectors = VectorsFor(flips.Count);
        var coefficients = workspace.Coefficients[0];
        for (var t = 0; t < layout.Users + layout.Beams; t++)
        {
            var source = t < layout.Users ? centre.Path(t) : centre.Beam(t - layout.Users);
            coefficients.SetScaled(1, (t < layout.Users ? centre.LinearWeight : centre.Mask).Vectors, source);
            for (var v = 0; v < vectors; v++)
            {
                var sum = workspace.Factors.Inner(coefficients, v);
                workspace.Heard[t].Re[v] = sum.Re;
                workspace.Heard[t].Im[v] = sum.Im;
            }
        }

        for (var rank = 0; rank < flips.Count; rank++)
        {
            var l = flips.Antennas[rank];
            var sign = flips.Centre[l] ? -1.0 : 1.0;
            var own = problem.Leak[l];
            workspace.OwnLeak[0, rank] = own[l];
            workspace.OwnLeak[1, rank] = own.Inner(centre.InversePrice.Vectors, own);
            workspace.OwnIdle[rank] = sign * centre.InversePrice[l] * centre.Shape.Theta * (2 - centre.Shape.Theta);
        }

        for (var v = 0; v < vectors; v++)
            FillSingles(v);
    }

    [MethodImpl(Hot)]
    private void FillSingles(int v)
    {
        var factors = workspace.Factors;
        var live = Vector512.LessThan(Lanes.Indices, All(flips.Count - (v * Width)));
        var link = At(workspace.OwnLeak[0], v).Where(live);
        var norm = workspace.OwnLeak[1].Re[v] & live;
        var idle = workspace.OwnIdle.Vectors[v] & live;
        for (var i = 0; i < layout.Users; i++)
        {
            var received = At(factors.Received(i), v);
            var path = At(factors.Paths(i), v);
            var added = default(LaneComplex).PlusProduct(received, link);
            for (var k = 0; k < layout.Beams; k++)
            {
                var hears =
                    default(LaneComplex).PlusProduct(received, At(workspace.Heard[layout.Users + k], v)).Conjugate;
                SetLeak(workspace.Singles, i, k, v, hears.PlusInner(path + added, At(factors.Sent(k), v)));
            }

            for (var j = 0; j <= i; j++)
            {
                var other = At(factors.Received(j), v);
                var gram = default(LaneComplex).PlusProduct(received, At(workspace.Heard[j], v)).Conjugate
                    .PlusProduct(At(workspace.Heard[i], v), other)
                    .PlusInner(received, norm * other)
                    .PlusInner(path, idle * At(factors.Paths(j), v))
                    .PlusInner(At(factors.Idle(i), v), default(LaneComplex).PlusProduct(other, link))
                    .PlusInner(added, At(factors.Idle(j), v));
                SetGram(workspace.Singles, i, j, v, gram);
            }
        }
    }

    [MethodImpl(Hot)]
    private LeakPolynomial WithConstant(LeakPolynomial polynomial, scoped Span<Floats> sizes)
    {
        var constant = polynomial.Constant;
        for (var i = 0; i < layout.Users; i++)
        {
            for (var k = 0; k < layout.Beams; k++)
            {
                var leak = centre.Leak(i, k);
                constant[layout.Leak(i, k)] = (float)leak.Real;
                constant[layout.Leak(i, k) + 1] = (float)leak.Imaginary;
            }

            for (var j = 0; j <= i; j++)
            {
                var gram = centre.Gram(i, j);
                constant[layout.Gram(j, i)] = (float)gram.Imaginary;
                constant[layout.Gram(i, j)] = (float)gram.Real;
            }
        }

        var leakSize = 0f;
        var gramSize = 0f;
        for (var d = 0; d < sizes.Length; d++)
        {
            ref var largest = ref d < layout.Leaks ? ref leakSize : ref gramSize;
            largest = Math.Max(largest, Math.Abs(constant[d]) + Vector512.Sum(sizes[d]));
        }

        return polynomial with { LeakSize = leakSize, GramSize = gramSize };
    }

    [MethodImpl(Inline)]
    private void SetLeak(in Rows rows, int j, int k, int v, LaneComplex leak)
    {
        rows[layout.Leak(j, k)][v] = leak.Re;
        rows[layout.Leak(j, k) + 1][v] = leak.Im;
    }

    /// <summary>On the diagonal, the real part overwrites the imaginary one.</summary>
    [MethodImpl(Inline)]
    private void SetGram(in Rows rows, int i, int j, int v, LaneComplex gram)
    {
        rows[layout.Gram(j, i)][v] = gram.Im;
        rows[layout.Gram(i, j)][v] = gram.Re;
    }

    /// <summary>For any layout within this one, and so many flips.</summary>
    internal sealed class Workspace(ScaledProblem problem, LeakLayout most, int room, int quantities)
    {
        public readonly LeakCentre.Workspace Centre = new(problem, most.Users);
        public readonly LeakPolynomial.Workspace Polynomial = new(room, quantities);
        public readonly LeakFactors Factors = new(problem, most, room);
        public readonly LeakPairs.Workspace Pairs = new(problem, most, room, quantities);
        public readonly ComplexRows Coefficients = new(1, problem.Antennas);
        public readonly ComplexRows Heard = new(most.Users + most.Beams, room);
        public readonly ComplexRows OwnLeak = new(2, room);
        public readonly Row OwnIdle = new(room);
        public readonly Rows Singles = new(quantities, room);
        public readonly Grid<Floats> Sizes = new(1, quantities);
    }
}
