namespace FdDas.Verifier.Trusted;

/// <summary>What a cell's bound is computed from. Prices are each group's d_g; Amplitudes and Total are multipliers.</summary>
internal sealed record CellHints(double[] Prices, Complex[][] Z, double[] Amplitudes, double Total, double Count, double AwakeSites, UplinkRows Uplink)
    : BoundHints(Z, Count, AwakeSites);

/// <summary>The multipliers of a cell's rows for C2, and the rule that they belong to.</summary>
internal abstract record UplinkRows
{
    /// <summary>Narrows the ranges to what C2 implies.</summary>
    public abstract void Narrow(Network network, string region, Ranges ranges);

    /// <summary>Adds multiples of rows that are at most zero within the ranges.</summary>
    public abstract void Add(Network network, string region, CellSum sum);

    /// <inheritdoc cref="RegionBound.Tolerated(int, int, int[])"/>
    public abstract Ball Tolerated(Network network, int j, int users, int[] allowed);
}

/// <summary>An affine function of s and of the quantities, while its terms are being added up.</summary>
internal sealed record CellSum(Ranges Ranges, LinearSum OfSelection, Ball[] Slopes)
{
    /// <summary>The inverse of a quantity lies below its chord: adds a multiple of (x − low − high)/(low · high).</summary>
    public void SubtractChordOfInverse(int quantity, Ball weight)
    {
        var steepness = weight / ((Ball)Ranges.Low[quantity] * Ranges.High[quantity]);
        Slopes[quantity] += steepness;
        OfSelection.Constant -= steepness * ((Ball)Ranges.Low[quantity] + Ranges.High[quantity]);
    }

    /// <summary>Adds a multiple of 1 + Σ coefficient · quantity.</summary>
    public void AddNoise(Ball weight, (int Quantity, Ball Coefficient)[] terms)
    {
        OfSelection.Constant += weight;
        foreach (var (quantity, coefficient) in terms)
            Slopes[quantity] += weight * coefficient;
    }
}

/// <summary>The power, plus multiples of rows that are at most zero at every feasible policy within the node's ranges.</summary>
internal sealed class Cell : RegionBound
{
    private readonly CellHints hints;
    private readonly bool isEmpty;

    public Cell(Network network, CellHints hints, string region, Ranges known, double goal)
        : base(network, hints)
    {
        if (hints.Uplink is MatchedRows != (network.Receiver == UplinkReceiver.Mrc))
            throw new ProofFailure("its cell is for another receiver");
        this.hints = hints;
        var sites = new Sites(network, region, known);
        var sum = sites.Circuits();
        var implied = Implied(region, known.Copy(), (Ball)goal - sum.Below(region).Least(region));
        var (of, low, high) = implied;
        var slopes = new Ball[of.Count];
        InversePrices = [.. of.GroupOf.Select((g, l) => network.Caps.InversePrice(l, Ball.NotNegative(hints.Prices[g])))];
        network.Needs.AddCount(hints.Count, sum);
        sites.AddExcess(hints.AwakeSites, sum);
        AddCostsAndDownlink(new(implied, sum, slopes));
        hints.Uplink.Add(network, region, new(implied, sum, slopes));

        // No quantity is negative, so each slope may be rounded down. Each quantity then takes its cheaper end.
        var lows = System.Array.ConvertAll(slopes, slope => slope.Low);
        sum.Constant += Ball.Sum(lows.Select((slope, v) => double.IsNaN(slope) ? Ball.Invalid : (Ball)slope * (slope < 0 ? high[v] : low[v])));
        Power = sum.Below(region);
        isEmpty = implied.IsEmpty;

        // Further from that end, the quantity alone would take the bound to the goal.
        var room = (Ball)goal - Power.Least(region);
        Ranges = implied.Copy();
        for (var v = of.FirstReal; v < lows.Length; v++)
        {
            var reach = room / Math.Abs(lows[v]);
            Ranges.Narrow(v, lows[v] < 0 ? high[v] - reach : 0, lows[v] > 0 ? low[v] + reach : Ball.Invalid);
        }
    }

    public override Ball[] InversePrices { get; }

    public override Affine Power { get; }

    public override Ranges Ranges { get; }

    /// <summary>1 + Σ coefficient · quantity, at one end of each range.</summary>
    public static Ball NoiseAt((int Quantity, Ball Coefficient)[] terms, double[] ends) =>
        1 + Ball.Sum(terms.Select(term => term.Coefficient * ends[term.Quantity]));

    public override bool Closes(string part, double goal) => isEmpty || Power.Least(part) >= goal;

    public override Ball Tolerated(int j, int users, int[] allowed) => hints.Uplink.Tolerated(Network, j, users, allowed);

    /// <summary>Narrows the ranges to those of the feasible policies whose amplifiers take less than what is spare.</summary>
    private Ranges Implied(string region, Ranges ranges, Ball spare)
    {
        var of = ranges.Of;
        for (var g = 0; g < of.Groups; g++)
        {
            ranges.Narrow(of.Load(g), 0, of.MostLoads[g]);
            ranges.Narrow(of.Load(g), 0, spare / Network.DownlinkCost);
        }

        for (var j = 0; j < Network.Uplink.Length; j++)
        {
            ranges.Narrow(of.Power(j), 0, Network.UplinkCaps[j]);
            ranges.Narrow(of.Power(j), 0, spare / Network.UplinkCosts[j]);
        }

        hints.Uplink.Narrow(Network, region, ranges);
        for (var k = 0; k < Nu.Length; k++)
            ranges.Narrow(of.Amplitude(k), Ball.Sqrt(NoiseAt(Noise(of, k), ranges.Low)), Ball.Sqrt(NoiseAt(Noise(of, k), ranges.High)));
        return ranges;
    }

    private (int, Ball)[] Noise(Quantities of, int k) =>
        [.. Network.Cross.Select((cross, j) => (of.Power(j), cross[k])), .. of.DownlinkErrors[k].Select((error, g) => (of.Load(g), (Ball)error))];

    private void AddCostsAndDownlink(CellSum cell)
    {
        var ((of, low, high), sum, slopes) = cell;
        var total = Ball.NotNegative(hints.Total);
        sum.Constant -= total * of.MostLoads[^1];
        for (var j = 0; j < Network.Uplink.Length; j++)
            slopes[of.Power(j)] += Network.UplinkCosts[j];

        // Σ_g d_g L_g ≥ 2 Σ_k ν_k √n_k − Σ_l s_l Σ_k |x_kl|²/d_l.
        sum.Add(-1, Savings());
        for (var g = 0; g < of.Groups; g++)
            slopes[of.Load(g)] += Network.DownlinkCost + total - Ball.NotNegative(hints.Prices[g]);
        for (var k = 0; k < Nu.Length; k++)
        {
            // The square of the amplitude lies below its chord.
            var (weight, amplitude) = (Ball.NotNegative(hints.Amplitudes[k]), of.Amplitude(k));
            cell.AddNoise(weight, Noise(of, k));
            sum.Constant += weight * low[amplitude] * high[amplitude];
            slopes[amplitude] += (2 * Nu[k]) - (weight * ((Ball)low[amplitude] + high[amplitude]));
        }
    }
}
