namespace FdDas.Verifier.Trusted;

/// <summary>One uplink user's power P̂ and cap multiplier λ in a cut, and its rivals.</summary>
internal sealed record UplinkHint(double Power, double Lambda, RivalHint[] Rivals);

/// <summary>t and θ of the uplink users j &gt; r.</summary>
internal sealed record PairHint(Complex Ratio, double Balance);

/// <summary>What a cut is computed from. Weights and Pairs[j][r] may be empty.</summary>
internal sealed record CutHints(
    CapHints Caps, Complex[][] Z, UplinkHint[] Uplink, double Count, double[] Weights, PairHint[][] Pairs, double AwakeSites)
    : BoundHints(Z, Count, AwakeSites)
{
    /// <summary>χ_j, of the noise from errors that each uplink user's cap allows; empty for zeros.</summary>
    public double[] Noise { get; init; } = [];
}

/// <summary>The cut that some hints give in a region.</summary>
internal sealed class Cut : RegionBound
{
    public Cut(Network network, CutHints hints, string region, Ranges ranges)
        : base(network, hints)
    {
        Hints = hints;
        Ranges = ranges;
        Gains = GainRows.Of(network, [.. hints.Uplink.Select(user => user.Rivals)]);
        Powers = [.. hints.Uplink.Select(user => Ball.NotNegative(user.Power))];
        Amplitudes = [.. Nu.Select((_, k) => Ball.Sqrt(1 + Ball.Sum(Powers.Select((p, j) => p * network.Cross[j][k]))))];

        var sites = new Sites(network, region, ranges);
        var power = sites.Circuits();
        Ball[] prices = [.. hints.Caps.Rho.Select(rho => network.DownlinkCost + Ball.NotNegative(rho))];
        if (network.HasErrors)
            ErrorPrices.Add(network, region, hints.Noise, prices, power);
        InversePrices = [.. prices.Select((price, l) => network.Caps.InversePrice(l, price))];
        AddUsers(power);

        var side = Side();
        sites.AddExcess(hints.AwakeSites, side);
        Constraints = side.Below(region);
        power.Constant += side.Constant;
        power.Add(1, side.Slope);
        Power = power.Below(region);
    }

    public CutHints Hints { get; }

    /// <summary>e_j, with Q_j ≥ γ_j/(e_j·s).</summary>
    public Ball[][] Gains { get; }

    /// <summary>P̂_j.</summary>
    public Ball[] Powers { get; }

    /// <summary>√n̂_k.</summary>
    public Ball[] Amplitudes { get; }

    /// <summary>At most zero at every feasible selection of the node.</summary>
    public Affine Constraints { get; }

    public override Ball[] InversePrices { get; }

    public override Affine Power { get; }

    public override Ranges Ranges { get; }

    public override bool Closes(string part, double goal) => Power.Least(part) >= goal || Constraints.Least(part) > 0;

    public override Ball Tolerated(int j, int users, int[] allowed) => Tolerated(Network, j, users, allowed, r => Network.UplinkCosts[r]);

    /// <summary>γ_j/Pmax_j.</summary>
    public Ball LeastGain(int j) =>
        double.IsFinite(Network.UplinkCaps[j]) ? Network.UplinkTarget(j) / Network.UplinkCaps[j] : Ball.Zero;

    /// <summary>The least that the beams and the uplink's powers cost.</summary>
    private void AddUsers(LinearSum power)
    {
        power.Constant += (2 * Ball.Inner(Nu, Amplitudes)) - Network.Caps.SharedCharge(Hints.Caps);
        var savings = Savings();
        for (var l = 0; l < savings.Length; l++)
            power.Slope[l] -= savings[l] + Network.Caps.OwnCharge(l, Hints.Caps);
        for (var j = 0; j < Powers.Length; j++)
        {
            var price = Network.UplinkCosts[j] + Ball.Sum(Nu.Select((nu, k) => nu * Network.Cross[j][k] / Amplitudes[k]));
            power.Constant += (Network.UplinkCosts[j] + price) * Powers[j];
            power.Add(-price * Powers[j] * Powers[j] / Network.UplinkTarget(j), Gains[j]);
        }
    }

    private LinearSum Side()
    {
        var side = new LinearSum(Network.Antennas);
        Network.Needs.AddCount(Hints.Count, side);
        if (Hints.Weights.Length > 0 && Network.Receiver != UplinkReceiver.Mrc)
            throw new ProofFailure("a constraint on all uplink users together holds only under MRC");
        for (var j = 0; j < Gains.Length; j++)
        {
            var lambda = Ball.NotNegative(Hints.Uplink[j].Lambda);
            var weight = Hints.Weights.Length > 0 ? Ball.NotNegative(Hints.Weights[j]) : Ball.Zero;
            side.Constant += (lambda + weight.AbsSquared) * LeastGain(j);
            side.Add(-lambda, Gains[j]);
            side.Add(-weight.AbsSquared, Network.Strengths[j]);
            for (var r = 0; r < j && !weight.IsZero; r++)
                AddPair(j, r, weight * Hints.Weights[r], side);
        }

        return side;
    }

    private void AddPair(int j, int r, Ball weights, LinearSum side)
    {
        var factor = 2 * weights * Ball.Sqrt(Network.UplinkTarget(j) * Network.UplinkTarget(r));
        var (ratio, balance) = (Hints.Pairs[j][r].Ratio, Ball.NotNegative(Hints.Pairs[j][r].Balance));
        var square = ((Ball)ratio).AbsSquared;
        side.Add(factor, GainRows.Overlap(Network, j, r, ratio));
        side.Add(-factor * square * balance / 2, Network.Strengths[j]);
        side.Add(-factor * square / balance / 2, Network.Strengths[r]);
    }
}
