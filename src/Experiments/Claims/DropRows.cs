namespace FdDas.Experiments;

/// <summary>Every scheme's row of one drop at one point: what a claim over a study measures.</summary>
public sealed class DropRows
{
    private readonly StudyResults results;
    private readonly int unit;

    internal DropRows(StudyResults results, int unit)
    {
        this.results = results;
        this.unit = unit;
    }

    /// <summary>A scheme's row. Fails if the scheme is not among the results.</summary>
    public Fin<DropResult> Row(Scheme scheme) =>
        results.PlaceOf(scheme).Map(place => results.Rows[(unit * results.SchemeCount) + place]);

    /// <summary>A metric of a scheme's policy. It is vacuous where the scheme's problem is infeasible.</summary>
    public Fin<Reading> Read(Scheme scheme, Metric metric) =>
        from column in results.Study.ColumnOf(metric)
        from row in Row(scheme)
        from reading in row.Status == DropStatus.Infeasible ? Vacuous(row) : row.Value(metric).Map(Reading.Of)
        select reading;

    /// <summary>
    /// The least power of a scheme's problem in dBm, known to lie between the scheme's bound and its policy. It is
    /// vacuous where that problem is infeasible.
    /// </summary>
    public Fin<Reading> OptimumInDbm(Scheme scheme) => Row(scheme).Bind(row => row.Status == DropStatus.Infeasible
        ? Vacuous(row)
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

    private static Fin<Reading> Above(DropResult row, Reading optimum) =>
        row.Status is DropStatus.Infeasible or DropStatus.Undecided
            ? Reading.Of(double.PositiveInfinity) with { Note = $"{row.Scheme} has no policy" }
            : row.Value(Metric.TotalPower).Map(power => Reading.Of(Dbm(power)).Minus(optimum));

    private static Fin<Reading> Vacuous(DropResult row) => Reading.Vacuous($"{row.Scheme} is infeasible");

    private static double Dbm(double watts) => new Watts(watts).ToDbm().Value;
}
