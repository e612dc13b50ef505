using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>The terms of a <see cref="LeakModel"/> in two flips. Vectors here run over the flips, by rank.</summary>
internal readonly ref struct LeakPairs
{
    private readonly ScaledProblem problem;
    private readonly RankedFlips flips;
    private readonly Row inversePrice;
    private readonly LeakLayout layout;
    private readonly LeakFactors factors;
    private readonly Workspace workspace;

    /// <summary>The factors must have been gathered for these flips.</summary>
    [MethodImpl(Hot)]
    public LeakPairs(
        ScaledProblem problem, RankedFlips flips, scoped in LeakCentre centre, LeakFactors factors, Workspace workspace)
    {
        this.problem = problem;
        this.flips = flips;
        this.factors = factors;
        this.workspace = workspace;
        inversePrice = centre.InversePrice;
        layout = centre.Shape.Layout;
        for (var v = 0; v < VectorsFor(flips.Count); v++)
        {
            var row = workspace.ByVector[v];
            for (var j = 0; j < layout.Users; j++)
            {
                row[j] = LeakFactors.At(factors.Received(j), v);
                row[layout.Users + j] = LeakFactors.At(factors.Idle(j), v);
            }

            for (var k = 0; k < layout.Beams; k++)
                row[(2 * layout.Users) + k] = LeakFactors.At(factors.Sent(k), v);
        }
    }

    /// <summary>By quantities, the coefficient of this flip's product with each of higher rank.</summary>
    [MethodImpl(Hot)]
    public Rows With(int rank)
    {
        var m = flips.Antennas[rank];
        var leak = problem.Leak[m];
        var toFlips = workspace.ToFlips[0];
        var priced = workspace.Priced[0];
        priced.SetScaled(1, inversePrice.Vectors, leak);
        toFlips.Clear();
        for (var other = rank + 1; other < flips.Count; other++)
            toFlips[other] = leak[flips.Antennas[other]];
        var own = workspace.Own[0][..((2 * layout.Users) + layout.Beams)];
        var packed = workspace.ByVector[rank / Width];
        for (var t = 0; t < own.Length; t++)
            own[t] = LaneComplex.Of(new(packed[t].Re[rank % Width], packed[t].Im[rank % Width]));

        var place = factors.PlaceOf(m);
        for (var v = (rank + 1) / Width; v < VectorsFor(flips.Count); v++)
            Fill(own, v, LeakFactors.At(toFlips, v), factors.Column(v, place), factors.Inner(priced, v));
        return workspace.Terms;
    }

    /// <summary>With the own flip m and each flip l: conj(H_ml), conj(H_lm), and the product of rows m and l.</summary>
    [MethodImpl(Hot)]
    private void Fill(
        ReadOnlySpan<LaneComplex> own, int v, in LaneComplex row, in LaneComplex column, in LaneComplex overlap)
    {
        var users = layout.Users;
        var others = workspace.ByVector[v];
        var through = workspace.Through[0][..users];
        var back = workspace.Through[1][..users];
        var terms = workspace.Terms.All[v..];
        var stride = workspace.Terms.Vectors;
        for (var j = 0; j < through.Length; j++)
        {
            through[j] = default(LaneComplex).PlusProduct(others[j], overlap).PlusInner(row, others[users + j]);
            back[j] = default(LaneComplex).PlusProduct(others[j], column);
        }

        for (var k = 0; k < layout.Beams; k++)
        {
            var sent = own[(2 * users) + k];
            var arriving = default(LaneComplex).PlusInner(row, others[(2 * users) + k]);
            for (var j = 0; j < back.Length; j++)
            {
                var leak = default(LaneComplex).PlusInner(own[j], arriving).PlusInner(back[j], sent);
                terms[layout.Leak(j, k) * stride] = leak.Re;
                terms[(layout.Leak(j, k) + 1) * stride] = leak.Im;
            }
        }

        for (var i = 0; i < users; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var gram = default(LaneComplex)
                    .PlusInner(own[i], through[j])
                    .PlusInner(through[i], own[j])
                    .PlusInner(own[users + i], back[j])
                    .PlusInner(back[i], own[users + j]);

                // On the diagonal, the real part overwrites the imaginary one.
                terms[layout.Gram(j, i) * stride] = gram.Im;
                terms[layout.Gram(i, j) * stride] = gram.Re;
            }
        }
    }

    /// <summary>For any layout within this one, and so many flips.</summary>
    internal sealed class Workspace(ScaledProblem problem, LeakLayout most, int room, int quantities)
    {
        /// <summary>By vectors of flips: each user's received factor, each user's idle one, then each beam's.</summary>
        public readonly Grid<LaneComplex> ByVector = new(room / Width, (2 * most.Users) + most.Beams);

        /// <summary>The same for one flip, in every lane.</summary>
        public readonly Grid<LaneComplex> Own = new(1, (2 * most.Users) + most.Beams);
        public readonly Grid<LaneComplex> Through = new(2, most.Users);
        public readonly ComplexRows ToFlips = new(1, room);
        public readonly ComplexRows Priced = new(1, problem.Antennas);
        public readonly Rows Terms = new(quantities, room);
    }
}
