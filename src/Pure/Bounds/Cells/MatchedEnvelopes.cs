using System.Runtime.InteropServices;
using FdDas.Model.Physics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>The <see cref="Envelopes"/> of C2 under MRC.</summary>
internal static class MatchedEnvelopes
{
    /// <summary>C2 of user j has the rows 2j and 2j + 1.</summary>
    [MethodImpl(Hot)]
    public static List<LinearBound> Within(MatchedUplink uplink, Limits limits)
    {
        var model = uplink.Model;
        var rows = new List<LinearBound>();
        for (var j = 0; j < model.Problem.UplinkUsers; j++)
        {
            rows.Add(Sinr(uplink, limits, j, limits.Upper[model.Power(j)], limits.Lower[uplink.Strength(j)]));
            rows.Add(Sinr(uplink, limits, j, limits.Lower[model.Power(j)], limits.Upper[uplink.Strength(j)]));
        }

        for (var j = 0; j < model.Problem.UplinkUsers; j++)
        {
            rows.Add(InversePower(uplink, limits, j));
            for (var g = 0; g < model.Groups; g++)
            {
                rows.Add(Product(uplink, limits, j, g, limits.Lower));
                rows.Add(Product(uplink, limits, j, g, limits.Upper));
            }
        }

        foreach (var sum in uplink.Sums)
        {
            rows.Add(Definition(limits, sum, 1));
            rows.Add(Definition(limits, sum, -1));
        }

        return rows;
    }

    /// <summary>
    /// At a corner (P̂, Â) with one limit high and one low, P A² ≤ P̂ A² + Â² (P − P̂); and A² lies below its chord.
    /// </summary>
    [MethodImpl(Hot)]
    private static LinearBound Sinr(MatchedUplink uplink, Limits limits, int j, double power, double strength)
    {
        var problem = uplink.Model.Problem;
        var perTarget = 1 / problem.UplinkTarget[j];
        var weakest = limits.Lower[uplink.Strength(j)];
        var strongest = limits.Upper[uplink.Strength(j)];
        var terms = new List<Term>(uplink.Model.Variables)
        {
            new(uplink.Strength(j), 1),
            new(uplink.Strength(j), -perTarget * power * (weakest + strongest)),
            new(uplink.Model.Power(j), -perTarget * Square(strength)),
        };
        for (var g = 0; g < uplink.Model.Groups; g++)
            terms.Add(new(uplink.Noise(j, g), 1));
        for (var r = 0; r < problem.UplinkUsers; r++)
        {
            if (r != j)
                terms.Add(new(uplink.Interference(j, r), 1));
        }

        for (var m = 0; m < problem.Antennas; m++)
        {
            var errors = 0.0;
            for (var r = 0; r < problem.UplinkUsers; r++)
                errors += limits.Lower[uplink.Model.Power(r)] * uplink.Model.Errors.Uplink[r, m];
            terms.Add(new(m, errors * problem.Uplink[j, m].AbsSquared()));
        }

        var constant = perTarget * power * ((weakest * strongest) + Square(strength));
        return limits.Row(constant, CollectionsMarshal.AsSpan(terms));
    }

    /// <summary>McCormick's row, from (B − B̂)(L − L̂) ≥ 0 at a corner with both limits high or both low.</summary>
    private static LinearBound Product(MatchedUplink uplink, Limits limits, int j, int g, ImmutableArray<double> corner)
    {
        var exposure = uplink.Exposure(j, g);
        var load = uplink.Model.Load(g);
        return limits.Row(
            -corner[exposure] * corner[load],
            new(exposure, corner[load]), new(load, corner[exposure]), new(uplink.Noise(j, g), -1));
    }

    /// <summary>1/P lies below its chord.</summary>
    private static LinearBound InversePower(MatchedUplink uplink, Limits limits, int j)
    {
        var least = limits.Lower[uplink.Model.Power(j)];
        var most = limits.Upper[uplink.Model.Power(j)];
        return limits.Row(-least - most, new(uplink.Model.Power(j), 1), new(uplink.InversePower(j), least * most));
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
