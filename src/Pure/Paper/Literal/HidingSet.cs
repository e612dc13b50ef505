using System.Numerics;
using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>
/// A lower bound on the iterations of Table I that holds for any multipliers, start and master solver. GBD ends only
/// when each selection is excluded by a feasibility cut or lifted to the level UB − ϑ by an optimality cut. Cuts are
/// affine and hold on all of D, so one that deals with two selections deals with their midpoint too. If D has a point
/// below the level at that midpoint, no cut does. Selections that are pairwise so need an iteration each.
/// </summary>
internal static class HidingSet
{
    /// <summary>Candidates take half of this many antennas, which gives 3,432 of them.</summary>
    private const int Marginal = 14;

    /// <summary>
    /// Up to <paramref name="wanted"/> selections, each two with a point of D below the level between them.
    /// </summary>
    public static Arr<Arr<int>> Find(BigMData data, double level, int wanted, Func<bool> mustStop)
    {
        var found = new List<int[]>();

        // Many pairs have the same midpoint, which their union and their intersection name.
        var tried = new Dictionary<(BigInteger, BigInteger), bool>();
        var masks = new Dictionary<int[], BigInteger>();
        bool AreHidden(int[] first, int[] second)
        {
            var midpoint = (masks[first] | masks[second], masks[first] & masks[second]);
            if (!tried.TryGetValue(midpoint, out var hidden))
                tried[midpoint] = hidden = Between(data, first, second, level).IsSome;
            return hidden;
        }

        foreach (var candidate in Candidates(data).TakeWhile(_ => found.Count < wanted && !mustStop()))
        {
            masks[candidate] = candidate.Aggregate(BigInteger.Zero, (bits, l) => bits | (BigInteger.One << l));

            // Late members are the dearest, and so the likeliest to fail.
            if (Enumerable.Reverse(found).All(member => AreHidden(member, candidate)))
                found.Add(candidate);
        }

        return found.Select(member => member.Order().ToArr()).ToArr();
    }

    /// <summary>
    /// A point of D below the level, halfway between two selections. Its beams use both selections' antennas and null
    /// the receivers of the shared ones; the others' windows of t then meet C2 with the uplink users silent.
    /// </summary>
    public static Option<BigMPoint> Between(BigMData data, int[] first, int[] second, double level)
    {
        var s = new double[data.Antennas];
        foreach (var l in first.Concat(second))
            s[l] += 0.5;
        return ZeroForcing.Of(data, BigMPoint.Support(s), [.. first.Where(l => s[l] == 1)])
            .Filter(sent => BigMPoint.Power(data, sent, s) < level)
            .Bind(sent => Completion.Of(data, sent, s));
    }

    /// <summary>
    /// Selections of the best size for the downlink: its most loaded antennas and half of the marginal ones.
    /// </summary>
    private static IEnumerable<int[]> Candidates(BigMData data)
    {
        if (DownlinkRelaxation.OfPower(data).Minimiser.Map(minimiser => minimiser.Sent).Case is not Transmission sent)
            return [];

        var ranked = Enumerable.Range(0, data.Antennas).OrderByDescending(sent.Load).ToArray();
        var size = Enumerable.Range(1, ranked.Length).MinBy(count => PowerOf(data, ranked[..count]));
        var marginal = Math.Min(Marginal, ranked.Length);
        var core = Math.Clamp(size - (marginal / 2), 0, ranked.Length - marginal);
        return Enumerable.Range(0, 1 << marginal)
            .Where(bits => int.PopCount(bits) == marginal / 2)
            .Select(bits => Enumerable.Range(0, marginal).Where(i => ((bits >> i) & 1) == 1).ToArray())
            .OrderBy(ranks => ranks.Sum())
            .Select(ranks => (int[])[.. ranked[..core], .. ranks.Select(i => ranked[core + i])]);
    }

    private static double PowerOf(BigMData data, int[] active) => ZeroForcing.Of(data, active, active).Match(
        sent => BigMPoint.Power(data, sent, Cut.Indicator(active.ToArr(), data.Antennas).ToArray()),
        () => double.PositiveInfinity);
}
