using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// Quantities that are affine in the flips from a centre, in single precision. Flips go by their ranks, sixteen to a
/// part. The default value has none.
/// </summary>
internal readonly ref struct AffineTerms(int count, AffineTerms.Workspace workspace)
{
    public int Count { get; } = count;

    /// <summary>The values at the centre.</summary>
    public ReadOnlySpan<float> Constant => Count == 0 ? [] : workspace.Constant.AsSpan(0, Count);

    /// <summary>For each quantity, at least the sum of the sizes of its terms.</summary>
    public ReadOnlySpan<float> Sizes => Count == 0 ? [] : workspace.Sizes.AsSpan(0, Count);

    /// <summary>What each flip of a part adds.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<Floats> Singles(int part) => Count == 0 ? [] : workspace.Singles[part][..Count];

    /// <summary>Makes one quantity constant + slope·s, which were summed from terms of this size in all.</summary>
    [MethodImpl(Hot)]
    public void Set(int index, RankedFlips flips, double constant, Span<Lanes> slope, double sourceSize)
    {
        var slopes = slope.Scalars();
        var centre = flips.Centre.AsSpan();
        var atCentre = constant;
        for (var l = 0; l < centre.Length; l++)
            atCentre += centre[l] ? slopes[l] : 0;
        var size = (Tolerances.Margin.Refit * sourceSize) + Math.Abs(atCentre);
        for (var first = 0; first < flips.Count; first += FloatWidth)
        {
            var part = workspace.Singles[first / FloatWidth].Slice(index, 1);
            part[0] = Floats.Zero;
            var lanes = MemoryMarshal.Cast<Floats, float>(part);
            for (var rank = first; rank < Math.Min(flips.Count, first + FloatWidth); rank++)
            {
                var l = flips.Antennas[rank];
                lanes[rank - first] = (float)(centre[l] ? -slopes[l] : slopes[l]);
                size += Math.Abs(slopes[l]);
            }
        }

        workspace.Constant[index] = (float)atCentre;
        workspace.Sizes[index] = (float)size;
    }

    /// <summary>For so many flips and quantities.</summary>
    internal sealed class Workspace(int room, int quantities)
    {
        public readonly float[] Constant = new float[quantities];
        public readonly float[] Sizes = new float[quantities];
        public readonly Grid<Floats> Singles = new(room / FloatWidth, quantities);
    }
}
