using FdDas.Numerics;

namespace FdDas.Problem.Selections;

/// <summary>
/// Up to eight selections of a <see cref="FlipSets"/>, one to a vector lane. Spare lanes hold the centre.
/// A sum over a lane's antennas is the sum over the centre, corrected for the few flipped antennas.
/// </summary>
internal readonly ref struct SelectionBatch
{
    public required int Count { get; init; }

    /// <summary>The antennas that any lane flips.</summary>
    public required ReadOnlySpan<int> Flipped { get; init; }

    /// <summary>For each of those, s_l less the centre's s_l: −1, 0 or 1.</summary>
    public required ReadOnlySpan<Lanes> Changes { get; init; }

    [MethodImpl(Hot)]
    public static SelectionBatch Of(FlipSets sets, int first, Workspace workspace)
    {
        var count = Math.Min(Width, sets.Count - first);
        var flipped = workspace.Flipped;
        var changes = workspace.Changes[0];
        var used = 0;
        for (var lane = 0; lane < count; lane++)
        {
            var inLane = Vector512.Equals(Lanes.Indices, All(lane));
            foreach (var antenna in sets[first + lane])
            {
                // A slot left by an earlier batch is recognised by not pointing back.
                var slot = workspace.Slots[antenna];
                if (slot >= used || flipped[slot] != antenna)
                {
                    slot = workspace.Slots[antenna] = used++;
                    flipped[slot] = antenna;
                    changes[slot] = Lanes.Zero;
                }

                changes[slot] |= inLane & All(sets.Centre[antenna] ? -1 : 1);
            }
        }

        return new() { Count = count, Flipped = flipped.AsSpan(0, used), Changes = changes[..used] };
    }

    /// <summary>
    /// Fills the lower triangle of Σ_l s_l conj(x_kl) x_tl from its value at the centre; both by rows. Returns the
    /// largest ratio of a diagonal entry at the centre to that in the lane, which measures the digits lost.
    /// </summary>
    [MethodImpl(Hot)]
    public Lanes Gram(in ComplexRows x, int count, ReadOnlySpan<Complex> atCentre, Span<LaneComplex> gram, int stride)
    {
        var cancellation = Lanes.One;
        for (var k = 0; k < count; k++)
        {
            for (var t = 0; t <= k; t++)
            {
                var sum = LaneComplex.Of(atCentre[(k * count) + t]);
                for (var i = 0; i < Flipped.Length; i++)
                    sum = sum.PlusScaled(Changes[i], ConjugateTimes(x[k, Flipped[i]], x[t, Flipped[i]]));
                gram[(k * stride) + t] = sum;
            }

            var ratio = All(atCentre[(k * count) + k].Real) / Vector512.Abs(gram[(k * stride) + k].Re);
            cancellation = Vector512.MaxNumber(cancellation, ratio);
        }

        return cancellation;
    }

    internal sealed class Workspace(int antennas)
    {
        public readonly int[] Flipped = new int[antennas];
        public readonly int[] Slots = new int[antennas];
        public readonly Grid<Lanes> Changes = new(1, antennas);
    }
}
