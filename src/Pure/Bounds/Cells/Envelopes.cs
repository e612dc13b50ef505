using System.Runtime.InteropServices;
using FdDas.Model.Physics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// The rows that stand for what is not convex. Each is at most zero at every policy within the limits, and misses by
/// no more than a product of two of their widths.
/// </summary>
internal static class Envelopes
{
    /// <summary>C2 of user j has the rows 2j and 2j + 1.</summary>
    [MethodImpl(Hot)]
    public static List<LinearBound> Within(LiftedModel model, Limits limits)
    {
        var problem = model.Problem;
        var rows = new List<LinearBound>();
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            rows.Add(Uplink(model, limits, j, limits.Upper[model.Power(j)], limits.Lower[model.Strength(j)]));
            rows.Add(Uplink(model, limits, j, limits.Lower[model.Power(j)], limits.Upper[model.Strength(j)]));
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            rows.Add(InversePower(model, limits, j));
            for (var g = 0; g < model.Groups; g++)
            {
                rows.Add(Product(model, limits, j, g, limits.Lower));
                rows.Add(Product(model, limits, j, g, limits.Upper));
            }
        }

        for (var k = 0; k < problem.DownlinkUsers; k++)
            rows.Add(Amplitude(model, limits, k));
        foreach (var sum in model.Sums)
        {
            rows.Add(Definition(limits, sum, 1));
            rows.Add(Definition(limits, sum, -1));
        }

        var loads = Enumerable.Range(0, model.Groups).Select(model.Load).ToArray();
        if (loads.Sum(load => limits.Upper[load]) > problem.Caps.Total)
            rows.Add(limits.Row(-problem.Caps.Total, System.Array.ConvertAll(loads, load => new Term(load, 1))));
        foreach (var side in problem.SideConstraints.Rows)
            rows.Add(side with { Slope = side.Slope.AddRange(new double[model.Variables - problem.Antennas]) });
        return rows;
    }

    /// <summary>
    /// At a corner (P̂, Â) with one limit high and one low, P A² ≤ P̂ A² + Â² (P − P̂); and A² lies below its chord.
    /// </summary>
    [MethodImpl(Hot)]
    private static LinearBound Uplink(LiftedModel model, Limits limits, int j, double power, double strength)
    {
        var problem = model.Problem;
        var perTarget = 1 / problem.UplinkTarget[j];
        var weakest = limits.Lower[model.Strength(j)];
        var strongest = limits.Upper[model.Strength(j)];
        var terms = new List<Term>(model.Variables)
        {
            new(model.Strength(j), 1),
            new(model.Strength(j), -perTarget * power * (weakest + strongest)),
            new(model.Power(j), -perTarget * Square(strength)),
        };
        for (var g = 0; g < model.Groups; g++)
            terms.Add(new(model.Noise(j, g), 1));
        for (var r = 0; r < problem.UplinkUsers; r++)
        {
            if (r != j)
                terms.Add(new(model.Interference(j, r), 1));
        }

        for (var m = 0; m < problem.Antennas; m++)
        {
            var errors = 0.0;
            for (var r = 0; r < problem.UplinkUsers; r++)
                errors += limits.Lower[model.Power(r)] * model.Errors.Uplink[r, m];
            terms.Add(new(m, errors * problem.Uplink[j, m].AbsSquared()));
        }

        var constant = perTarget * power * ((weakest * strongest) + Square(strength));
        return limits.Row(constant, CollectionsMarshal.AsSpan(terms));
    }

    /// <summary>McCormick's row, from (B − B̂)(L − L̂) ≥ 0 at a corner with both limits high or both low.</summary>
    private static LinearBound Product(LiftedModel model, Limits limits, int j, int g, ImmutableArray<double> corner)
    {
        var exposure = model.Exposure(j, g);
        var load = model.Load(g);
        return limits.Row(
            -corner[exposure] * corner[load],
            new(exposure, corner[load]), new(load, corner[exposure]), new(model.Noise(j, g), -1));
    }

    /// <summary>1/P lies below its chord.</summary>
    private static LinearBound InversePower(LiftedModel model, Limits limits, int j)
    {
        var least = limits.Lower[model.Power(j)];
        var most = limits.Upper[model.Power(j)];
        return limits.Row(-least - most, new(model.Power(j), 1), new(model.InversePower(j), least * most));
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

    [MethodImpl(Hot)]
    private static LinearBound Definition(Limits limits, WeightedSum sum, double sign)
    {
        Span<Term> terms = stackalloc Term[sum.Weights.Length + 1];
        for (var m = 0; m < sum.Weights.Length; m++)
            terms[m] = new(m, sign * sum.Weights[m]);
        terms[^1] = new(sum.Variable, -sign);
        return limits.Row(0, terms);
    }
}
