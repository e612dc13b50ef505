namespace FdDas.Experiments;

/// <summary>How far a number may move: by <paramref name="Absolute"/> + <paramref name="Relative"/> × |its stored value|.</summary>
internal sealed record Tolerance(double Relative, double Absolute)
{
    public static bool IsRelative(double tolerance) => tolerance is >= 0 and < 1;

    public static bool IsAbsolute(double tolerance) => tolerance >= 0 && double.IsFinite(tolerance);

    /// <summary>Text must be equal, and so must two whole numbers, since those are counts and seeds.</summary>
    public bool Allows(string now, string before)
    {
        if (CsvCell.Plain(now) == CsvCell.Plain(before))
            return true;
        if (CsvCell.Whole(now) is { } wholeNow && CsvCell.Whole(before) is { } wholeBefore)
            return wholeNow == wholeBefore;
        var stored = CsvCell.Number(before);
        return Math.Abs(CsvCell.Number(now) - stored) <= Absolute + (Relative * Math.Abs(stored));
    }
}
