namespace FdDas.Files;

/// <summary>What a file says of a policy. Nothing in it has been checked against the physics.</summary>
internal sealed record ClaimedResult(Policy Policy, Option<Watts> TotalPower, Option<Watts> LowerBound, Option<Multipliers> Multipliers)
{
    public Option<SolveStatus> Status { get; init; }

    public Option<double[]> DownlinkSinrDb { get; init; }

    public Option<double[]> UplinkSinrDb { get; init; }

    /// <summary>The gap at which the writer calls a policy optimal.</summary>
    public double Gap { get; init; } = SolveOptions.Default.Gap;
}

/// <summary>Reads a whole result, or only the policy and claims in anyone's file.</summary>
internal static class ResultReader
{
    private static readonly string[] Groups = ["power", "residuals", "multipliers", "work", "options"];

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

    public static FlatVariables.Layout Whole { get; } =
        new(name => Wanted(Keys, name), ["beamformers", "options_startPolicyBeamformers"], Groups, ["trace", "capLoads"]);

    /// <summary>We write options as options_gap and so on; a variable or struct called options is the user's own.</summary>
    public static FlatVariables.Layout ClaimsOnly { get; } = Whole with { Wants = name => Wanted(Claims, name) && name.Split('.')[0] != "options" };

    public static Fin<ClaimedResult> ReadClaims(JsonField root, Scenario scenario)
    {
        var file = root.OpenObject(Claims);
        return (file["format"].IsAbsent ? 1 : FormatTag.Result.Admit(root)).Bind(_ =>
        {
            // Without our format tag, "status" and "options" may be another program's own, such as CVX's "Solved".
            var isOurs = !file["format"].IsAbsent;
            var status = isOurs ? file["status"].Optional(field => field.Choice<SolveStatus>()) : None;
            if (file["beamformers"].IsAbsent && status.Exists(said => said is SolveStatus.Infeasible or SolveStatus.Unknown))
                return new InputError("$.status", $"is \"{file["status"].Text()}\", so the file holds no policy");

            var claims = new ClaimedResult(
                ReadPolicy(file, scenario), Power(file["totalPowerW"]), Power(file["lowerBoundW"]), file["multipliers"].Optional(ReadMultipliers))
            {
                Status = status,
                DownlinkSinrDb = file["downlinkSinrDb"].Optional(JsonArrays.Vector),
                UplinkSinrDb = file["uplinkSinrDb"].Optional(JsonArrays.Vector),
                Gap = (isOurs ? file["options"].Optional(options => ReadOptions(options, scenario)) : None).IfNone(SolveOptions.Default).Gap,
            };
            return root.Log.Join(Evaluation.Of(scenario, claims.Policy)).Map(_ => claims);
        });
    }

    public static Fin<Policy> ReadStart(JsonField root, Scenario scenario)
    {
        var file = root.OpenObject(Claims);
        string[] beyondSelection = ["format", "beamformers", "uplinkPowerW", "uplinkPowerDbm"];
        var read = beyondSelection.All(key => file[key].IsAbsent)
            ? Silent(ReadActive(file, scenario.Antennas.Count))
            : ReadClaims(root, scenario).Map(claims => claims.Policy);
        return read.Bind(policy => policy.Active.ToArray().Distinct().Count() == policy.Active.Count
            ? FinSucc(policy)
            : new InputError("$.active", "repeats an antenna. It lists indices; a 0 or 1 for each antenna goes in 'selection'"));

        Fin<Policy> Silent(Arr<int> active)
        {
            var beams = scenario.Downlink.Users.Map(_ => new Complex[scenario.Antennas.Count].ToArr());
            var policy = new Policy(active, beams, scenario.Uplink.Users.Map(_ => default(Watts)));
            return root.Log.Join(Evaluation.Of(scenario, policy)).Map(_ => policy);
        }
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
            Notes = file["notes"].Optional(notes => notes.Items(note => note.Text())).IfNone(Arr<string>.Empty),
            Work = ReadWork(file["work"].Object("selections", "relaxations", "nodes", "iterations")),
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

    private static bool Wanted(string[] keys, string name) =>
        keys.Contains(Whole.Owner(name) ?? name.Replace("_", "", StringComparison.Ordinal), StringComparer.OrdinalIgnoreCase);

    private static Policy ReadPolicy(JsonObject file, Scenario scenario)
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

    private static Arr<int> ReadActive(JsonObject file, int antennas)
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

    private static Multipliers ReadMultipliers(JsonField field)
    {
        var all = field.Object("alpha", "psi", "rho", "lambda");
        return new(Numbers(all["alpha"]), Numbers(all["psi"]), Numbers(all["rho"]), Numbers(all["lambda"]));
    }

    private static Work ReadWork(JsonObject work) =>
        new(work["selections"].Long(), work["relaxations"].Long(), work["nodes"].Long(), work["iterations"].Long());

    private static SolveOptions ReadOptions(JsonField field, Scenario scenario)
    {
        var options = field.Object(
            "method", "active", "solver", "formulation", "gap", "timeLimitSeconds", "nodeLimit", "iterationLimit", "threads",
            "start", "startPolicyActive", "startPolicyBeamformers", "startPolicyUplinkPowerW", "cutoffW", "bigM", "penaltyW", "localSearch");
        return new()
        {
            Method = options["method"].Choice<Method>(),
            Active = options["active"].Optional(active => active.Items(index => index.Integer())),
            Solver = options["solver"].Choice<SelectionSolver>(),
            Formulation = options["formulation"].Choice<Formulation>(),
            Gap = options["gap"].Number(),
            TimeLimit = options["timeLimitSeconds"].Optional(Seconds),
            NodeLimit = options["nodeLimit"].Optional(limit => limit.Long()),
            IterationLimit = options["iterationLimit"].Optional(limit => limit.Integer()),
            Threads = options["threads"].Optional(threads => threads.Integer()),
            Start = options["start"].Optional(Numbers),
            StartPolicy = options["startPolicyActive"].Optional(active => new Policy(
                active.Items(index => index.Integer()),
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

    private static Option<Watts> Power(JsonField field) => field.Optional(watts => new Watts(watts.Number()));

    private static Arr<double> Numbers(JsonField field) => field.Vector().ToArr();

    private static TimeSpan Seconds(JsonField field) =>
        field.Number() is var seconds && double.IsFinite(seconds)
            ? new((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : field.Expected("a finite number", TimeSpan.Zero);
}
