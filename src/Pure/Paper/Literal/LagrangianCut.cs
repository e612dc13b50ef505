using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>
/// A cut about the selection that made it. Its slopes pass 10¹⁰, so a constant term would drown its value.
/// </summary>
/// <param name="Kind">What it says.</param>
/// <param name="Origin">That selection's s.</param>
/// <param name="Value">Its value there.</param>
/// <param name="Falls">What it loses when one antenna flips.</param>
internal sealed record LagrangianCut(CutKind Kind, Arr<double> Origin, double Value, Arr<double> Falls)
{
    /// <summary>Its value at any s of the box.</summary>
    public double At(IReadOnlyList<double> s) =>
        Value - Falls.Select((fall, l) => fall * Math.Abs(s[l] - Origin[l])).Sum();

    /// <summary>
    /// The same cut at every selection where it is above zero. No fall is deeper than it takes to get there.
    /// </summary>
    public Cut OnSelections()
    {
        var height = Math.Max(0, Value + Falls.Sum(fall => Math.Max(0, -fall)));
        var slopes = Falls.Select((fall, l) => Math.Min(fall, height) * (Origin[l] > 0 ? 1 : -1)).ToArr();
        return new(Kind, Value - slopes.Select((slope, l) => slope * Origin[l]).Sum(), slopes);
    }
}
