using FdDas.Numerics;

namespace FdDas.OneSelection.Duality;

/// <summary>From a solver's arrays to the public record.</summary>
internal static class Policies
{
    /// <summary>Beam k is the root of its scale times row k.</summary>
    public static Policy Of(
        ReadOnlySpan<bool> selection,
        in ComplexRows rows,
        ReadOnlySpan<double> scales,
        ReadOnlySpan<double> uplinkPowers)
    {
        var active = new int[selection.Count(true)];
        for (int l = 0, i = 0; l < selection.Length; l++)
        {
            if (selection[l])
                active[i++] = l;
        }

        var beams = new Arr<Complex>[scales.Length];
        for (var k = 0; k < beams.Length; k++)
        {
            var entries = new Complex[selection.Length];
            var amplitude = Math.Sqrt(scales[k]);
            var row = rows[k];
            foreach (var l in active)
                entries[l] = Times(amplitude, row[l]);
            beams[k] = entries;
        }

        var powers = System.Array.ConvertAll(uplinkPowers.ToArray(), power => new Watts(power));
        return new(active, beams, powers);
    }
}
