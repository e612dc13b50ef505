using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Relaxation;

/// <summary>
/// The convex function F(s) that is at most the true power at every binary s: circuits, the perspective downlink and
/// Σ c_j γ_j/E_j, without self-interference. Evaluating it yields a tangent, Constant + Slope·s, that is valid at every selection.
/// </summary>
internal sealed class PerspectiveBound(ScaledProblem problem)
{
    /// <summary>The share of the summed terms that is taken off a cut for rounding.</summary>
    public const double RoundingShare = 1e-11;

    /// <summary>Where E_j is smaller than this share of the all-on gain, γ_j/E_j is continued by its tangent.</summary>
    private const double LeastGainShare = 1e-4;

    private readonly Row inversePrice = new(problem.Antennas);
    private readonly Row refund = new(problem.Antennas);
    private readonly double[] anchors = new double[problem.UplinkUsers];
    private readonly double[] gainPrices = new double[problem.UplinkUsers];
    private AntennaPrices? loadedPrices;

    public RelaxedDownlink Downlink { get; } = new(problem);

    public RelaxedUplink Uplink { get; } = new(problem);

    /// <summary>Whether the tangent holds the downlink.</summary>
    public bool HasDownlink { get; private set; }

    public double Constant { get; private set; }

    public Row Slope { get; } = new(problem.Antennas);

    /// <summary>F at the point.</summary>
    public double Value { get; private set; }

    /// <summary>The size of the terms that were summed, from which their rounding error follows.</summary>
    public double Magnitude { get; private set; }

    /// <summary>False if the downlink has no solution at s; the tangent then leaves the downlink out.</summary>
    [MethodImpl(Hot)]
    public bool Evaluate(Span<Lanes> s, AntennaPrices prices)
    {
        Load(prices);
        Uplink.Evaluate(s);
        var noise = Downlink.Noise;
        noise.AsSpan().Fill(1);
        for (var j = 0; j < anchors.Length; j++)
        {
            anchors[j] = Math.Max(Uplink.Gain[j], Math.Max(Uplink.LeastGain[j], LeastGainShare * Uplink.AllOnStrength[j]));
            for (var k = 0; k < noise.Length; k++)
                noise[k] += problem.Cross[j, k] * problem.UplinkTarget[j] / anchors[j];
        }

        var wantsDownlink = prices.AreValid && problem.DownlinkUsers > 0;
        HasDownlink = wantsDownlink && Downlink.TrySolve(s, inversePrice.Vectors, 1e12 * problem.PowerScale);
        AssembleTangent();
        Value = Constant + Dot(Slope.Vectors, s);
        for (var j = 0; j < anchors.Length; j++)
            Value += gainPrices[j] * (Dot(Uplink.Tangents[j], s) - Uplink.Gain[j]);
        return HasDownlink || !wantsDownlink;
    }

    /// <summary>A bound on the priced downlink power of any selection within s, with a silent uplink and before refunds.</summary>
    public double DownlinkAloneBound(Span<Lanes> s, AntennaPrices prices, double ceiling)
    {
        Load(prices);
        Downlink.Noise.AsSpan().Fill(1);
        Downlink.TrySolve(s, inversePrice.Vectors, ceiling);
        return Downlink.Bound;
    }

    public void PrepareCurvature()
    {
        if (HasDownlink)
            Downlink.Curvature.Prepare(0, []);
    }

    /// <summary>
    /// Column a of the Hessian of F − Σ extraPrice_j E_j, less the small term through which the uplink's noise bends the downlink.
    /// </summary>
    [MethodImpl(Hot)]
    public void FillCurvature(int a, ReadOnlySpan<double> extraPrices, Span<Lanes> column)
    {
        if (HasDownlink)
            Downlink.Curvature.Fill(a, 2, column);
        else
            column.Clear();
        for (var j = 0; j < anchors.Length; j++)
        {
            column.AddScaled(2 * gainPrices[j] / anchors[j] * Uplink.Tangents[j, a], Uplink.Tangents[j]);
            Uplink.AddCurvature(j, a, gainPrices[j] + extraPrices[j], column);
        }
    }

    /// <summary>The leading terms of that column's entry on the diagonal.</summary>
    [MethodImpl(Hot)]
    public double Curvature(int a, ReadOnlySpan<double> extraPrices)
    {
        var sum = HasDownlink ? 2 * Downlink.Profit[a] * Downlink.Leverage(a) : 0;
        for (var j = 0; j < anchors.Length; j++)
            sum += (2 * gainPrices[j] / anchors[j] * Uplink.Tangents[j, a] * Uplink.Tangents[j, a])
                + ((gainPrices[j] + extraPrices[j]) * Uplink.Curvature(j, a));
        return sum;
    }

    private void Load(AntennaPrices prices)
    {
        if (ReferenceEquals(prices, loadedPrices))
            return;
        prices.Inverse.CopyTo(inversePrice.Values);
        prices.Refund.CopyTo(refund.Values);
        loadedPrices = prices;
    }

    /// <summary>2 Σ ν_k σ_k + Σ c_j γ_j/E_j is convex and falling in E: take its tangent at the anchors, then E_j ≤ e_j·s.</summary>
    [MethodImpl(Hot)]
    private void AssembleTangent()
    {
        var slope = Slope.Vectors;
        for (var i = 0; i < slope.Length; i++)
            slope[i] = All(problem.SwitchCost) - (HasDownlink ? Downlink.Profit.Vectors[i] + refund.Vectors[i] : Lanes.Zero);
        Constant = problem.AllIdlePower;
        for (var k = 0; HasDownlink && k < problem.DownlinkUsers; k++)
            Constant += 2 * Downlink.Nu[k] * Math.Sqrt(Downlink.Noise[k]);
        for (var j = 0; j < anchors.Length; j++)
        {
            var (power, price) = (problem.UplinkTarget[j] / anchors[j], problem.UplinkCost[j]);
            for (var k = 0; HasDownlink && k < problem.DownlinkUsers; k++)
                price += Downlink.Nu[k] * problem.Cross[j, k] / Math.Sqrt(Downlink.Noise[k]);
            gainPrices[j] = price * power / anchors[j];
            Constant += (problem.UplinkCost[j] + price) * power;
            slope.AddScaled(-gainPrices[j], Uplink.Tangents[j]);
        }

        Magnitude = Constant;
        foreach (var entry in Slope.Values)
            Magnitude += Math.Abs(entry);
    }
}
