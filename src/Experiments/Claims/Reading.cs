namespace FdDas.Experiments;

/// <summary>What one trial measured: a range in which the value is known to lie.</summary>
public sealed record Reading
{
    private Reading(double low, double high) =>
        (Low, High) = (double.IsNaN(low) ? double.NegativeInfinity : low, double.IsNaN(high) ? double.PositiveInfinity : high);

    /// <summary>The least that the value can be.</summary>
    public double Low { get; }

    /// <summary>The most that the value can be.</summary>
    public double High { get; }

    /// <summary>Whether the claim's premise was not met, so that the trial counts neither way.</summary>
    public bool IsVacuous { get; private init; }

    /// <summary>Words for the reader, such as the figures behind the value.</summary>
    public string Note { get; init; } = "";

    internal bool IsBlank => double.IsNegativeInfinity(Low) && double.IsPositiveInfinity(High);

    /// <summary>Whether the measurement was not even tried.</summary>
    internal bool IsNotRun { get; private init; }

    /// <summary>A known value. NaN is trouble.</summary>
    public static Reading Of(double value) => new(value, value);

    /// <summary>A value known only to lie in a range, such as one that rests on an unproven optimum. A reversed range is trouble.</summary>
    public static Reading Between(double low, double high) =>
        low > high ? Trouble(FormattableString.Invariant($"the range from {low:G6} to {high:G6} is reversed")) : new(low, high);

    /// <summary>The claim says nothing of this instance, for example because it has no policy.</summary>
    public static Reading Vacuous(string reason) => Trouble(reason) with { IsVacuous = true };

    /// <summary>Nothing could be measured, so the value may be anything.</summary>
    public static Reading Trouble(string reason) => new(double.NegativeInfinity, double.PositiveInfinity) { Note = reason };

    /// <inheritdoc/>
    public override string ToString()
    {
        var (low, high) = (Table.Show(Low, 4), Table.Show(High, 4));
        var value = IsVacuous ? "vacuous"
            : IsNotRun ? "not run"
            : IsBlank ? "not measured"
            : low == high ? low
            : $"from {low} to {high}";
        return Note.Length > 0 ? $"{value} ({Note})" : value;
    }

    /// <summary>The instance is beyond what the measurement can take on.</summary>
    internal static Reading NotRun(string reason) => Trouble(reason) with { IsNotRun = true };

    /// <summary>This value less another. It is vacuous if either is.</summary>
    internal Reading Minus(Reading other) => IsVacuous ? this : other.IsVacuous ? other : new(Low - other.High, High - other.Low);
}
