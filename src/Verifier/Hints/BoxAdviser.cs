using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>Turns the multipliers that a proof gives for a box of SINRs into hints that pass the test.</summary>
internal sealed class BoxAdviser(Help help) : IBoxAdviser
{
    private const double Ease = 1e-9, LeastCharge = 1e-14;
    private const int MostDoublings = 40, MostRounds = 20;

    /// <summary>The sum of the series of power control, by doubling. Where it diverges, any partial sum will do.</summary>
    public double[] LeastPowers(Links links, double[] leastSinrs)
    {
        var downlink = leastSinrs.Length - links.Gains.Length;
        double[] powers = [.. links.Gains.Select((gain, j) => gain.High > 0 ? (1 - Ease) * leastSinrs[downlink + j] / gain.High : 0)];
        double[][] feedback = [.. powers.Select((alone, j) => links.Heard[downlink + j].Select(heard => alone * heard.Floor).ToArray())];
        for (var step = 0; step < MostDoublings; step++)
        {
            var added = Times(feedback, powers);
            if (!added.Where((more, j) => more > Ease * powers[j]).Any() || added.Any(more => !(more < 1e50)))
                break;
            powers = [.. powers.Select((power, j) => power + added[j])];
            double[][] columns = [.. feedback.Select((_, r) => feedback.Select(row => row[r]).ToArray())];
            feedback = [.. feedback.Select(row => Times(columns, row))];
        }

        return powers;
    }

    /// <summary>The proof's y, as it is and then shrunk more and more, and lowered for each user who would fail the test.</summary>
    public IEnumerable<DualHints> Multipliers(Network network, Links links, double worth, double[] leastSinrs)
    {
        // A user whose gain is no more than rounding then has a vast cost, as if it had none.
        double[] lambda = [.. help.Lambda.Select((price, j) => Math.Max(price, network.UplinkCaps[j] > 0 ? LeastCharge / network.UplinkCaps[j] : 0))];
        var dual = new SelectionDual(network, links, worth, help.Caps, lambda);
        foreach (var share in (double[])[1, 1 - 1e-7, 1 - 1e-5, 1 - 1e-3, 0])
        {
            var (hints, costs) = dual.At([.. help.Y.Select((y, t) => leastSinrs[t] > 0 ? share * y : 0)]);
            for (var round = 0; round < MostRounds && hints.Y.Where((y, t) => y > leastSinrs[t] * costs[t]).Any(); round++)
                (hints, costs) = dual.At([.. hints.Y.Select((y, t) => double.MinNumber(y, share * (1 - Ease) * leastSinrs[t] * costs[t]))]);
            yield return hints;
        }
    }

    private static double[] Times(double[][] matrix, double[] vector) => [.. matrix.Select(row => row.Select((entry, r) => entry * vector[r]).Sum())];
}
