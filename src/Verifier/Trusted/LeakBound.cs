using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FdDas.Verifier.Trusted;

/// <summary>
/// Evaluates the bound of <see cref="LeakTerms"/> along a walk of flips, in plain doubles: the terms already allow for
/// every rounding here. Flips go by their rank, and ranks fall along a walk. One instance serves one thread.
/// </summary>
internal sealed class LeakBound(LeakTerms terms, LeakAdviser adviser)
{
    /// <summary>A branch is bounded with this share of the z that is best at its root. Any share is valid.</summary>
    private const double BranchShare = 0.7;

    /// <summary>r and G after each flip of the current walk.</summary>
    private readonly Complex[][] states =
        [terms.Constant, .. terms.Singles.Select(_ => new Complex[terms.Constant.Length])];

    private readonly Complex[] z = new Complex[terms.Leaks];
    private readonly Complex[] weights = new Complex[terms.Constant.Length];

    /// <summary>
    /// −1 if the walk's own selection may lie within the slack. Otherwise a count of cheapest flips such that, with any
    /// of them added, their costs and self-interference pass the slack. Shorter walks must have been evaluated first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FlipsAbove(double slack, ReadOnlySpan<int> walk, ReadOnlySpan<double> costs)
    {
        var state = StateOf(walk);
        adviser(state.AsSpan(0, terms.Leaks), state.AsSpan(terms.Leaks, terms.Users * terms.Users), z);
        SetWeights();
        if (!(Weigh(state) - terms.Loss > slack))
            return -1;
        if (costs.Length < 2)
            return 0;

        // Each negative pair is charged to its dearer flip, and the positive ones are dropped.
        for (var e = 0; e < z.Length; e++)
            z[e] = new(BranchShare * z[e].Real, BranchShare * z[e].Imaginary);
        SetWeights();
        var bound = Weigh(state) - terms.Loss;
        for (var f = 0; f < costs.Length && bound > slack; f++)
        {
            var change = costs[f] + Weigh(terms.Singles[f]);
            foreach (var earlier in walk)
                change += Weigh(terms.Pairs[earlier][f]);
            foreach (var pair in terms.Pairs[f])
                change += Math.Min(0, Weigh(pair));
            bound += Math.Min(0, change);
            if (!(bound > slack))
                return f;
        }

        return bound > slack ? costs.Length : 0;
    }

    private static Span<Vector<double>> Vectors(Complex[] term) =>
        MemoryMarshal.Cast<Complex, Vector<double>>(term.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] StateOf(ReadOnlySpan<int> walk)
    {
        if (walk.IsEmpty)
            return states[0];
        var state = Vectors(states[walk.Length]);
        var before = Vectors(states[walk.Length - 1]);
        var single = Vectors(terms.Singles[walk[^1]]);
        for (var i = 0; i < state.Length; i++)
            state[i] = before[i] + single[i];
        foreach (var earlier in walk[..^1])
        {
            var pair = Vectors(terms.Pairs[earlier][walk[^1]]);
            for (var i = 0; i < state.Length; i++)
                state[i] += pair[i];
        }

        return states[walk.Length];
    }

    /// <summary>r_jk gets the weight 2 z_jk, and G_ij the weight −Σ_k z_ik conj(z_jk).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetWeights()
    {
        for (var e = 0; e < z.Length; e++)
        {
            var isTame = Math.Abs(z[e].Real) + Math.Abs(z[e].Imaginary) < LeakTerms.LargestZ;
            z[e] = isTame ? z[e] : Complex.Zero;
            weights[e] = z[e] + z[e];
        }

        var users = terms.Users;
        for (var i = 0; i < users; i++)
        {
            for (var j = 0; j < users; j++)
            {
                var sum = Complex.Zero;
                for (var beam = 0; beam < z.Length; beam += users)
                    sum -= z[beam + i] * Complex.Conjugate(z[beam + j]);
                weights[z.Length + (i * users) + j] = sum;
            }
        }
    }

    /// <summary>Σ Re(conj(weight) · entry).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weigh(Complex[] term)
    {
        var weight = Vectors(weights);
        var entries = Vectors(term);
        var sum = Vector<double>.Zero;
        for (var i = 0; i < weight.Length; i++)
            sum += weight[i] * entries[i];
        return Vector.Sum(sum);
    }
}
