using System.Runtime.InteropServices;
using FdDas.Numerics;

namespace FdDas.Screening;

/// <summary>
/// Evaluates a <see cref="LeakModel"/> along a depth-first walk over sets of flips. The three cheapest flips are not walked:
/// their eight subsets are the lanes, so one step prices eight selections with a few dozen vector operations.
/// Flips are named by their rank, cheapest first.
/// </summary>
internal sealed class LeakFilter(LeakModel model)
{
    public const int LaneFlips = 3;

    /// <summary>The most flips that can be loaded.</summary>
    public const int MostFlips = 64;

    private readonly Rows states = new(model.MostFlips + 1, LeakTerm.Reals * Width);
    private readonly Rows steps = new(model.MostFlips, LeakTerm.Reals * Width);
    private readonly Rows pairs = new(model.MostFlips, model.MostFlips * LeakTerm.Vectors * Width);
    private readonly Rows scratch = new(1, LeakTerm.Vectors * Width);
    private readonly LeakTangent tangent = new(model.MostFlips);

    public LeakModel Model => model;

    /// <summary>Loads the terms of every flip, and of every pair of flips that the slack allows.</summary>
    [MethodImpl(Hot)]
    public void Load(ComplexRows cutBeams, ReadOnlySpan<int> antennas, ReadOnlySpan<double> costs, double slack)
    {
        for (var i = 0; i < antennas.Length; i++)
        {
            var row = Terms(pairs[i]);
            row[i] = model.Single(antennas[i], cutBeams);
            var j = 0;
            for (; j < i && (j < LaneFlips || costs[i] + costs[j] <= slack * (1 + 1e-9)); j++)
                row[j] = model.Pair(antennas[i], antennas[j]);
            tangent.Load(i, pairs[i], j);
        }

        states[0].Clear();
        Spread(states[0], model.Constant, Lanes.One);
        for (var i = 0; i < LaneFlips; i++)
        {
            for (var j = 0; j <= i; j++)
                Spread(states[0], Terms(pairs[i])[j], HasFlip(i) * HasFlip(j));
        }

        for (var i = LaneFlips; i < antennas.Length; i++)
        {
            var terms = pairs[i].Scalars();
            var step = steps[i];
            Lanes first = HasFlip(0), second = HasFlip(1), third = HasFlip(2);
            const int Stride = LeakTerm.Vectors * Width;
            for (var d = 0; d < step.Length; d++)
            {
                var withThird = Fma(third, All(terms[(2 * Stride) + d]), All(terms[(i * Stride) + d]));
                step[d] = Fma(first, All(terms[d]), Fma(second, All(terms[Stride + d]), withThird));
            }
        }
    }

    /// <summary>1 in the lanes whose subset has this flip, 0 in the others.</summary>
    [MethodImpl(Inline)]
    public static Lanes HasFlip(int rank) => Vector512.ConvertToDouble((Vector512<long>.Indices >> rank) & Vector512<long>.One);

    /// <summary>
    /// Σ_k r_kᴴG⁻¹r_k in each lane, shaded for rounding, for a walk whose last flip is new. Ranks fall along the walk.
    /// </summary>
    [MethodImpl(Hot)]
    public Lanes Step(ReadOnlySpan<int> walk)
    {
        var state = states[walk.Length][..LeakTerm.Reals];
        if (!walk.IsEmpty)
        {
            var (last, shared) = (walk[^1], default(LeakTerm));
            foreach (var earlier in walk[..^1])
                shared += Terms(pairs[earlier])[last];
            Terms(scratch[0])[0] = shared;
            Span<Lanes> from = states[walk.Length - 1][..LeakTerm.Reals], step = steps[last][..LeakTerm.Reals];
            var common = scratch[0].Scalars()[..LeakTerm.Reals];
            for (var d = 0; d < LeakTerm.Reals; d++)
                state[d] = from[d] + step[d] + All(common[d]);
        }

        var (first, second, cross) = (Lanes.Zero, Lanes.Zero, default(LaneComplex));
        for (var k = 0; k < 4; k++)
        {
            LaneComplex one = new(state[k], state[8 + k]), two = new(state[4 + k], state[12 + k]);
            (first, second, cross) = (first + one.AbsSquared(), second + two.AbsSquared(), cross.PlusInner(one, two));
        }

        var (g11, g22, g12) = (state[16], state[17], new LaneComplex(state[18], state[19]));
        var numerator = Fma(g22, first, g11 * second) - (2 * Fma(g12.Re, cross.Re, -g12.Im * cross.Im));
        return (1 - 1e-6) * numerator / ((g11 * g22) - g12.AbsSquared());
    }

    /// <summary>Adds a bound on the cost of every extension, by its cheapest flips, of the walk last given to <see cref="Step"/>.</summary>
    public void AddBranchBound(FlipQuadratic sum, ReadOnlySpan<int> walk, int cheapest) => tangent.AddTo(sum, states[walk.Length], walk, cheapest);

    [MethodImpl(Inline)]
    private static Span<LeakTerm> Terms(Span<Lanes> row) => MemoryMarshal.Cast<Lanes, LeakTerm>(row);

    [MethodImpl(Hot)]
    private void Spread(Span<Lanes> state, LeakTerm term, Lanes weight)
    {
        Terms(scratch[0])[0] = term;
        for (var d = 0; d < state.Length; d++)
            state[d] = Fma(weight, All(scratch[0, d]), state[d]);
    }
}
