using FdDas.Model.Physics;

namespace FdDas.Bounds.Cells;

/// <summary>What the lifted relaxation misses at its point, in watts. It only steers the splitting.</summary>
internal readonly ref struct Shortfalls
{
    /// <summary>
    /// Loose envelopes make C2 look cheap. So beside its multiplier, breaking C2 by its whole size is taken to cost
    /// this share of the bound.
    /// </summary>
    private const double StakeShare = 0.13;

    /// <summary>P mostly ends at its cap, where the envelopes are exact in it.</summary>
    private const double PowerWeight = 0.5;

    /// <summary>Of an antenna's bend, against what the envelopes miss.</summary>
    private const double AntennaWeight = 0.5;

    private readonly LiftedModel model;
    private readonly Lifted lifted;
    private readonly Limits limits;
    private readonly ImmutableArray<double> point;
    private readonly double[] missed;

    private Shortfalls(LiftedModel model, Lifted lifted)
    {
        this.model = model;
        this.lifted = lifted;
        limits = lifted.Cell.Limits;
        point = lifted.Point;
        missed = new double[model.Variables];
    }

    /// <summary>For each variable, about what splitting on it would gain.</summary>
    [MethodImpl(Hot)]
    public static double[] Of(LiftedModel model, Lifted lifted, double slack)
    {
        var looseness = new Shortfalls(model, lifted);
        for (var j = 0; j < model.Problem.UplinkUsers; j++)
            looseness.AddUplink(j);
        for (var k = 0; k < model.Problem.DownlinkUsers; k++)
            looseness.AddDownlink(k);
        looseness.AddAntennas(slack);
        return looseness.missed;
    }

    [MethodImpl(Hot)]
    private void AddUplink(int j)
    {
        var problem = model.Problem;
        var power = model.Power(j);
        var strength = model.Strength(j);
        var size = limits.Upper[power] * Square(point[strength]) / problem.UplinkTarget[j];
        var price = lifted.UplinkPrices[j] + (StakeShare * lifted.Bound / size);
        for (var g = 0; g < model.Groups; g++)
        {
            var exposure = model.Exposure(j, g);
            var load = model.Load(g);
            Share(exposure, 1, load, price * Math.Min(Rise(exposure) * Rise(load), Fall(exposure) * Fall(load)));
        }

        var perTarget = price / problem.UplinkTarget[j];
        var ofProduct = 2 * point[strength] * Math.Min(Fall(power) * Rise(strength), Rise(power) * Fall(strength));
        missed[strength] += perTarget * point[power] * Rise(strength) * Fall(strength);
        Share(power, PowerWeight, strength, perTarget * ofProduct);
        for (var r = 0; r < problem.UplinkUsers; r++)
        {
            var uncounted = r == j ? 0 : point[model.Power(r)] - (1 / point[model.InversePower(r)]);
            if (uncounted > 0)
                missed[model.Power(r)] += price * uncounted * model.Overlap(j, r, point.AsSpan()).AbsSquared();
        }

        for (var m = 0; m < problem.Antennas; m++)
            missed[m] += StakeShare * lifted.Bound * Square(problem.Uplink[j, m].AbsSquared() / point[strength]);
    }

    /// <summary>What the chord misses of σ_k goes to the variables in its noise, by their widths.</summary>
    [MethodImpl(Hot)]
    private void AddDownlink(int k)
    {
        var shortfall = Math.Sqrt(model.DownlinkNoise(k, point.AsSpan())) - point[model.Amplitude(k)];
        var width = model.DownlinkNoise(k, limits.Upper.AsSpan()) - model.DownlinkNoise(k, limits.Lower.AsSpan());
        if (!(shortfall > 0 && width > 0))
            return;
        var perWidth = 2 * lifted.Beams.Nu[k] * shortfall / width;
        for (var j = 0; j < model.Problem.UplinkUsers; j++)
            missed[model.Power(j)] += perWidth * model.Problem.Cross(j, k) * limits.Width(model.Power(j));
        for (var g = 0; g < model.Groups; g++)
            missed[model.Load(g)] += perWidth * model.DownlinkErrors[k][g] * limits.Width(model.Load(g));
    }

    /// <summary>How far the power bends along each antenna, discounted by how unlikely its flip is.</summary>
    [MethodImpl(Hot)]
    private void AddAntennas(double slack)
    {
        var saving = lifted.Beams.Saving;
        var total = 0.0;
        for (var l = 0; l < saving.Length; l++)
            total += saving[l] * point[l];
        for (var l = 0; l < saving.Length; l++)
        {
            var bend = missed[l] + (total > 0 ? Square(saving[l]) / total : 0);
            var fraction = 4 * point[l] * (1 - point[l]);
            missed[l] = AntennaWeight * bend * (1 + fraction) / (1 + (4 * Math.Abs(lifted.Power.Slope[l]) / slack));
        }
    }

    /// <summary>Two factors share what their product misses, by their relative widths.</summary>
    private void Share(int first, double weight, int second, double watts)
    {
        var own = weight * Spread(first);
        var share = own > 0 ? own / (own + Spread(second)) : 0;
        missed[first] += watts * share;
        missed[second] += watts * (1 - share);
    }

    private double Spread(int v) => limits.Width(v) > 0 ? limits.Width(v) / (limits.Upper[v] + point[v]) : 0;

    private double Rise(int v) => point[v] - limits.Lower[v];

    private double Fall(int v) => limits.Upper[v] - point[v];
}
