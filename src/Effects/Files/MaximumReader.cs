using FdDas.Goals;
using static FdDas.Files.AnswerFields;

namespace FdDas.Files;

/// <summary>Reads a whole maximum, or only what it claims of its goal.</summary>
internal static class MaximumReader
{
    private static readonly string[] Claims =
    [
        "goal", "options", "value", "upperBound", "gap", "marginDb", "usersServed", "sumRate", "efficiency", "servedDownlink", "servedUplink",
    ];

    private static readonly string[] Keys =
    [
        .. Claims, "format", "version", "status", "stopReason", "totalPowerW", "active", "selection", "beamformers", "uplinkPowerW",
        "uplinkPowerDbm", "downlinkSinrDb", "uplinkSinrDb", "downlinkRate", "uplinkRate", "power", "residuals", "capLoads", "notes", "work",
        "solveSeconds",
    ];

    public static FlatVariables.Layout Whole { get; } = LayoutOf(Keys);

    public static ClaimedMaximum ReadClaims(JsonField root, Scenario scenario)
    {
        var file = root.OpenObject(Claims);
        Option<double> Number(string key) => file[key].Optional(field => field.Number());
        return new(ReadOptions(file, scenario), file["value"].Number(), file["upperBound"].Number())
        {
            Gap = Number("gap"),
            MarginDb = Number("marginDb"),
            UsersServed = Number("usersServed"),
            SumRate = Number("sumRate"),
            Efficiency = Number("efficiency"),
            ServedDownlink = file["servedDownlink"].Optional(Indices),
            ServedUplink = file["servedUplink"].Optional(Indices),
        };
    }

    /// <summary>What the policy achieves is computed afresh, since a <see cref="Maximum"/>'s policy is always a checked one.</summary>
    public static Fin<Maximum> ReadWhole(JsonField root, Scenario scenario) => FormatTag.Maximum.Admit(root).Bind(_ =>
    {
        var file = root.Object(Keys);
        var maximum = new Maximum(ReadOptions(file, scenario))
        {
            Status = file["status"].Choice<SolveStatus>(),
            StopReason = file["stopReason"].Choice<StopReason>(),
            UpperBound = file["upperBound"].Number(),
            Notes = ReadNotes(file["notes"]),
            Work = ReadWork(file["work"]),
            SolveTime = Seconds(file["solveSeconds"]),
        };
        if (maximum.Status is SolveStatus.Infeasible or SolveStatus.Unknown)
            return root.Log.Unless(() => maximum);

        var policy = ReadPolicy(file, scenario);
        var value = file["value"].Number();
        return root.Log.Join(Evaluation.Of(scenario, policy)).Bind(_ => WithPolicy(scenario, maximum, policy, value));
    });

    /// <summary>Whether a stored value is the computed one: to 1e-6 relatively, or absolutely for a margin in dB, which may be near zero.</summary>
    public static bool Agrees(Goal goal, double claimed, double actual)
    {
        var scale = goal == Goal.Sinr ? 1 : Math.Abs(actual);
        return claimed == actual || (double.IsFinite(actual) && Math.Abs(claimed - actual) <= Evaluation.Tolerance * scale);
    }

    private static Fin<Maximum> WithPolicy(Scenario scenario, Maximum stored, Policy policy, double claimed)
    {
        var findings = new GoalFindings(policy, double.PositiveInfinity, stored.Work);
        return GoalConclusion.Draw(scenario, stored.Options, findings, None).ToOption()
            .Filter(fresh => fresh.Value.Exists(value => Agrees(stored.Options.Goal, claimed, value)))
            .Match(
                fresh => FinSucc(stored with { Policy = policy, Value = fresh.Value, Values = fresh.Values, Evaluation = fresh.Evaluation }),
                () => new InputError("$", "the policy breaks this scenario's constraints or has another value in it; is it the maximum of another scenario?"));
    }

    private static GoalOptions ReadOptions(JsonObject file, Scenario scenario)
    {
        var options = file["options"].Object(
            "method", "active", "totalPowerW", "keepsTargets", "downlinkWeights", "uplinkWeights", "gap", "timeLimitSeconds", "nodeLimit", "threads");
        return new(file["goal"].Choice<Goal>())
        {
            Method = options["method"].Choice<GoalMethod>(),
            Active = options["active"].Optional(Indices),
            TotalPower = Power(options["totalPowerW"]),
            KeepsTargets = options["keepsTargets"].Flag(),
            DownlinkWeights = Weights(options["downlinkWeights"], scenario.Downlink.Users.Count),
            UplinkWeights = Weights(options["uplinkWeights"], scenario.Uplink.Users.Count),
            Gap = options["gap"].Optional(gap => gap.Number()),
            TimeLimit = options["timeLimitSeconds"].Optional(Seconds),
            NodeLimit = options["nodeLimit"].Optional(limit => limit.Long()),
            Threads = options["threads"].Optional(threads => threads.Integer()),
        };
    }

    private static Arr<double> Weights(JsonField field, int users)
    {
        var weights = field.Optional(Numbers).IfNone(Arr<double>.Empty);
        if (!weights.IsEmpty && weights.Count != users)
            return field.Fail($"has {weights.Count} entries, but needs {users}: one for each user", Arr<double>.Empty);
        return weights.All(weight => double.IsFinite(weight) && weight >= 0)
            ? weights
            : field.Fail("every weight must be finite and not negative", Arr<double>.Empty);
    }
}
