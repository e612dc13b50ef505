namespace FdDas.Experiments;

/// <summary>
/// Compares a table with a stored one within a tolerance, so that a last digit cannot fail a snapshot.
/// </summary>
public static class Snapshot
{
    /// <summary>
    /// Succeeds if two CSV texts agree, and otherwise names the cells that moved. Two numbers agree if they differ by
    /// at most absoluteTolerance + relativeTolerance × |stored|. Text must be equal, and so must two whole numbers,
    /// since those are counts and seeds. Either text may have been saved again by pandas, Excel or MATLAB.
    /// </summary>
    public static Fin<Unit> Compare(
        string received, string stored, double relativeTolerance, double absoluteTolerance = 0) =>
        CsvTable.Parse("the stored table", stored).Bind(before => Against(received, before, new(relativeTolerance, absoluteTolerance)));

    internal static Fin<Unit> Against(string received, CsvTable stored, Tolerance tolerance)
    {
        if (!Tolerance.IsRelative(tolerance.Relative) || !Tolerance.IsAbsolute(tolerance.Absolute))
            return new InputError("tolerance", "must be finite and at least 0, and a relative one below 1");
        return CsvTable.Parse("the received table", received)
            .Map(now => TableChange.Between(stored, now, tolerance))
            .Bind(change => change.IsNone ? FinSucc(unit) : new InputError("snapshot", change.ToString()));
    }
}
