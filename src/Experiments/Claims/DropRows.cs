using FdDas.Claims;

namespace FdDas.Experiments;

/// <summary>Every scheme's row of one drop at one point: what a claim over a study measures.</summary>
public sealed class DropRows
{
    private readonly Study study;
    private readonly Func<Scheme, Fin<DropResult>> rows;

    internal DropRows(Study study, Func<Scheme, Fin<DropResult>> rows)
    {
        this.study = study;
        this.rows = rows;
    }

    /// <summary>A scheme's row. Fails if the scheme is not among the results.</summary>
    public Fin<DropResult> Row(Scheme scheme) => rows(scheme);

    /// <summary>A metric of a scheme's policy. It is vacuous where the scheme's problem is infeasible.</summary>
    public Fin<Reading> Read(Scheme scheme, Metric metric) =>
        from column in study.ColumnOf(metric)
        from row in Row(scheme)
        from reading in row.Status == DropStatus.Infeasible ? Vacuous(row) : row.Value(metric).Map(Reading.Of)
        select reading;

    /// <summary>
    /// The least power of a scheme's problem in dBm, known to lie between the scheme's bound and its policy. It is
    /// vacuous where that problem is infeasible.
    /// </summary>
    public Fin<Reading> OptimumInDbm(Scheme scheme) => Row(scheme).Bind(row =>
        study.Goal is not null ? new InputError("claim", "reads the least power, but the study has a goal; use Optimum or Shortfall")
        : row.Status == DropStatus.Infeasible ? Vacuous(row)
        : from power in row.Value(Metric.TotalPower)
          let bound = row.Value(Metric.LowerBound).IfFail(0.0)
          select Reading.Between(Dbm(Math.Clamp(bound, 0, power)), Dbm(power)));

    /// <summary>
    /// How far a scheme's policy lies above the optimum of a reference's problem; a saving is negative. It is vacuous
    /// where the reference is infeasible, and infinite where only the scheme is without a policy.
    /// </summary>
    public Fin<Reading> DecibelsAboveOptimum(Scheme scheme, Scheme reference) =>
        from row in Row(scheme)
        from optimum in OptimumInDbm(reference)
        from excess in optimum.IsVacuous ? optimum : Above(row, optimum)
        select excess;

    /// <summary>
    /// Under a goal, the greatest value of a scheme's problem, known to lie between its policy's value and its bound. Without
    /// a bound the range is open above. It is vacuous where that problem is infeasible.
    /// </summary>
    public Fin<Reading> Optimum(Scheme scheme) => Row(scheme).Bind(row =>
        study.Goal is null ? new InputError("claim", "reads a goal's value, but the study has none; use OptimumInDbm or DecibelsAboveOptimum")
        : row.Status == DropStatus.Infeasible ? Vacuous(row)
        : row.Value(Metric.Value).Map(value => Reading.Between(value, row.Value(Metric.UpperBound).IfFail(double.PositiveInfinity))));

    /// <summary>
    /// Under a goal, how far a scheme's policy falls short of the optimum of a reference's problem, in the unit of
    /// <see cref="GoalOptions.Gap"/>. It is vacuous where the reference is infeasible, and infinite where only the scheme is
    /// without a policy.
    /// </summary>
    public Fin<Reading> Shortfall(Scheme scheme, Scheme reference) =>
        from row in Row(scheme)
        from optimum in Optimum(reference)
        from shortfall in optimum.IsVacuous ? optimum : Below(row, optimum)
        select shortfall;

    /// <summary>
    /// Under a goal, the optimum of a scheme's problem less that of a rival's, in the goal's unit. It is vacuous where both
    /// are infeasible, and infinite in the other's favour where one is.
    /// </summary>
    public Fin<Reading> Lead(Scheme scheme, Scheme rival) =>
        from own in Optimum(scheme)
        from other in Optimum(rival)
        select own.IsVacuous == other.IsVacuous ? own.Minus(other)
            : own.IsVacuous ? Reading.Of(double.NegativeInfinity) with { Note = own.Note }
            : Reading.Of(double.PositiveInfinity) with { Note = other.Note };

    private Fin<Reading> Below(DropResult row, Reading optimum) => Attainment.OfPolicy(study, row).Map(own => own.HasNoPolicy
        ? WithoutPolicy(row)
        : Reading.Between(
            study.Aim.GapBetween(own.AtBest, optimum.Low),
            own.HasPolicy ? study.Aim.GapBetween(own.Sure, optimum.High) : double.PositiveInfinity));

    private Fin<Reading> Above(DropResult row, Reading optimum) => Attainment.OfPolicy(study, row).Map(own =>
        own.HasNoPolicy ? WithoutPolicy(row) : Reading.Between(Dbm(own.AtBest), Dbm(own.Sure)).Minus(optimum));

    private static Reading WithoutPolicy(DropResult row) =>
        Reading.Of(double.PositiveInfinity) with { Note = $"{row.Scheme} has no policy" };

    private static Fin<Reading> Vacuous(DropResult row) => Reading.Vacuous($"{row.Scheme} is infeasible");

    private static double Dbm(double watts) => new Watts(watts).ToDbm().Value;
}
