using FdDas.Numerics;

namespace FdDas.Goals.Targets;

/// <summary>What is known of whether some targets can be met.</summary>
internal enum Feasibility
{
    Undecided,
    Met,
    Refuted,
}

/// <summary>
/// Bisection on the common margin, in dB. Lowering targets never makes a policy infeasible, so each answer settles
/// one side. Where trials are undecided, it narrows the band of those from both sides.
/// </summary>
/// <param name="Top">The first upper bound.</param>
/// <param name="Bottom">No lower margin is tried.</param>
internal sealed record MarginBracket(double Top, double Bottom)
{
    /// <summary>The first step down from the top. Later ones double.</summary>
    private const double FirstStep = 8;

    /// <summary>Narrower than this, rounding decides.</summary>
    private const double Finest = 1e-5;

    /// <summary>Some policy has this margin.</summary>
    public double Reached { get; init; } = double.NegativeInfinity;

    /// <summary>No policy has more.</summary>
    public double Bound { get; init; } = Top;

    private double LeastUndecided { get; init; } = double.PositiveInfinity;

    private double MostUndecided { get; init; } = double.NegativeInfinity;

    private bool HasUndecided => LeastUndecided <= MostUndecided;

    /// <summary>The width at which a bracket is within a gap.</summary>
    public static double WidthFor(double gap) => Math.Max(Finest, Tolerances.Searching.GapShare * gap);

    /// <summary>For a method that may decide what the last could not.</summary>
    public MarginBracket WithoutUndecided() =>
        this with { LeastUndecided = double.PositiveInfinity, MostUndecided = double.NegativeInfinity };

    /// <summary>The margin to try next; none once no trial could narrow a side by more than the width.</summary>
    public Option<double> Next(double width)
    {
        var lowestFailure = Math.Min(Bound, LeastUndecided);
        if (double.IsNegativeInfinity(Reached) && lowestFailure > Bottom)
            return Math.Max(Bottom, lowestFailure - Math.Max(FirstStep, Top - lowestFailure));
        if (!(Bound - Reached > width))
            return None;
        var below = double.IsFinite(Reached) ? lowestFailure - Reached : 0;
        var above = HasUndecided ? Bound - MostUndecided : 0;
        return Math.Max(below, above) <= width / 4 ? None
            : below >= above ? Reached + (below / 2)
            : Bound - (above / 2);
    }

    /// <summary>As <see cref="Next"/>, but just above the best margin while that may end the search at once.</summary>
    public Option<double> NextAbove(double width) =>
        double.IsFinite(Reached) && !HasUndecided && Bound - Reached > width ? Reached + (0.999 * width) : Next(width);

    public MarginBracket After(double margin, Feasibility answer)
    {
        var moved = answer switch
        {
            Feasibility.Met => this with { Reached = Math.Max(Reached, margin) },
            Feasibility.Refuted => this with { Bound = margin <= Bottom ? double.NegativeInfinity : Math.Min(Bound, margin) },
            _ => this with { LeastUndecided = Math.Min(LeastUndecided, margin), MostUndecided = Math.Max(MostUndecided, margin) },
        };
        return moved.MostUndecided <= moved.Reached || moved.LeastUndecided >= moved.Bound ? moved.WithoutUndecided()
            : moved.LeastUndecided <= moved.Reached ? moved with { LeastUndecided = moved.MostUndecided }
            : moved.MostUndecided >= moved.Bound ? moved with { MostUndecided = moved.LeastUndecided }
            : moved;
    }
}
