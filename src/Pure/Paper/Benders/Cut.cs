using FdDas.Problem.Selections;

namespace FdDas.Paper.Benders;

/// <summary>What a cut says of every selection that has a policy.</summary>
internal enum CutKind
{
    /// <summary>Its total power, in watts, is at least the cut's value.</summary>
    Optimality,

    /// <summary>The cut's value is at most zero.</summary>
    Feasibility,
}

/// <summary>A constraint of the master problem, with the value Constant + Σ Slopes_l s_l.</summary>
internal sealed record Cut(CutKind Kind, double Constant, Arr<double> Slopes)
{
    /// <summary>The least value over the box.</summary>
    public double Least => Constant + Slopes.Sum(slope => Math.Min(0, slope));

    /// <summary>The greatest value over the box.</summary>
    public double Greatest => Constant + Slopes.Sum(slope => Math.Max(0, slope));

    public bool IsFinite => double.IsFinite(Least) && double.IsFinite(Greatest);

    /// <summary>P₀ and the circuits, which every policy spends.</summary>
    public static Cut CircuitPower(Scenario scenario) => Of(CutKind.Optimality, new Costs(scenario).CircuitCut);

    public static Cut Of(CutKind kind, LinearBound bound) => new(kind, bound.Constant, bound.Slope.ToArr());

    /// <summary>The s of a selection.</summary>
    public static Arr<double> Indicator(Arr<int> active, int antennas)
    {
        var s = new double[antennas];
        foreach (var l in active)
            s[l] = 1;
        return s.ToArr();
    }

    /// <summary>The selection nearest to s.</summary>
    public static Arr<int> Nearest(Arr<double> s) => Enumerable.Range(0, s.Count).Where(l => s[l] > 0.5).ToArr();

    public double At(Arr<int> active) => Constant + active.Sum(l => Slopes[l]);

    /// <summary>The value at an s that need not be binary.</summary>
    public double Over(IReadOnlyList<double> s) => Constant + Slopes.Select((slope, l) => slope * s[l]).Sum();

    /// <summary>
    /// The same cut on binary s wherever it is above <paramref name="floor"/>, with no slope steeper than it takes to get down there.
    /// Multipliers that diverge give slopes of 10⁹ and more, which a MILP solver cannot be trusted with.
    /// </summary>
    public Cut Flattened(double floor)
    {
        var (top, height) = (Greatest, Math.Max(0, Greatest - floor));
        var slopes = Slopes.Select(slope => Math.Clamp(slope, -height, height)).ToArr();
        return this with { Constant = top - slopes.Sum(slope => Math.Max(0, slope)), Slopes = slopes };
    }
}
