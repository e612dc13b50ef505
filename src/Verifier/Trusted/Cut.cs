namespace FdDas.Verifier.Trusted;

/// <summary>Constant + Slope·s in exact doubles, at most the function of balls that it was made from.</summary>
internal sealed record Affine(double Constant, double[] Slope)
{
    /// <summary>Valid within the region. Terms that overflowed leave a function that bounds nothing.</summary>
    public static Affine Below(Ball constant, Ball[] slope, string region)
    {
        double[] lows = [.. slope.Select((entry, l) => region[l] == '0' ? 0 : entry.Low)];
        return lows.All(double.IsFinite) ? new(constant.Low, lows) : new(double.NaN, new double[lows.Length]);
    }

    /// <summary>Whether antenna l is on where this is least in the region.</summary>
    public bool IsOnAtLeast(string region, int l) => region[l] == '1' || (region[l] != '0' && Slope[l] < 0);

    /// <summary>At most the least value in the region, or NaN.</summary>
    public double Least(string region)
    {
        Ball least = Constant;
        for (var l = 0; l < Slope.Length; l++)
            least += IsOnAtLeast(region, l) ? Slope[l] : 0;
        return least.Low;
    }
}

/// <summary>The cut that some hints give in a region. docs/proofs.md derives it.</summary>
internal sealed class Cut
{
    private readonly Network network;

    public Cut(Network network, CutHints hints, string region)
    {
        this.network = network;
        var antennas = Enumerable.Range(0, network.Antennas).ToArray();
        var z = SelectionRules.Completed(hints.Z, network.Targets);
        Ball Beam(int k, int l) => Network.Sum(z.Select((row, t) => row[k] * network.Downlink[t][l]));
        Beams = [.. z.Select((_, k) => antennas.Select(l => Beam(k, l)).ToArray())];
        InversePrices = [.. antennas.Select(l => network.InversePrice(l, hints.Caps.Rho[l]))];
        Ball[][] gains = [.. hints.Uplink.Select(GainRow)];

        var (constant, slope) = PowerTerms(hints, gains);
        constant += AddSites(region, slope);
        var (sideConstant, sideSlope) = ConstraintTerms(hints, gains);
        Constraints = Affine.Below(sideConstant, sideSlope, region);
        Power = Affine.Below(constant + sideConstant, [.. slope.Zip(sideSlope, (a, b) => a + b)], region);
    }

    /// <summary>At most the power of every feasible selection.</summary>
    public Affine Power { get; }

    /// <summary>At most zero at every feasible selection.</summary>
    public Affine Constraints { get; }

    /// <summary>x_k = Σ_t Z_tk h_t.</summary>
    public Ball[][] Beams { get; }

    /// <summary>1/d_l.</summary>
    public Ball[] InversePrices { get; }

    /// <summary>2 Re(conj(t) · conj(u_j) u_r) − |t|² · mean, for one antenna.</summary>
    private static Ball Tangent(Ball t, Ball own, Ball other, Ball mean) =>
        (2 * (t.Conjugate * own.Conjugate * other).Real) - (t.AbsSquared * mean);

    /// <summary>e_j, with P_j ≥ γ_j/(e_j·s). Shares that add up to more than 1 are scaled down.</summary>
    private Ball[] GainRow(UplinkHint hint, int j)
    {
        var own = network.Uplink[j];
        var row = System.Array.ConvertAll(own, u => u.AbsSquared);
        var total = Math.Max(1, Network.Sum(hint.Rivals.Select(rival => Ball.NotNegative(rival.Share))).High);
        foreach (var rival in hint.Rivals)
        {
            if (rival.User == j || rival.User >= network.Uplink.Length)
                throw new ProofFailure($"uplink user {j} has a rival that is no other uplink user");
            var target = network.UplinkTarget(rival.User);
            var kappa = Math.Min(target.Low, Ball.Sqrt(target * network.UplinkTarget(j)).Low);
            var weight = (Ball)rival.Share / total * kappa;
            var other = network.Uplink[rival.User];
            for (var l = 0; l < row.Length; l++)
                row[l] -= weight * Tangent(rival.Ratio, own[l], other[l], other[l].AbsSquared);
        }

        return row;
    }

    private (Ball Constant, Ball[] Slope) PowerTerms(CutHints hints, Ball[][] gains)
    {
        Ball[] powers = [.. hints.Uplink.Select(user => Ball.NotNegative(user.Power))];
        Ball[] nu = [.. hints.Z.Select((row, k) => (Ball)row[k].Real)];
        Ball Noise(int k) => 1 + Network.Sum(powers.Select((p, j) => p * network.Cross[j][k]));
        Ball[] sigma = [.. nu.Select((_, k) => Ball.Sqrt(Noise(k)))];
        var constant = network.Circuits([]) + (2 * Ball.Inner(nu, sigma)) - network.Caps.SharedCharge(hints.Caps);
        var slope = new Ball[network.Antennas];
        for (var l = 0; l < slope.Length; l++)
        {
            var saving = Network.Sum(Beams.Select(beam => beam[l].AbsSquared)) * InversePrices[l];
            slope[l] = network.SwitchCost - saving - network.Caps.OwnCharge(l, hints.Caps);
        }

        for (var j = 0; j < powers.Length; j++)
        {
            var price = network.UplinkCosts[j] + Network.Sum(nu.Select((n, k) => n * network.Cross[j][k] / sigma[k]));
            constant += (network.UplinkCosts[j] + price) * powers[j];
            var gainPrice = price * powers[j] * powers[j] / network.UplinkTarget(j);
            for (var l = 0; l < slope.Length; l++)
                slope[l] -= gainPrice * gains[j][l];
        }

        return (constant, slope);
    }

    /// <summary>Shares each site's power among its free antennas, and returns that of the sites fixed awake.</summary>
    private Ball AddSites(string region, Ball[] slope)
    {
        var awake = Ball.Zero;
        foreach (var (antennas, power) in network.Sites)
        {
            int[] allowed = [.. antennas.Where(l => region[l] != '0')];
            if (allowed.Any(l => region[l] == '1'))
            {
                awake += power;
                continue;
            }

            foreach (var l in allowed)
                slope[l] += (Ball)power / allowed.Length;
        }

        return awake;
    }

    private (Ball Constant, Ball[] Slope) ConstraintTerms(CutHints hints, Ball[][] gains)
    {
        // Above zero, μ prices Σs ≥ F; below zero, the budget Σs ≤ L.
        Ball count = hints.Count;
        var constant = count * (hints.Count < 0 ? network.MostActive : network.FewestActive);
        var slope = Enumerable.Repeat(-count, network.Antennas).ToArray();
        for (var j = 0; j < gains.Length; j++)
        {
            var lambda = Ball.NotNegative(hints.Uplink[j].Lambda);
            var weight = hints.Weights.Length > 0 ? Ball.NotNegative(hints.Weights[j]) : Ball.Zero;
            if (double.IsFinite(network.UplinkCaps[j]))
                constant += (lambda + weight.AbsSquared) * network.UplinkTarget(j) / network.UplinkCaps[j];
            for (var l = 0; l < slope.Length; l++)
                slope[l] -= (lambda * gains[j][l]) + (weight.AbsSquared * network.Uplink[j][l].AbsSquared);
            for (var r = 0; r < j && !weight.IsZero; r++)
                AddPair(j, r, weight * hints.Weights[r], hints.Pairs[j][r], slope);
        }

        return (constant, slope);
    }

    private void AddPair(int j, int r, Ball weights, PairHint pair, Ball[] slope)
    {
        var factor = 2 * weights * Ball.Sqrt(network.UplinkTarget(j) * network.UplinkTarget(r));
        var balance = Ball.NotNegative(pair.Balance);
        for (var l = 0; l < slope.Length; l++)
        {
            var own = network.Uplink[j][l];
            var other = network.Uplink[r][l];
            var mean = ((balance * own.AbsSquared) + (other.AbsSquared / balance)) / 2;
            slope[l] += factor * Tangent(pair.Ratio, own, other, mean);
        }
    }
}
