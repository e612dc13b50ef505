namespace FdDas.Verifier.Trusted;

/// <summary>A rival r of an uplink user, with its share and the ratio t.</summary>
internal sealed record RivalHint(int User, double Share, Complex Ratio);

/// <summary>For each uplink user, a row e_j such that every feasible policy has Q_j ≥ γ_j/(e_j·s).</summary>
internal static class GainRows
{
    public static Ball[][] Of(Network network, RivalHint[][] rivals)
    {
        int Distinct(int j) => rivals[j].Select(rival => rival.User).Where(r => r != j && r < rivals.Length).Distinct().Count();
        if (rivals.Where((own, j) => Distinct(j) < own.Length).Any())
            throw new ProofFailure("an uplink user has a rival twice, or one that is no other uplink user");
        if (network.Receiver == UplinkReceiver.Mrc)
            return [.. rivals.Select((own, j) => Matched(network, j, own))];

        var mixes = new Ball[rivals.Length][];
        for (var j = 0; j < mixes.Length; j++)
        {
            mixes[j] = new Ball[rivals.Length];
            foreach (var rival in rivals[j])
                mixes[j][rival.User] = rival.Ratio;
            mixes[j][j] = 1;
        }

        Ball[][] rows = [.. mixes.Select(mix => Vectors.Loads([Vectors.Mix(network.Uplink, mix, network.Antennas)], network.Antennas))];
        return network.Receiver == UplinkReceiver.Zf ? rows : Solved(network, mixes, rows);
    }

    /// <summary>The slopes of 2 Re(conj(t) C_jr).</summary>
    public static Ball[] Overlap(Network network, int j, int r, Ball t) =>
        [.. network.Uplink[j].Select((u, l) => 2 * ((t * u).Conjugate * network.Uplink[r][l]).Real)];

    /// <summary>m_jr κ_jr. Shares whose squares add up to more than 1 are scaled down.</summary>
    public static Ball Weight(Network network, int j, RivalHint rival, RivalHint[] all)
    {
        var total = Math.Max(1, Ball.Sqrt(Ball.Sum(all.Select(other => Ball.NotNegative(other.Share).AbsSquared))).High);
        var target = network.UplinkTarget(rival.User);
        return (Ball)rival.Share / total * Math.Min(target.Floor, Ball.Sqrt(target * network.UplinkTarget(j)).Floor);
    }

    private static Ball[] Matched(Network network, int j, RivalHint[] rivals)
    {
        var row = new LinearSum(network.Antennas);
        row.Add(1, network.Strengths[j]);
        foreach (var rival in rivals)
        {
            var weight = Weight(network, j, rival, rivals);
            row.Add(-weight, Overlap(network, j, rival.User, rival.Ratio));
            row.Add(weight * ((Ball)rival.Ratio).AbsSquared, network.Strengths[rival.User]);
        }

        return row.Slope;
    }

    /// <summary>
    /// Solves E_j − Σ_{r≠j} |t_jr|² E_r/γ_r ≤ row_j·s for E. No entry off the diagonal is ever positive, so while the
    /// pivots are, elimination only adds multiples of one inequality to another. Otherwise every t is taken as zero.
    /// </summary>
    private static Ball[][] Solved(Network network, Ball[][] mixes, Ball[][] rows)
    {
        Ball Entry(int j, int r) => r == j ? 1 : -mixes[j][r].AbsSquared / network.UplinkTarget(r);
        Ball[][] system = [.. rows.Select((row, j) => rows.Select((_, r) => Entry(j, r)).Concat(row).ToArray())];
        for (var pivot = 0; pivot < system.Length; pivot++)
        {
            if (!(system[pivot][pivot].Low > 0))
                return network.Strengths;
            var inverse = 1 / system[pivot][pivot];
            system[pivot] = System.Array.ConvertAll(system[pivot], entry => inverse * entry);
            foreach (var other in system.Where((_, j) => j != pivot))
            {
                for (var column = pivot + 1; column < other.Length; column++)
                    other[column] -= other[pivot] * system[pivot][column];
            }
        }

        return [.. system.Select(row => row[system.Length..])];
    }
}
