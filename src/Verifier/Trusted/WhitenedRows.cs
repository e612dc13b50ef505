namespace FdDas.Verifier.Trusted;

/// <summary>A tangent of one user's P_j ≥ γ_j/E at the power P̂, with its multiplier.</summary>
/// <param name="User">j.</param>
/// <param name="Weight">The multiplier.</param>
/// <param name="Power">P̂.</param>
/// <param name="Rivals">Every user's, which the row e_j rests on.</param>
/// <param name="Follows">For each antenna, whether s z is bounded by z − low (1 − s), or else by s · high.</param>
internal sealed record GainTangent(int User, double Weight, double Power, RivalHint[][] Rivals, bool[] Follows);

/// <summary>
/// Under ZF and MMSE, an antenna whose noise is at least 1/z counts as z of itself. So γ_j/P_j ≤ Σ_m e_jm s_m z_g, where g
/// is the group of antenna m. Chords are the multipliers of the chord of each 1/z_g.
/// </summary>
internal sealed record WhitenedRows(double[] Chords, GainTangent[] Tangents) : UplinkRows
{
    public override void Narrow(Network network, string region, Ranges ranges)
    {
        var (of, low, high) = ranges;
        for (var g = 0; g < of.Groups; g++)
        {
            var noise = Noise(of, g);
            ranges.Narrow(of.Clarity(g), 1 / Cell.NoiseAt(noise, high), 1 / Cell.NoiseAt(noise, low));
            foreach (var (quantity, error) in noise)
                ranges.Narrow(quantity, 0, ((1 / (Ball)low[of.Clarity(g)]) - 1) / error);
        }

        foreach (var (j, strengths) in network.Strengths.Index())
        {
            var gain = Ball.Sum(Vectors.Allowed(region).Select(m => strengths[m] * high[of.Clarity(of.GroupOf[m])]));
            ranges.Narrow(of.Power(j), network.UplinkTarget(j) / gain, Ball.Invalid);
        }
    }

    public override void Add(Network network, string region, CellSum sum)
    {
        var ((of, low, high), ofSelection, slopes) = sum;
        foreach (var (g, chord) in Chords.Index())
        {
            sum.AddNoise(Ball.NotNegative(chord), Noise(of, g));
            sum.SubtractChordOfInverse(of.Clarity(g), chord);
        }

        // P_j ≥ 2P̂ − P̂² E/γ_j, and no e_jm is negative.
        foreach (var (j, multiplier, at, rivals, follows) in Tangents)
        {
            if (j >= network.Uplink.Length)
                throw new ProofFailure("a tangent is for no uplink user");
            var (weight, gains) = (Ball.NotNegative(multiplier), GainRows.Of(network, rivals)[j]);
            var perGain = weight * ((Ball)at).AbsSquared / network.UplinkTarget(j);
            ofSelection.Constant += 2 * weight * at;
            slopes[of.Power(j)] -= weight;
            foreach (var m in Vectors.Allowed(region))
            {
                var (clarity, share) = (of.Clarity(of.GroupOf[m]), perGain * gains[m]);
                ofSelection.Slope[m] -= share * (follows[m] ? low[clarity] : high[clarity]);
                ofSelection.Constant += follows[m] ? share * low[clarity] : 0;
                slopes[clarity] -= follows[m] ? share : 0;
            }
        }
    }

    /// <summary>A tangent holds with Q_j in place of P_j, so it leaves out their difference at its multiplier.</summary>
    public override Ball Tolerated(Network network, int j, int users, int[] allowed) => RegionBound.Tolerated(
        network, j, users, allowed, r => Ball.Sum(Tangents.Where(tangent => tangent.User == r).Select(tangent => Ball.NotNegative(tangent.Weight))));

    /// <summary>The terms of 1/z_g − 1.</summary>
    private static (int, Ball)[] Noise(Quantities of, int g) =>
        [.. of.GroupErrors.Select((errors, h) => (of.Load(h), (Ball)errors[g])), .. of.UplinkErrors.Select((errors, j) => (of.Power(j), (Ball)errors[g]))];
}
