namespace FdDas;

/// <summary>
/// What a method reports, before anything is checked. It has no status: only <c>Conclusion.Draw</c> makes it a
/// <see cref="Solution"/>, whose members of the same names say what these mean.
/// </summary>
internal sealed record Findings
{
    public Option<Policy> Policy { get; init; }

    public Watts LowerBound { get; init; }

    public Option<Multipliers> Multipliers { get; init; }

    public Option<Watts> PowerBeforeSearch { get; init; }

    public Arr<double> EigenvalueRatios { get; init; } = Arr<double>.Empty;

    public Option<Arr<double>> FractionalPoint { get; init; }

    public Arr<TraceStep> Trace { get; init; } = Arr<TraceStep>.Empty;

    public StopReason StopReason { get; init; }

    public Arr<string> Notes { get; init; } = Arr<string>.Empty;

    public Work Work { get; init; }

    /// <summary>Whether there is a policy, or a proof that there is none.</summary>
    public bool IsDecided => Policy.IsSome || double.IsPositiveInfinity(LowerBound.Value);
}
