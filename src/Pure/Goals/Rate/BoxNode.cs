using FdDas.Numerics;

namespace FdDas.Goals.Rate;

/// <summary>A box that is still open, with a proven bound on its value and a warm start.</summary>
/// <param name="Box">Its SINRs.</param>
/// <param name="Bound">No policy in it has a greater value.</param>
/// <param name="Multipliers">Of the limits on power.</param>
/// <param name="Costs">A guess at what each unit of SINR costs.</param>
/// <param name="Sent">No policy in it sends less in the uplink.</param>
internal sealed record BoxNode(SinrBox Box, double Bound, CapMultipliers Multipliers, double[] Costs, double[] Sent)
{
    /// <summary>The share of a fitted step that the multipliers take. It falls where steps overshoot.</summary>
    public double Stride { get; init; } = 1;

    public static BoxNode Root(RateProblem rates) => new(
        SinrBox.Whole(rates),
        double.PositiveInfinity,
        CapMultipliers.First(rates),
        new double[rates.Problem.Users],
        new double[rates.Problem.UplinkUsers]);

    public BoxNode AfterStep(bool hasGained) => this with { Stride = Math.Clamp(Stride * (hasGained ? 1.2 : 0.5), 0.01, 1) };
}

/// <summary>One round's bound on a box.</summary>
/// <param name="Multipliers">Of the limits on power.</param>
/// <param name="Y">Dual feasible at the box's lower corner.</param>
/// <param name="Narrowed">What the bound leaves of the box.</param>
/// <param name="IsClosedByCorner">Whether the upper corner of that is itself within the cutoff.</param>
internal sealed record BoxEvidence(CapMultipliers Multipliers, double[] Y, SinrBox Narrowed, bool IsClosedByCorner);

/// <summary>The best that a search of boxes has seen.</summary>
/// <param name="Best">The best policy.</param>
/// <param name="Promise">The best value by its links, which may flatter it. No bound on those links can go lower.</param>
internal sealed record BoxIncumbent(RatedPolicy Best, double Promise)
{
    private double? FixedCutoff { get; init; }

    /// <summary>For a search that only has to prove this bound, and tries no policy.</summary>
    public static BoxIncumbent Proving(double bound) => new(RatedPolicy.None, double.PositiveInfinity) { FixedCutoff = bound };

    /// <summary>A box whose bound is no higher can be closed.</summary>
    public double Cutoff(double gap) => FixedCutoff ?? Math.Max(0, Math.Max(
        Best.Value / (1 - (Tolerances.Rates.GapShare * gap)),
        Promise / (1 - Math.Max(Tolerances.Rates.PromiseShare * gap, Tolerances.Rates.NarrowestGap))));
}
