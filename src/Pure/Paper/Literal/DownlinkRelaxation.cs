using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>
/// The set D without C2 and C8 to C18, at given costs of s. Then P = 0. An antenna whose s has a positive cost takes
/// s = load/cap, which is a price on its watts; any other takes s = 1.
/// </summary>
/// <param name="Bound">A proven bound on U_TP over D, with these costs for the circuits'; infinite if D is
/// empty.</param>
/// <param name="Minimiser">What is sent at the relaxation's optimum, and its s. It need not be in D.</param>
internal sealed record DownlinkRelaxation(double Bound, Option<(Transmission Sent, double[] S)> Minimiser)
{
    /// <summary>The continuous relaxation, in which s costs only its circuits.</summary>
    public static DownlinkRelaxation OfPower(BigMData data) => At(data, Cut.CircuitPower(data.Scenario).Slopes);

    public static DownlinkRelaxation At(BigMData data, Arr<double> slopes)
    {
        double Price(double cap, int l) => data.Model.BeamCost + (slopes[l] > 0 && cap > 0 ? slopes[l] / cap : 0);
        var priced = PricedAntennas.Solve(data.DownlinkAlone, [.. data.AntennaCap.Select(Price)]);
        var circuits = Cut.CircuitPower(data.Scenario) with { Slopes = slopes };
        return new(circuits.Least + priced.Bound, priced.Sent.Map(sent => Silenced(data, sent, slopes)));
    }

    /// <summary>These beams with the uplink users silent, and the cheapest s that C3 allows them.</summary>
    public static (Transmission Sent, double[] S) Silenced(BigMData data, Transmission sent, Arr<double> slopes) => (
        sent with { Uplink = new double[data.Model.UplinkUsers] },
        [.. slopes.Select((slope, l) => slope < 0 ? 1 : data.LeastS(sent, l))]);
}
