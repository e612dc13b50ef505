namespace FdDas.Files;

/// <summary>What anyone's algorithm says of a scenario. Its shapes fit; nothing else has been checked.</summary>
internal abstract record GivenAnswer
{
    /// <summary>Antennas alone, for which the solver is to find the beams and powers.</summary>
    public sealed record Selection(Arr<int> Active) : GivenAnswer;

    public sealed record Whole(Policy Policy) : GivenAnswer;

    /// <summary>The algorithm ran, and has no policy.</summary>
    public sealed record NoPolicy(bool SaysInfeasible) : GivenAnswer;
}

/// <summary>An algorithm's answer on disk: a policy, only a selection, or a status that says there is none.</summary>
internal static class AnswerFile
{
    private static readonly string[] BeyondSelection = ["beamformers", "uplinkPowerW", "uplinkPowerDbm"];
    private static readonly string[] Keys = ["status", "active", "selection", .. BeyondSelection];
    private static readonly FlatVariables.Layout Layout = AnswerFields.LayoutOf(Keys);

    /// <summary>Other keys are passed over, so a result, a maximum or a saved workspace serves.</summary>
    public static Eff<GivenAnswer> Read(string path, Scenario scenario)
    {
        Fin<GivenAnswer> ReadKeys(JsonField root) => Read(root, scenario);
        return StoredFile.Read(path, ReadKeys, entries => FlatVariables.Gather(entries, Layout), ReadKeys);
    }

    public static Eff<Unit> Write(string path, GivenAnswer answer) => StoredFile.Write(path, StoredFormat.Json, answer switch
    {
        GivenAnswer.Selection chosen => Stored.Object(("active", Stored.Of(chosen.Active))),
        GivenAnswer.Whole { Policy: var policy } => Stored.Object(
            ("active", Stored.Of(policy.Active)), ("beamformers", AnswerKeys.Beams(policy)), ("uplinkPowerW", AnswerKeys.UplinkPowers(policy))),
        _ => Stored.Object(("status", answer is GivenAnswer.NoPolicy { SaysInfeasible: true } ? "infeasible" : "unknown")),
    });

    private static Fin<GivenAnswer> Read(JsonField root, Scenario scenario)
    {
        var file = root.OpenObject(Keys);
        var isText = file["status"].Value.ValueKind == System.Text.Json.JsonValueKind.String;
        var status = isText ? file["status"].Text().Trim().ToLowerInvariant() : "";
        var isSelection = BeyondSelection.All(key => file[key].IsAbsent);
        var hasNoAntennas = file["active"].IsAbsent && file["selection"].IsAbsent;

        // After a failed solve, a workspace still holds variables. "unknown" may also mean that optimality is.
        if (status == "infeasible" || (status == "unknown" && isSelection && hasNoAntennas))
            return new GivenAnswer.NoPolicy(SaysInfeasible: status == "infeasible");

        var policy = isSelection
            ? AnswerFields.Silent(scenario, AnswerFields.ReadActive(file, scenario.Antennas.Count))
            : AnswerFields.ReadPolicy(file, scenario);
        return
            from fits in root.Log.Join(Evaluation.Of(scenario, policy))
            from distinct in AnswerFields.WithoutRepeats(policy)
            from answer in CountsFromOne(policy)
                ? FinFail<GivenAnswer>(new InputError("$.active", "counts from 1, as the beams show, but files count from 0"))
                : FinSucc<GivenAnswer>(isSelection ? new GivenAnswer.Selection(policy.Active) : new GivenAnswer.Whole(policy))
            select answer;
    }

    /// <summary>That slip must not pass for an algorithm that radiates from idle antennas.</summary>
    private static bool CountsFromOne(Policy policy)
    {
        var radiating = policy.Beamformers.AsEnumerable()
            .SelectMany(beam => Enumerable.Range(0, beam.Count).Where(l => beam[l] != Complex.Zero))
            .ToHashSet();
        int[] active = [.. policy.Active];
        return !active.Contains(0) && !radiating.IsSubsetOf(active) && radiating.IsSubsetOf(active.Select(l => l - 1));
    }
}
