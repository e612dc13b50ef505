using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>
/// Judges from recomputed rows whether a user's function has changed since they were saved. Our solvers may answer
/// differently on another processor or in another release, which must not be taken for that.
/// </summary>
internal sealed class ChangedFunctions(Study study, bool isSameRelease)
{
    /// <summary>Relative: far above rounding, and the accuracy to which a policy is checked.</summary>
    private const double Tolerance = 1e-6;

    private const int ValueColumn = 0;
    private const int BoundColumn = 1;

    /// <summary>Whether any function of the user's has a part in this scheme's rows.</summary>
    public bool CanAffect(Scheme scheme) =>
        scheme.Own is not null || study.HasOwnScenarios || study.Metrics.Exists(metric => metric.Own is not null);

    public Fin<Unit> Check(string folder, IReadOnlyList<Recomputed> rows)
    {
        Recomputed[] affected = [.. rows.Where(row => CanAffect(row.Scheme))];
        var witness = affected.FirstOrDefault(ShowsChange) ?? WhereEveryValueMoved(affected);
        return witness is null
            ? unit
            : new InputError(
                folder,
                "holds rows that this study no longer gives "
                    + $"(row {witness.Row}, {witness.Scheme.Name}: {Describe(witness)}). "
                    + "One of your functions has changed, or depends on more than its arguments; "
                    + "choose another folder, or read the old rows with Merge");
    }

    private static bool IsServed(DropStatus status) => status is DropStatus.Optimal or DropStatus.Feasible;

    private static bool Moved(Recomputed row, int column)
    {
        var saved = row.Saved.Values[column];
        var fresh = row.Fresh.Values[column];
        return !saved.Equals(fresh) && !(Math.Abs(fresh - saved) <= Tolerance * Math.Abs(saved));
    }

    /// <summary>Whether the solver's two answers cannot both be true of one scenario.</summary>
    private bool Contradict(Recomputed row) =>
        Contradict(row.Saved, row.Fresh) || Contradict(row.Fresh, row.Saved);

    private bool Contradict(Trial proof, Trial policy)
    {
        var bound = proof.Status == DropStatus.Infeasible ? double.NegativeInfinity : study.Aim.Merit(proof.Values[BoundColumn]);
        var reached = study.Aim.Merit(policy.Values[ValueColumn]);
        return IsServed(policy.Status) && bound < reached - (Tolerance * Math.Abs(reached));
    }

    private bool ShowsChange(Recomputed row)
    {
        var isUsersAnswer = row.Scheme.Own is not null && (isSameRelease || !row.Scheme.Varies);
        if (isUsersAnswer)
            return row.Saved.Status != row.Fresh.Status || MovedColumns(row).Any();
        if ((row.Saved.Status == DropStatus.Failed) != (row.Fresh.Status == DropStatus.Failed))
            return true;
        if ((study.HasOwnScenarios || row.Scheme.Varies) && Contradict(row))
            return true;

        // The solver gave the same answer, and a user's metric made something else of it.
        int[] moved = [.. MovedColumns(row)];
        return moved.Length > 0 && moved.All(column => study.Metrics[column].Own is not null);
    }

    /// <summary>
    /// Rounding sends a search another way now and then; a small change of the channels moves every row.
    /// </summary>
    private Recomputed? WhereEveryValueMoved(Recomputed[] rows)
    {
        Recomputed[] served = [.. rows.Where(row => IsServed(row.Saved.Status) && IsServed(row.Fresh.Status))];
        return isSameRelease && study.HasOwnScenarios && served.All(row => Moved(row, ValueColumn))
            ? served.FirstOrDefault()
            : null;
    }

    /// <summary>The gap follows from the value and the bound, and is mostly rounding where it is small.</summary>
    private IEnumerable<int> MovedColumns(Recomputed row) =>
        Enumerable.Range(0, study.Metrics.Count)
            .Where(column => study.Metrics[column] != Metric.Gap && Moved(row, column));

    private string Describe(Recomputed row)
    {
        if (row.Saved.Status != row.Fresh.Status)
            return $"it was {Word(row.Saved.Status)}, and is {Word(row.Fresh.Status)} now";
        var column = MovedColumns(row).FirstOrDefault();
        var name = study.Metrics[column].Name;
        return $"{name} was {Shown(row.Saved.Values[column])}, and is {Shown(row.Fresh.Values[column])} now";

        static string Word(DropStatus status) => status.ToString().ToLowerInvariant();
        static string Shown(double value) => double.IsNaN(value) ? "empty" : Table.Show(value, 8);
    }
}
