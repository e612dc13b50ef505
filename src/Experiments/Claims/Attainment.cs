using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>
/// The power, or the goal's value, with which a row must be credited. Where our solver works on a scheme's behalf and leaves
/// a gap, that is a range, so that the gap never decides a verdict. No policy counts as the worst value there is.
/// </summary>
/// <param name="Sure">What the scheme is known to reach.</param>
/// <param name="AtBest">What it is known not to pass.</param>
internal sealed record Attainment(double Sure, double AtBest)
{
    private const int ValueColumn = 0;
    private const int BoundColumn = 1;

    public bool HasPolicy => double.IsFinite(Sure);

    public bool HasNoPolicy => !HasPolicy && Sure == AtBest;

    /// <summary>What a scheme delivers. An exact method of ours stands for the optimum of its problem.</summary>
    public static Fin<Attainment> Of(Study study, DropResult row) =>
        study.SchemeOf(row.Row).Call is { GoalMethod: GoalMethod.Bnb, Options.Method: not Method.Sca } ? OptimumOf(study, row)
        : row.IsClearBreach ? Nothing(study)
        : OfPolicy(study, row);

    /// <summary>The row's own policy; for a selection, the best that its antennas allow. A failed row has no attainment.</summary>
    public static Fin<Attainment> OfPolicy(Study study, DropResult row) =>
        Between(study, row, row.SelectionBound ?? Reached(study, row));

    /// <summary>The optimum of a solver's problem, between its policy and its bound.</summary>
    public static Fin<Attainment> OptimumOf(Study study, DropResult row) =>
        row.Status == DropStatus.Infeasible ? Nothing(study) : Between(study, row, row.Values[BoundColumn]);

    private static Attainment Nothing(Study study) => new(Worst(study), Worst(study));

    private static double Worst(Study study) => study.Aim.Merit(double.NegativeInfinity);

    private static double Reached(Study study, DropResult row) => row.IsServed ? row.Values[ValueColumn] : Worst(study);

    private static Fin<Attainment> Between(Study study, DropResult row, double bound)
    {
        if (row.Status == DropStatus.Failed)
            return row.Value(study.Metrics[ValueColumn]).Map(value => new Attainment(value, value));
        var sure = Reached(study, row);
        return study.Goal is null
            ? new Attainment(sure, double.IsNaN(bound) ? 0 : Math.Clamp(bound, 0, sure))
            : new Attainment(sure, double.IsNaN(bound) ? double.PositiveInfinity : Math.Max(bound, sure));
    }
}
