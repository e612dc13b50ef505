namespace FdDas.Verifier.Trusted;

/// <summary>The multipliers of one MRC user's rows in a cell.</summary>
/// <param name="Corners">Of C2, at the corner with the high power and at that with the low one.</param>
/// <param name="Inverse">Of the chord of 1/P_j.</param>
/// <param name="Strength">Of the definition of A_j; of either sign.</param>
/// <param name="Groups">For each group: of B_jg L_g at the low corner, at the high one, and of the definition of B_jg.</param>
/// <param name="Rivals">Of the tangent of P_r |C_jr|² with this ratio, for each other user in turn.</param>
internal sealed record MatchedUser(
    double[] Corners, double Inverse, double Strength, (double Low, double High, double Exposure)[] Groups, (double Weight, Complex Ratio)[] Rivals);

/// <summary>
/// Under MRC, C2 implies A_j + Σ_g B_jg L_g + Σ_{r≠j} P_r |C_jr|² + Σ_r P_r Σ_m s_m |u_jm|² e_rm + SI_j ≤ P_j A_j²/γ_j.
/// </summary>
internal sealed record MatchedRows(MatchedUser[] Users) : UplinkRows
{
    public override Ball Tolerated(Network network, int j, int users, int[] allowed) => 1 / LeakPrice(j);

    public override void Narrow(Network network, string region, Ranges ranges)
    {
        void OfSum(int quantity, Ball[] slopes) =>
            ranges.Narrow(quantity, Ball.Sum(slopes.Where((_, l) => region[l] == '1')), Ball.Sum(slopes.Where((_, l) => region[l] != '0')));
        for (var j = 0; j < Users.Length; j++)
        {
            OfSum(ranges.Of.Strength(j), network.Strengths[j]);
            for (var g = 0; g < ranges.Of.Groups; g++)
                OfSum(ranges.Of.Exposure(j, g), ranges.Of.Exposures[j][g]);
            NarrowUser(network, ranges, j);
        }
    }

    public override void Add(Network network, string region, CellSum sum)
    {
        var ((of, low, high), ofSelection, slopes) = sum;
        var errors = Vectors.Mix(network.UplinkErrors, [.. Users.Select((_, r) => (Ball)low[of.Power(r)])], network.Antennas);
        foreach (var (j, user) in Users.Index())
        {
            var (power, strength, price) = (of.Power(j), of.Strength(j), LeakPrice(j));
            AddCorner(sum, j, Ball.NotNegative(user.Corners[0]) / network.UplinkTarget(j), high[power], low[strength]);
            AddCorner(sum, j, Ball.NotNegative(user.Corners[1]) / network.UplinkTarget(j), low[power], high[strength]);
            ofSelection.Add(price, Vectors.Product(errors, network.Strengths[j]));
            slopes[strength] += price - user.Strength;
            ofSelection.Add(user.Strength, network.Strengths[j]);
            slopes[of.InversePower(j)] += Ball.NotNegative(user.Inverse);
            sum.SubtractChordOfInverse(power, user.Inverse);
            foreach (var (g, group) in user.Groups.Index())
            {
                slopes[of.Noise(j, g)] += price;
                AddProduct(sum, j, g, Ball.NotNegative(group.Low), low);
                AddProduct(sum, j, g, Ball.NotNegative(group.High), high);
                slopes[of.Exposure(j, g)] -= group.Exposure;
                ofSelection.Add(group.Exposure, of.Exposures[j][g]);
            }

            // P_r |C|² ≥ 2 Re(conj(t) C) − |t|²/P_r.
            foreach (var (i, rival) in user.Rivals.Index())
            {
                var (r, weight) = (i < j ? i : i + 1, Ball.NotNegative(rival.Weight));
                slopes[of.Interference(j, r)] += price - weight;
                slopes[of.InversePower(r)] -= weight * ((Ball)rival.Ratio).AbsSquared;
                ofSelection.Add(weight, GainRows.Overlap(network, j, r, rival.Ratio));
            }
        }
    }

    /// <summary>No term on C2's left exceeds what the others leave of its right.</summary>
    private static void NarrowUser(Network network, Ranges ranges, int j)
    {
        var (of, low, high) = ranges;
        var (power, strength, target) = (of.Power(j), of.Strength(j), network.UplinkTarget(j));
        var noise = Ball.Zero;
        for (var g = 0; g < of.Groups; g++)
        {
            ranges.Narrow(of.Noise(j, g), (Ball)low[of.Exposure(j, g)] * low[of.Load(g)], (Ball)high[of.Exposure(j, g)] * high[of.Load(g)]);
            noise += low[of.Noise(j, g)];
        }

        var leastProduct = target * (1 + (noise / high[strength]));
        ranges.Narrow(power, leastProduct / high[strength], Ball.Invalid);
        ranges.Narrow(strength, leastProduct / high[power], Ball.Invalid);
        var most = high[power] * ((Ball)high[strength]).AbsSquared / target;
        for (var g = 0; g < of.Groups; g++)
        {
            var room = most - high[strength] - noise + low[of.Noise(j, g)];
            ranges.Narrow(of.Load(g), 0, room / low[of.Exposure(j, g)]);
            ranges.Narrow(of.Exposure(j, g), 0, room / low[of.Load(g)]);
        }

        ranges.Narrow(of.InversePower(j), 1 / (Ball)high[power], 1 / (Ball)low[power]);
        foreach (var r in Enumerable.Range(0, network.Uplink.Length).Where(r => r != j))
            ranges.Narrow(of.Interference(j, r), 0, most);
    }

    /// <summary>
    /// Subtracts a multiple of P A². At a corner (P̂, Â) with one end high and one low, P A² ≤ P̂ A² + Â² (P − P̂); and A²
    /// lies below its chord.
    /// </summary>
    private static void AddCorner(CellSum sum, int j, Ball weight, Ball power, Ball strength)
    {
        var (of, low, high) = sum.Ranges;
        Ball weakest = low[of.Strength(j)], strongest = high[of.Strength(j)];
        sum.Slopes[of.Strength(j)] -= weight * power * (weakest + strongest);
        sum.Slopes[of.Power(j)] -= weight * strength.AbsSquared;
        sum.OfSelection.Constant += weight * power * ((weakest * strongest) + strength.AbsSquared);
    }

    /// <summary>(B − B̂)(L − L̂) ≥ 0, at a corner with both ends low or both high.</summary>
    private static void AddProduct(CellSum sum, int j, int g, Ball weight, double[] corner)
    {
        var of = sum.Ranges.Of;
        var (exposure, load) = (of.Exposure(j, g), of.Load(g));
        sum.OfSelection.Constant -= weight * corner[exposure] * corner[load];
        sum.Slopes[exposure] += weight * corner[load];
        sum.Slopes[load] += weight * corner[exposure];
        sum.Slopes[of.Noise(j, g)] -= weight;
    }

    /// <summary>The weight with which the rows leave out SI_j.</summary>
    private Ball LeakPrice(int j) => (Ball)Users[j].Corners[0] + Users[j].Corners[1];
}
