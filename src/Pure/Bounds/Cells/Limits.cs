using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>A lower and an upper limit on each variable. No variable is negative.</summary>
internal sealed record Limits(ImmutableArray<double> Lower, ImmutableArray<double> Upper)
{
    /// <summary>Whether some variable has no value left.</summary>
    public bool IsEmpty
    {
        [MethodImpl(Hot)]
        get
        {
            for (var v = 0; v < Lower.Length; v++)
            {
                if (Lower[v] > Upper[v])
                    return true;
            }

            return false;
        }
    }

    [MethodImpl(Inline)]
    public double Width(int variable) => Upper[variable] - Lower[variable];

    public Limits Below(int variable, double most) => this with { Upper = Upper.SetItem(variable, most) };

    public Limits Above(int variable, double least) => this with { Lower = Lower.SetItem(variable, least) };

    /// <summary>The least value of a function's terms in the variables from this one on, with its constant.</summary>
    [MethodImpl(Hot)]
    public double Least(LinearBound function, int first = 0)
    {
        var least = function.Constant;
        for (var v = first; v < Lower.Length; v++)
            least += function.Slope[v] * (function.Slope[v] < 0 ? Upper[v] : Lower[v]);
        return least;
    }

    /// <summary>Without the values at which a function is more than the slack above its least.</summary>
    [MethodImpl(Hot)]
    public Limits Within(LinearBound function, double slack)
    {
        var lower = Lower.AsSpan().ToArray();
        var upper = Upper.AsSpan().ToArray();
        for (var v = 0; v < lower.Length; v++)
        {
            var reach = slack / Math.Abs(function.Slope[v]);
            if (reach < Width(v) && function.Slope[v] > 0)
                upper[v] = Lower[v] + reach;
            else if (reach < Width(v))
                lower[v] = Upper[v] - reach;
        }

        return new(Frozen(lower), Frozen(upper));
    }

    /// <summary>Constant + Σ terms, lowered by more than rounding can have lifted it within these limits.</summary>
    [MethodImpl(Hot)]
    public LinearBound Row(double constant, params ReadOnlySpan<Term> terms)
    {
        var slope = new double[Lower.Length];
        var size = Math.Abs(constant);
        foreach (var (variable, coefficient) in terms)
        {
            slope[variable] += coefficient;
            size += Math.Abs(coefficient) * Upper[variable];
        }

        return new(constant - (Tolerances.Margin.Cut * size), Frozen(slope));
    }
}

/// <summary>One variable's part in a row.</summary>
internal readonly record struct Term(int Variable, double Coefficient);
