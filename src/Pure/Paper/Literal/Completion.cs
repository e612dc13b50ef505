namespace FdDas.Paper.Literal;

/// <summary>
/// Chooses q and t so that a transmission and an s become a point of D. It may miss a choice that exists.
/// </summary>
internal static class Completion
{
    /// <summary>A checked point of D with this transmission and this s.</summary>
    public static Option<BigMPoint> Of(BigMData data, Transmission sent, double[] s)
    {
        var pairs = BigMPoint.Pairs(s);
        var terms = new UplinkTerms(data, sent, s);
        var powers = sent.Powers();
        var constants = powers.Select((_, sender) => data.Constant(sender)).ToArray();
        var q = Products(s, pairs);
        var shares = new double[pairs.Length * powers.Length];
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            for (var sender = 0; sender < powers.Length; sender++)
            {
                var (low, high) = BigMPoint.ShareWindow(q[pair], powers[sender], constants[sender]);
                var isRaised = low < high && IsRaised(terms, sent.Uplink.Length, sender, pairs[pair], q[pair]);
                shares[(pair * powers.Length) + sender] = isRaised ? high : Math.Min(low, q[pair] > 0 ? 1 : 0);
            }
        }

        var point = new BigMPoint(sent, s, q, shares);
        return SetD.Contains(data, point, terms) ? point : None;
    }

    /// <summary>
    /// With every s at most ½, q = 0 turns C2 into 0 ≥ 0. Otherwise q keeps away from the nearer of 0 and 1, which
    /// widens the windows of t, except that q_ll stays low because it brings noise.
    /// </summary>
    private static double[] Products(double[] s, (int M, int N)[] pairs)
    {
        var hearsNothing = s.All(on => on <= 0.5);
        return System.Array.ConvertAll(pairs, pair =>
        {
            var (low, high) = BigMPoint.ProductWindow(s[pair.M], s[pair.N]);
            return hearsNothing || pair.M == pair.N ? low : Math.Max(low, Math.Min(high, 0.5));
        });
    }

    /// <summary>
    /// t takes the end of its window that helps every uplink user, and otherwise the end that q rounds to.
    /// </summary>
    private static bool IsRaised(UplinkTerms terms, int users, int sender, (int M, int N) pair, double q)
    {
        var helps = false;
        var harms = false;
        for (var j = 0; j < users; j++)
        {
            var term = terms.Of(j, sender, pair.M, pair.N);
            helps |= term > 0;
            harms |= term < 0;
        }

        return helps == harms ? q > 0.5 : helps;
    }
}
