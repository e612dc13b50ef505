using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Trusted;

/// <summary>Vectors of balls.</summary>
internal static class Vectors
{
    /// <summary>The antennas that a selection or region does not switch off.</summary>
    public static int[] Allowed(string region) => [.. Enumerable.Range(0, region.Length).Where(l => region[l] != '0')];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ball[] On(Ball[] vector, int[] antennas)
    {
        var part = new Ball[antennas.Length];
        for (var i = 0; i < part.Length; i++)
            part[i] = vector[antennas[i]];
        return part;
    }

    public static Ball[][] On(Ball[][] vectors, int[] antennas) => System.Array.ConvertAll(vectors, vector => On(vector, antennas));

    public static Ball[][] Of(Complex[][] vectors) => [.. vectors.Select(vector => System.Array.ConvertAll(vector, entry => (Ball)entry))];

    /// <summary>Entry by entry.</summary>
    public static Ball[] Product(Ball[] a, Ball[] b) => [.. a.Select((entry, l) => entry * b[l])];

    /// <summary>Zero stays zero.</summary>
    public static Ball[] Unit(Ball[] vector)
    {
        var scale = 1 / Ball.Sqrt(Ball.NormSquared(vector));
        return System.Array.ConvertAll(vector, entry => scale * entry);
    }

    /// <summary>Σ_t weights_t vectors_t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ball[] Mix(Ball[][] vectors, Ball[] weights, int length)
    {
        var conjugates = System.Array.ConvertAll(weights, weight => weight.Conjugate);
        var entries = new Ball[weights.Length];
        var sum = new Ball[length];
        for (var l = 0; l < length; l++)
        {
            for (var t = 0; t < entries.Length; t++)
                entries[t] = vectors[t][l];
            sum[l] = Ball.Inner(conjugates, entries);
        }

        return sum;
    }

    /// <summary>Σ_t |vectors_tl|², for each l.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ball[] Loads(Ball[][] vectors, int length)
    {
        var loads = new Ball[length];
        foreach (var vector in vectors)
        {
            for (var l = 0; l < length; l++)
                loads[l] += vector[l].AbsSquared;
        }

        return loads;
    }
}
