namespace FdDas.Experiments;

/// <summary>How a scheme fared on a drop.</summary>
public enum DropStatus
{
    /// <summary>A checked policy, proven optimal for the scheme's problem.</summary>
    Optimal = 0,

    /// <summary>A checked policy without that proof.</summary>
    Feasible = 1,

    /// <summary>The scheme's problem is proven to have no policy. Where the scheme fixes the selection, another selection may have one.</summary>
    Infeasible = 2,

    /// <summary>No policy, and no proof that there is none.</summary>
    Undecided = 3,

    /// <summary>The scheme or a metric raised an error, or the policy broke a constraint.</summary>
    Failed = 4,
}

/// <summary>One scheme on one drop at one point of a study.</summary>
/// <param name="Row">Its number in the study, from 1, as <see cref="Study.Replay"/> takes it.</param>
/// <param name="Point">The value of each swept parameter, in the order of the sweeps.</param>
/// <param name="Drop">The drop, from 0. Every scheme and point has the same drops.</param>
/// <param name="Scheme">The scheme's name.</param>
/// <param name="Status">How it fared.</param>
/// <param name="Values">Each of <see cref="Study.Metrics"/>; NaN where there is no value.</param>
/// <param name="Note">Why it failed, or empty.</param>
public sealed record DropResult(int Row, Arr<double> Point, int Drop, string Scheme, DropStatus Status, Arr<double> Values, string Note)
{
    /// <summary>Whether the scheme found a policy that passed the check.</summary>
    public bool IsServed => Status is DropStatus.Optimal or DropStatus.Feasible;

    /// <summary>The seed from which the drop was drawn; none in a study of files.</summary>
    public Option<long> Seed => Study is { Files.IsNone: true } drawn ? drawn.SeedOf(Drop) : None;

    /// <summary>What names the point and the values. It takes no part in equality.</summary>
    internal Study? Study { get; init; }

    /// <summary>As <see cref="Studies.Trial.EachUser"/>. It takes no part in equality.</summary>
    internal double[][]? EachUser { get; init; }

    /// <summary>As <see cref="Studies.Trial.SelectionBound"/>. It takes no part in equality.</summary>
    internal double? SelectionBound { get; init; }

    /// <summary>As <see cref="Studies.Trial.IsClearBreach"/>. It takes no part in equality.</summary>
    internal bool IsClearBreach { get; init; }

    /// <summary>An axis's value in this row. Fails if the study does not sweep it.</summary>
    public Fin<T> At<T>(Axis<T> axis) => Study.Behind(Study).Bind(study => study.ValueAt(Point, axis));

    /// <summary>A metric's value. Fails, with the reason, if it was not recorded or this row has none.</summary>
    public Fin<double> Value(Metric metric) =>
        from study in Study.Behind(Study)
        from column in study.ColumnOf(metric)
        from value in double.IsNaN(Values[column]) ? Lacks(metric) : FinSucc(Values[column])
        select value;

    /// <inheritdoc/>
    public bool Equals(DropResult? other) => other is not null && Content.Equals(other.Content);

    /// <inheritdoc/>
    public override int GetHashCode() => Content.GetHashCode();

    private (int, Arr<double>, int, string, DropStatus, Arr<double>, string) Content =>
        (Row, Point, Drop, Scheme, Status, Values, Note);

    private Fin<double> Lacks(Metric metric)
    {
        var note = Note.Length > 0 ? $": {Note}" : "";
        return new InputError(
            $"row {Row}", $"{Scheme} has no {metric.Name} ({Status.ToString().ToLowerInvariant()}{note})");
    }
}
