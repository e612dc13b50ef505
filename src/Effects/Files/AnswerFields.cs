namespace FdDas.Files;

/// <summary>Reads what a result and a maximum hold alike.</summary>
internal static class AnswerFields
{
    /// <summary>The variables of a .mat or .npz file that belong to one of these keys.</summary>
    public static FlatVariables.Layout LayoutOf(string[] keys)
    {
        var all = new FlatVariables.Layout(
            _ => true,
            ["beamformers", "options_startPolicyBeamformers"],
            ["power", "residuals", "multipliers", "work", "options"],
            ["trace", "capLoads"]);
        string KeyOf(string name) => all.Owner(name) ?? name.Replace("_", "", StringComparison.Ordinal);
        return all with { Wants = name => keys.Contains(KeyOf(name), StringComparer.OrdinalIgnoreCase) };
    }

    public static Policy ReadPolicy(JsonObject file, Scenario scenario)
    {
        var (n, users) = (scenario.Antennas.Count, scenario.Downlink.Users.Count);
        if (users > 0 && file["beamformers"].IsAbsent)
            file["beamformers"].Fail($"is missing; it must be a complex {users}×{n} matrix, with a row for each downlink user", unit);
        var beams = users == 0 && file["beamformers"].IsAbsent ? [] : file["beamformers"].ComplexMatrix(users, n);
        if (n != users && beams.Count == n && beams.All(row => row.Count == users))
            file["beamformers"].Fail($"is {n}×{users}, but needs a row for each downlink user; transpose it without conjugating (W.' in MATLAB)", unit);
        var powers = file.Power(
            "uplinkPower", (field, toWatts) => field.IsAbsent && scenario.Uplink.Users.IsEmpty ? [] : field.Items(toWatts, Scenario.MaxUsers));
        return new(ReadActive(file, n), beams, powers);
    }

    public static Arr<int> ReadActive(JsonObject file, int antennas)
    {
        if (file["selection"].IsAbsent)
        {
            return file["active"].IsAbsent
                ? file["active"].Fail(
                    "is missing; give the active antennas' indices from 0, or 'selection' with a 0 or 1 for each antenna", Arr<int>.Empty)
                : file["active"].Items(index => index.Integer(), Scenario.MaxAntennas);
        }

        var isOn = file["selection"].Items(flag => flag.Flag(), Scenario.MaxAntennas);
        if (isOn.Count != antennas)
            file["selection"].Fail($"has {isOn.Count} entries, but needs {antennas}: one for each antenna", unit);
        if (!file["active"].IsAbsent)
            file["selection"].Fail("and active are both given; keep one", unit);
        return Enumerable.Range(0, Math.Min(antennas, isOn.Count)).Where(l => isOn[l]).ToArr();
    }

    /// <summary>A selection with no beams and silent users.</summary>
    public static Policy Silent(Scenario scenario, Arr<int> active) => new(
        active, scenario.Downlink.Users.Map(_ => new Complex[scenario.Antennas.Count].ToArr()), scenario.Uplink.Users.Map(_ => default(Watts)));

    public static Fin<Policy> WithoutRepeats(Policy policy) => policy.Active.ToArray().Distinct().Count() == policy.Active.Count
        ? policy
        : new InputError("$.active", "repeats an antenna. It lists indices; a 0 or 1 for each antenna goes in 'selection'");

    public static Work ReadWork(JsonField field)
    {
        var work = field.Object("selections", "relaxations", "nodes", "iterations");
        return new(work["selections"].Long(), work["relaxations"].Long(), work["nodes"].Long(), work["iterations"].Long());
    }

    public static Arr<string> ReadNotes(JsonField field) =>
        field.Optional(notes => notes.Items(note => note.Text())).IfNone(Arr<string>.Empty);

    public static Arr<int> Indices(JsonField field) => field.Items(index => index.Integer());

    public static Option<Watts> Power(JsonField field) => field.Optional(watts => new Watts(watts.Number()));

    public static Arr<double> Numbers(JsonField field) => field.Vector().ToArr();

    public static TimeSpan Seconds(JsonField field) =>
        field.Number() is var seconds && double.IsFinite(seconds)
            ? new((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : field.Expected("a finite number", TimeSpan.Zero);
}
