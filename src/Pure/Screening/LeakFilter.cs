using FdDas.Numerics;
using FdDas.Receiver;

namespace FdDas.Screening;

/// <summary>
/// Evaluates the cost of self-interference along a depth-first walk over sets of flips. The three cheapest flips are
/// not walked: their eight subsets are the lanes, so one step prices eight selections with a few dozen operations.
/// A state holds r and G of each group of beams, in those eight selections.
/// </summary>
internal readonly ref struct LeakFilter
{
    public const int LaneFlips = 3;

    private readonly LeakPolynomial polynomial;
    private readonly Workspace workspace;

    /// <summary>
    /// Tabulates what each walked flip adds in each lane. Every flip needs its pairs with the lanes'.
    /// </summary>
    [MethodImpl(Hot)]
    public LeakFilter(LeakPolynomial polynomial, Workspace workspace)
    {
        this.polynomial = polynomial;
        this.workspace = workspace;
        for (var group = 0; group < polynomial.Groups; group++)
        {
            for (var rank = LaneFlips; rank < polynomial.Flips; rank++)
            {
                var terms = polynomial.Terms(group, rank);
                var step = workspace.Steps[rank][group].Reals;
                step.Clear();
                Add(step, Lanes.One, ref terms[rank]);
                for (var lane = 0; lane < LaneFlips; lane++)
                    Add(step, HasFlip(lane), ref terms[lane]);
            }
        }
    }

    /// <summary>1 in the lanes whose subset has this flip, 0 in the others.</summary>
    [MethodImpl(Inline)]
    public static Lanes HasFlip(int rank) =>
        Vector512.ConvertToDouble((Vector512<long>.Indices >> rank) & Vector512<long>.One);

    /// <summary>Σ_k r_kᴴG⁻¹r_k in each lane, shaded for rounding.</summary>
    [MethodImpl(Inline)]
    public static Lanes Cost(Span<LeakQuantities<Lanes>> state)
    {
        var cost = Lanes.Zero;
        foreach (ref var group in state)
        {
            var first = Lanes.Zero;
            var second = Lanes.Zero;
            var cross = default(LaneComplex);
            for (var k = 0; k < LeakTerm.Beams; k++)
            {
                var firstLeak = new LaneComplex(group.FirstLeakRe[k], group.FirstLeakIm[k]);
                var secondLeak = new LaneComplex(group.SecondLeakRe[k], group.SecondLeakIm[k]);
                first += firstLeak.AbsSquared();
                second += secondLeak.AbsSquared();
                cross = cross.PlusInner(firstLeak, secondLeak);
            }

            var crossGram = new LaneComplex(group.CrossGramRe, group.CrossGramIm);
            var mixed = Fma(crossGram.Re, cross.Re, -crossGram.Im * cross.Im);
            var numerator = Fma(group.SecondGram, first, group.FirstGram * second) - (2 * mixed);
            cost += numerator / ((group.FirstGram * group.SecondGram) - crossGram.AbsSquared());
        }

        return (1 - Tolerances.Margin.Leak) * cost;
    }

    /// <summary>Fills the state of the empty walk.</summary>
    [MethodImpl(Hot)]
    public void Start(Span<LeakQuantities<Lanes>> state)
    {
        for (var group = 0; group < state.Length; group++)
        {
            var reals = state[group].Reals;
            reals.Clear();
            Add(reals, Lanes.One, ref polynomial.Constant(group));
            for (var i = 0; i < LaneFlips; i++)
            {
                for (var j = 0; j <= i; j++)
                    Add(reals, HasFlip(i) * HasFlip(j), ref polynomial.Terms(group, i)[j]);
            }
        }
    }

    /// <summary>Fills the state of a walk with one more flip, which is cheaper than those it has.</summary>
    [MethodImpl(Inline)]
    public void Extend(
        Span<LeakQuantities<Lanes>> state, ReadOnlySpan<int> walk, int rank, Span<LeakQuantities<Lanes>> extended)
    {
        for (var group = 0; group < state.Length; group++)
        {
            var pairs = default(LeakTerm);
            foreach (var earlier in walk)
                pairs += polynomial.Terms(group, earlier)[rank];
            ref var stored = ref workspace.Pairs[0][0];
            stored = pairs;

            var common = LeakTerm.Named(ref stored).Reals;
            var from = state[group].Reals;
            var step = workspace.Steps[rank][group].Reals;
            var to = extended[group].Reals;
            for (var d = 0; d < LeakTerm.Reals; d++)
                to[d] = from[d] + step[d] + All(common[d]);
        }
    }

    [MethodImpl(Inline)]
    private static void Add(Span<Lanes> sum, Lanes weight, ref LeakTerm term)
    {
        var reals = LeakTerm.Named(ref term).Reals;
        for (var d = 0; d < LeakTerm.Reals; d++)
            sum[d] = Fma(weight, All(reals[d]), sum[d]);
    }

    internal sealed class Workspace(int groups, int flips)
    {
        public readonly Grid<LeakQuantities<Lanes>> Steps = new(flips, groups);
        public readonly Grid<LeakTerm> Pairs = new(1, 1);
    }
}
