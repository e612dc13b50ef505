namespace FdDas.Bounds.Cells;

/// <summary>What the lifted relaxation misses at its point, in watts. It only steers the splitting.</summary>
internal readonly ref struct Shortfalls
{
    /// <summary>
    /// Loose envelopes make C2 look cheap. So beside its multiplier, breaking C2 by its whole size is taken to cost
    /// this share of the bound.
    /// </summary>
    private const double StakeShare = 0.13;

    /// <summary>Of an antenna's bend, against what the envelopes miss.</summary>
    private const double AntennaWeight = 0.5;

    private readonly LiftedModel model;
    private readonly Lifted lifted;

    private Shortfalls(LiftedModel model, Lifted lifted)
    {
        this.model = model;
        this.lifted = lifted;
        Missed = new double[model.Variables];
    }

    public Limits Limits => lifted.Cell.Limits;

    public ImmutableArray<double> Point => lifted.Point;

    public ImmutableArray<double> UplinkPrices => lifted.UplinkPrices;

    /// <summary>What breaking one user's C2 by its whole size is taken to cost.</summary>
    public double Stake => StakeShare * lifted.Bound;

    /// <summary>For each variable, about what splitting on it would gain.</summary>
    public double[] Missed { get; }

    [MethodImpl(Hot)]
    public static double[] Of(LiftedModel model, Lifted lifted, double slack, Separation.Workspace workspace)
    {
        var shortfalls = new Shortfalls(model, lifted);
        model.Uplink.AddShortfalls(shortfalls, workspace);
        for (var k = 0; k < model.Problem.DownlinkUsers; k++)
            shortfalls.AddDownlink(k);
        shortfalls.AddAntennas(slack);
        return shortfalls.Missed;
    }

    /// <summary>Two factors share what their product misses, by their relative widths.</summary>
    public void Share(int first, double weight, int second, double watts)
    {
        var own = weight * Spread(first);
        var share = own > 0 ? own / (own + Spread(second)) : 0;
        Missed[first] += watts * share;
        Missed[second] += watts * (1 - share);
    }

    public double Rise(int v) => Point[v] - Limits.Lower[v];

    public double Fall(int v) => Limits.Upper[v] - Point[v];

    private double Spread(int v) => Limits.Width(v) > 0 ? Limits.Width(v) / (Limits.Upper[v] + Point[v]) : 0;

    /// <summary>What the chord misses of σ_k goes to the variables in its noise, by their widths.</summary>
    [MethodImpl(Hot)]
    private void AddDownlink(int k)
    {
        var shortfall = Math.Sqrt(model.DownlinkNoise(k, Point.AsSpan())) - Point[model.Amplitude(k)];
        var width = model.DownlinkNoise(k, Limits.Upper.AsSpan()) - model.DownlinkNoise(k, Limits.Lower.AsSpan());
        if (!(shortfall > 0 && width > 0))
            return;
        var perWidth = 2 * lifted.Beams.Nu[k] * shortfall / width;
        for (var j = 0; j < model.Problem.UplinkUsers; j++)
            Missed[model.Power(j)] += perWidth * model.Problem.Cross(j, k) * Limits.Width(model.Power(j));
        for (var g = 0; g < model.Groups; g++)
            Missed[model.Load(g)] += perWidth * model.DownlinkErrors[k][g] * Limits.Width(model.Load(g));
    }

    /// <summary>How far the power bends along each antenna, discounted by how unlikely its flip is.</summary>
    [MethodImpl(Hot)]
    private void AddAntennas(double slack)
    {
        var saving = lifted.Beams.Saving;
        var total = 0.0;
        for (var l = 0; l < saving.Length; l++)
            total += saving[l] * Point[l];
        for (var l = 0; l < saving.Length; l++)
        {
            var bend = Missed[l] + (total > 0 ? Square(saving[l]) / total : 0);
            var fraction = 4 * Point[l] * (1 - Point[l]);
            Missed[l] = AntennaWeight * bend * (1 + fraction) / (1 + (4 * Math.Abs(lifted.Power.Slope[l]) / slack));
        }
    }
}
