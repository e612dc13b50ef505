using static FdDas.Files.AnswerFields;

namespace FdDas.Files;

/// <summary>Reads a whole result, or only the policy and claims in anyone's file.</summary>
internal static class ResultReader
{
    private static readonly string[] Claims =
    [
        "format", "status", "totalPowerW", "lowerBoundW", "active", "selection", "beamformers", "uplinkPowerW", "uplinkPowerDbm",
        "downlinkSinrDb", "uplinkSinrDb", "multipliers", "options",
    ];

    private static readonly string[] Keys =
    [
        .. Claims, "version", "stopReason", "gap", "powerBeforeSearchW", "allOnPowerW", "downlinkRate", "uplinkRate", "power", "residuals",
        "eigenvalueRatios", "fractionalPoint", "notes", "work", "solveSeconds", "trace", "capLoads",
    ];

    private static readonly FlatVariables.Layout ClaimsAndOptions = LayoutOf(Claims);

    public static FlatVariables.Layout Whole { get; } = LayoutOf(Keys);

    /// <summary>We write options as options_gap and so on; a variable or struct called options is the user's own.</summary>
    public static FlatVariables.Layout ClaimsOnly { get; } =
        ClaimsAndOptions with { Wants = name => ClaimsAndOptions.Wants(name) && name.Split('.')[0] != "options" };

    public static Fin<ClaimedResult> ReadClaims(JsonField root, Scenario scenario)
    {
        var file = root.OpenObject(Claims);
        var tag = FormatTag.OfAnswer(root);
        return (file["format"].IsAbsent ? 1 : tag.Admit(root)).Bind(_ =>
        {
            // Without our format tag, "status" and "options" may be another program's own, such as CVX's "Solved".
            var isOurs = !file["format"].IsAbsent;
            var isMaximum = tag == FormatTag.Maximum;
            var status = isOurs ? file["status"].Optional(field => field.Choice<SolveStatus>()) : None;
            if (file["beamformers"].IsAbsent && status.Exists(said => said is SolveStatus.Infeasible or SolveStatus.Unknown))
                return new InputError("$.status", $"is \"{file["status"].Text()}\", so the file holds no policy");

            var claims = new ClaimedResult(
                ReadPolicy(file, scenario), Power(file["totalPowerW"]), Power(file["lowerBoundW"]), file["multipliers"].Optional(ReadMultipliers))
            {
                Status = status,
                DownlinkSinrDb = file["downlinkSinrDb"].Optional(JsonArrays.Vector),
                UplinkSinrDb = file["uplinkSinrDb"].Optional(JsonArrays.Vector),
                Gap = (isOurs && !isMaximum ? file["options"].Optional(options => ReadOptions(options, scenario)) : None)
                    .IfNone(SolveOptions.Default).Gap,
                Maximum = isMaximum ? MaximumReader.ReadClaims(root, scenario) : None,
            };
            return root.Log.Join(Evaluation.Of(scenario, claims.Policy)).Map(_ => claims);
        });
    }

    public static Fin<Policy> ReadStart(JsonField root, Scenario scenario)
    {
        var file = root.OpenObject(Claims);
        string[] beyondSelection = ["format", "beamformers", "uplinkPowerW", "uplinkPowerDbm"];
        if (!beyondSelection.All(key => file[key].IsAbsent))
            return ReadClaims(root, scenario).Bind(claims => WithoutRepeats(claims.Policy));
        var policy = Silent(scenario, ReadActive(file, scenario.Antennas.Count));
        return root.Log.Join(Evaluation.Of(scenario, policy)).Bind(_ => WithoutRepeats(policy));
    }

    /// <summary>SINRs, power and residuals are computed afresh, since a <see cref="Solution"/>'s policy is always a checked one.</summary>
    public static Fin<Solution> ReadWhole(JsonField root, Scenario scenario) => FormatTag.Result.Admit(root).Bind(_ =>
    {
        var file = root.Object(Keys);
        var solution = new Solution
        {
            Status = file["status"].Choice<SolveStatus>(),
            StopReason = file["stopReason"].Choice<StopReason>(),
            LowerBound = file.Power("lowerBound"),
            Multipliers = file["multipliers"].Optional(ReadMultipliers),
            PowerBeforeSearch = Power(file["powerBeforeSearchW"]),
            AllOnPower = Power(file["allOnPowerW"]),
            EigenvalueRatios = file["eigenvalueRatios"].Optional(Numbers).IfNone(Arr<double>.Empty),
            FractionalPoint = file["fractionalPoint"].Optional(Numbers),
            Trace = file["trace"].Optional(trace => trace.Items(ReadStep)).IfNone(Arr<TraceStep>.Empty),
            Notes = ReadNotes(file["notes"]),
            Work = ReadWork(file["work"]),
            Options = ReadOptions(file["options"], scenario),
            SolveTime = Seconds(file["solveSeconds"]),
        };
        if (solution.Status is SolveStatus.Infeasible or SolveStatus.Unknown)
            return root.Log.Unless(() => solution);

        var (policy, power) = (ReadPolicy(file, scenario), file["totalPowerW"].Number());
        return root.Log.Join(Evaluation.Of(scenario, policy)).Bind(evaluation =>
            evaluation.IsFeasible && Math.Abs(evaluation.Power.Total.Value - power) <= Evaluation.Tolerance * power
                ? FinSucc(solution with { Policy = policy, Evaluation = evaluation })
                : new InputError("$", "the policy breaks this scenario's constraints or has another power in it; is it the result of another scenario?"));
    });

    private static Multipliers ReadMultipliers(JsonField field)
    {
        var all = field.Object("alpha", "psi", "rho", "lambda");
        return new(Numbers(all["alpha"]), Numbers(all["psi"]), Numbers(all["rho"]), Numbers(all["lambda"]));
    }

    private static SolveOptions ReadOptions(JsonField field, Scenario scenario)
    {
        var options = field.Object(
            "method", "active", "solver", "formulation", "gap", "timeLimitSeconds", "nodeLimit", "iterationLimit", "threads",
            "start", "startPolicyActive", "startPolicyBeamformers", "startPolicyUplinkPowerW", "cutoffW", "bigM", "penaltyW", "localSearch");
        return new()
        {
            Method = options["method"].Choice<Method>(),
            Active = options["active"].Optional(Indices),
            Solver = options["solver"].Choice<SelectionSolver>(),
            Formulation = options["formulation"].Choice<Formulation>(),
            Gap = options["gap"].Number(),
            TimeLimit = options["timeLimitSeconds"].Optional(Seconds),
            NodeLimit = options["nodeLimit"].Optional(limit => limit.Long()),
            IterationLimit = options["iterationLimit"].Optional(limit => limit.Integer()),
            Threads = options["threads"].Optional(threads => threads.Integer()),
            Start = options["start"].Optional(Numbers),
            StartPolicy = options["startPolicyActive"].Optional(active => new Policy(
                Indices(active),
                options["startPolicyBeamformers"].ComplexMatrix(scenario.Downlink.Users.Count, scenario.Antennas.Count),
                Numbers(options["startPolicyUplinkPowerW"]).Map(watts => new Watts(watts)))),
            Cutoff = Power(options["cutoffW"]),
            BigM = options["bigM"].Choice<BigM>(),
            Penalty = Power(options["penaltyW"]),
            LocalSearch = options["localSearch"].Flag(),
        };
    }

    private static TraceStep ReadStep(JsonField field)
    {
        var step = field.Object("phase", "iteration", "lowerBoundW", "upperBoundW", "objectiveW", "penaltyW", "fractionality");
        return new(step["phase"].Text(), step["iteration"].Long())
        {
            LowerBound = Power(step["lowerBoundW"]),
            UpperBound = Power(step["upperBoundW"]),
            Objective = Power(step["objectiveW"]),
            Penalty = Power(step["penaltyW"]),
            Fractionality = step["fractionality"].Optional(value => value.Number()),
        };
    }
}
