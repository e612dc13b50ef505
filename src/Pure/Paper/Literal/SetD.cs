using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.Paper.Literal;

/// <summary>
/// Membership of the paper's set D, in O(K N²). Every point that is offered as a member has passed here.
/// </summary>
internal static class SetD
{
    /// <summary>C1 to C4 may be missed by this share, as for a policy.</summary>
    private static readonly double Tolerance = Evaluation.Tolerance;

    public static bool Contains(BigMData data, BigMPoint point) =>
        Contains(data, point, new UplinkTerms(data, point.Sent, point.S));

    /// <summary>The same, where the terms of this point's transmission are at hand.</summary>
    public static bool Contains(BigMData data, BigMPoint point, UplinkTerms terms)
    {
        var pairs = BigMPoint.Pairs(point.S);
        return point.S.All(s => s is >= 0 and <= 1)
            && Enumerable.Range(0, point.Sent.Uplink.Length).All(j => MeetsC2(data, point, pairs, terms, j))
            && Enumerable.Range(0, point.Sent.Beams.Length).All(k => MeetsC1(data, point.Sent, k))
            && MeetsCaps(data, point)
            && MeetsC8ToC18(data, point, pairs);
    }

    private static bool MeetsC1(BigMData data, Transmission sent, int k)
    {
        var heard = sent.Beams.Select(beam => BigMChannels.Inner(data.Channels.Downlink[k], beam).AbsSquared())
            .ToArray();
        var otherBeams = heard.Where((_, t) => t != k).Sum();
        var uplinkUsers = sent.Uplink.Select((power, j) => power * data.Model.UplinkGain[k][j]).Sum();
        return heard[k] >= data.Model.Target[k] * (1 + otherBeams + uplinkUsers) * (1 - Tolerance);
    }

    private static bool MeetsC2(BigMData data, BigMPoint point, (int M, int N)[] pairs, UplinkTerms terms, int j)
    {
        var senders = point.Sent.Senders;
        var own = point.Sent.Beams.Length + j;
        var surplus = 0.0;
        var signal = 0.0;
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            var (m, n) = pairs[pair];
            var copies = m == n ? 1 : 2;
            for (var sender = 0; sender < senders; sender++)
                surplus += copies * point.Shares[(pair * senders) + sender] * terms.Of(j, sender, m, n);
            signal += copies * point.Shares[(pair * senders) + own] * terms.Of(j, own, m, n);
            if (m == n)
                surplus -= point.Q[pair] * data.Channels.Uplink[j][m].AbsSquared();
        }

        return surplus >= -Tolerance * signal;
    }

    /// <summary>
    /// C3, C4, and what C15 and C17 ask at any q, which is all that they ask of the pairs not stored.
    /// </summary>
    private static bool MeetsCaps(BigMData data, BigMPoint point) =>
        Enumerable.Range(0, data.Antennas)
            .All(l => point.Sent.Load(l) <= point.S[l] * data.AntennaCap[l] * (1 + Tolerance))
        && point.Sent.Powers().Select((power, i) => power >= 0 && power <= data.Constant(i) * (1 + Tolerance))
            .All(met => met);

    private static bool MeetsC8ToC18(BigMData data, BigMPoint point, (int M, int N)[] pairs)
    {
        var powers = point.Sent.Powers();
        var constants = powers.Select((_, sender) => data.Constant(sender) * (1 + Tolerance)).ToArray();
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            var q = point.Q[pair];
            if (!IsWithin(q, BigMPoint.ProductWindow(point.S[pairs[pair].M], point.S[pairs[pair].N])))
                return false;
            for (var sender = 0; sender < powers.Length; sender++)
            {
                var window = BigMPoint.ShareWindow(q, powers[sender], constants[sender]);
                if (!IsWithin(point.Shares[(pair * powers.Length) + sender], window))
                    return false;
            }
        }

        return true;
    }

    private static bool IsWithin(double value, (double Low, double High) window) =>
        value >= window.Low - Tolerances.Literal.WindowRounding && value <= window.High + Tolerances.Literal.WindowRounding;
}
