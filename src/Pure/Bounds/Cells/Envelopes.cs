using System.Runtime.InteropServices;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// The rows that stand for what is not convex. Each is at most zero at every policy within the limits, and misses by
/// no more than a product of two of their widths.
/// </summary>
internal static class Envelopes
{
    /// <summary>The uplink's rows come first.</summary>
    [MethodImpl(Hot)]
    public static List<LinearBound> Within(LiftedModel model, Region region, Limits limits)
    {
        var problem = model.Problem;
        var rows = model.Uplink.Envelopes(limits);
        for (var k = 0; k < problem.DownlinkUsers; k++)
            rows.Add(Amplitude(model, limits, k));
        var loads = Enumerable.Range(0, model.Groups).Select(model.Load).ToArray();
        if (loads.Sum(load => limits.Upper[load]) > problem.Caps.Total)
            rows.Add(limits.Row(-problem.Caps.Total, System.Array.ConvertAll(loads, load => new Term(load, 1))));
        foreach (var side in problem.SideConstraints.RowsOn(region))
            rows.Add(side with { Slope = side.Slope.AddRange(new double[model.Variables - problem.Antennas]) });
        return rows;
    }

    /// <summary>σ² lies below its chord.</summary>
    [MethodImpl(Hot)]
    private static LinearBound Amplitude(LiftedModel model, Limits limits, int k)
    {
        var least = limits.Lower[model.Amplitude(k)];
        var most = limits.Upper[model.Amplitude(k)];
        var terms = new List<Term> { new(model.Amplitude(k), -least - most) };
        for (var j = 0; j < model.Problem.UplinkUsers; j++)
            terms.Add(new(model.Power(j), model.Problem.Cross(j, k)));
        for (var g = 0; g < model.Groups; g++)
            terms.Add(new(model.Load(g), model.DownlinkErrors[k][g]));
        return limits.Row(1 + (least * most), CollectionsMarshal.AsSpan(terms));
    }
}
