namespace FdDas.Model.Drawing;

/// <summary>
/// A counter-based generator. A key names one random quantity, such as seed → downlink fading → user 2 → antenna 7,
/// so its value does not depend on what else is drawn.
/// </summary>
internal readonly record struct RandomKey(ulong Bits)
{
    public static RandomKey Of(long seed) => new RandomKey(0)[seed];

    /// <summary>The key of a part, mixed by the SplitMix64 finaliser.</summary>
    public RandomKey this[long part]
    {
        get
        {
            var z = Bits + (0x9E3779B97F4A7C15 * ((ulong)part + 1));
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return new(z ^ (z >> 31));
        }
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double Uniform => (Bits >> 11) / (double)(1UL << 53);

    /// <summary>Uniform in the unit disc without its centre, by rejection.</summary>
    public (double X, double Y) InDisc()
    {
        for (var attempt = 0; ; attempt += 2)
        {
            var (x, y) = ((2 * this[attempt].Uniform) - 1, (2 * this[attempt + 1].Uniform) - 1);
            if ((x * x) + (y * y) is > 0 and < 1)
                return (x, y);
        }
    }

    /// <summary>CN(0, 1), by Marsaglia's polar method.</summary>
    public Complex Gaussian()
    {
        var (x, y) = InDisc();
        var radiusSquared = (x * x) + (y * y);
        var scale = Math.Sqrt(-PortableMath.Log(radiusSquared) / radiusSquared);
        return new(x * scale, y * scale);
    }
}
