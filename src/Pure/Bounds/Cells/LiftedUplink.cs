using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>C2 in a cell's linear program, for one kind of receiver. Its variables follow those of the model.</summary>
internal abstract class LiftedUplink
{
    /// <summary>Where on the way from the point to the middle of its limits they are split.</summary>
    private const double TowardsMiddle = 0.2;

    /// <summary>How many variables it adds.</summary>
    public abstract int Variables { get; }

    /// <summary>Narrows its variables and each P_j, once s, the loads and the most power are limited.</summary>
    public abstract void Narrow(in ImpliedLimits limits);

    /// <summary>Its rows for what is not convex.</summary>
    public abstract List<LinearBound> Envelopes(Limits limits);

    /// <summary>What each user's C2 costs, from the multipliers of its envelopes, which come first, and of the tangents.</summary>
    public abstract ImmutableArray<double> Prices(ReadOnlySpan<double> ofEnvelopes, List<LiftedCut> cuts, ReadOnlySpan<double> ofCuts);

    /// <summary>Its tangents at a point, each with about the watts by which the point breaks it.</summary>
    public abstract List<BrokenCut> Tangents(
        Limits limits, ImmutableArray<double> point, ImmutableArray<double> prices, Separation.Workspace workspace);

    public abstract void AddShortfalls(in Shortfalls shortfalls, Separation.Workspace workspace);

    /// <summary>Where to split the limits of any variable but s.</summary>
    public virtual double SplitAt(int variable, Limits limits, ImmutableArray<double> point)
    {
        var within = Math.Clamp(point[variable], limits.Lower[variable], limits.Upper[variable]);
        return double.Lerp(within, limits.Lower[variable] + (limits.Width(variable) / 2), TowardsMiddle);
    }

    /// <summary>What a unit of |a_jᴴw|² costs in a region, at these <see cref="Prices"/>.</summary>
    public abstract ImmutableArray<double> LeakPrices(ImmutableArray<double> prices, Region region);
}

/// <summary>A tangent, and about how far adding it would raise the bound.</summary>
internal readonly record struct BrokenCut(LiftedCut Cut, double Watts);
