using FdDas.Search;

namespace FdDas.Solving;

/// <summary>What makes options valid for a scenario. Places are the command line's names. An option that would be ignored is a fault.</summary>
internal static class OptionRules
{
    public const int MostThreads = 1024;

    public static IEnumerable<Error> Faults(Scenario scenario, SolveOptions options)
    {
        var n = scenario.Antennas.Count;
        var iterates = options.Method is Method.Sca or Method.Gbd;
        var named = options.Active.IfNone(Arr<int>.Empty);
        var literal = options.Formulation == Formulation.Paper;
        var isSearch = options is { Method: not (Method.Fixed or Method.Gbd), Solver: SelectionSolver.Duality } && !literal;
        var isExact = isSearch && options.Method != Method.Sca;
        (bool Broken, string Place, string Cause)[] rules =
        [
            (!Enum.IsDefined(options.Method), "--method", "is not a known method"),
            (!(options.Gap is >= 0 and < 1), "--gap", "must be at least 0 and below 1"),
            (options.TimeLimit.Exists(limit => limit <= TimeSpan.Zero), "--time-limit", "must be above zero"),
            (options.NodeLimit.Exists(limit => limit < 1), "--node-limit", "must be at least 1"),
            (options.NodeLimit.IsSome && options.Method != Method.Bnb, "--node-limit", "applies only to --method bnb"),
            (options.IterationLimit.Exists(limit => limit < 1), "--iteration-limit", "must be at least 1"),
            (options.IterationLimit.IsSome && !iterates, "--iteration-limit", "applies only to --method sca and gbd"),
            (options.Threads.Exists(threads => threads is < 1 or > MostThreads), "--threads", $"must be from 1 to {MostThreads}"),
            (options.Active.IsSome && options.Method != Method.Fixed, "--active", "applies only to --method fixed"),
            (named.AsSpan().ContainsAnyExceptInRange(0, n - 1), "--active", $"antennas are numbered from 0 to {n - 1}"),
            (HasRepeat(named), "--active", "names an antenna twice"),
            (literal && !iterates, "--formulation", "paper applies only to --method sca and gbd"),
            (options.Start.IsSome && !iterates, "--start", "applies only to --method sca and gbd"),
            (options.Start.Exists(start => start.Count != 1 && start.Count != n), "--start", $"needs one value, or {n}: one for each antenna"),
            (options.Start.Exists(start => !start.All(s => s is >= 0 and <= 1)), "--start", "every value must be from 0 to 1"),
            (options.Method == Method.Gbd && options.Start.Exists(start => start.Any(s => s is > 0 and < 1)), "--start", "--method gbd needs zeros and ones"),
            (options.Cutoff.Exists(cutoff => !(cutoff.Value >= 0)), "--cutoff-w", "must not be negative"),
            (options.Cutoff.IsSome && !isExact, "--cutoff-w", "applies only to --method bnb and exhaustive, with --solver duality"),
            (options.StartPolicy.IsSome && !isSearch, "--start-policy", "applies only to --method bnb, exhaustive and tight sca, with --solver duality"),
            (options.BigM != BigM.Valid && !literal, "--big-m", "applies only to --formulation paper"),
            (options.Penalty.IsSome && !(literal && options.Method == Method.Sca), "--penalty", "applies only to --method sca --formulation paper"),
            (options.Penalty.Exists(penalty => !(penalty.Value >= 0 && double.IsFinite(penalty.Value))), "--penalty", "must be finite and not negative"),
            (!options.LocalSearch && (literal || options.Method is Method.Fixed or Method.Exhaustive), "--no-local-search",
                "applies only to tight SCA and to the methods that start from it"),
            (options.Method == Method.Exhaustive && n > Exhaustion.MostAntennas, "--method",
                $"exhaustive search would try 2^{n} selections, and stops at {Exhaustion.MostAntennas} antennas; "
                + "use --method bnb, which proves the same optimum"),
        ];
        return rules.Where(rule => rule.Broken).Select(Error (rule) => new InputError(rule.Place, rule.Cause))
            .Concat(options.StartPolicy.Match(policy => Misfits(scenario, policy), () => []))
            .Concat(Unsupported(scenario, options));
    }

    public static IEnumerable<Error> UnsupportedBySdp(Scenario scenario) =>
        Extensions.Unsupported(scenario, "--solver sdp", "use --solver duality");

    private static IEnumerable<Error> Misfits(Scenario scenario, Policy policy) => Evaluation.Of(scenario, policy).Match(
        _ => [],
        faults => InputError.Flatten(faults).Select(Error (fault) => new InputError("--start-policy", fault.Message)));

    private static bool HasRepeat(Arr<int> antennas)
    {
        var sorted = antennas.AsSpan().ToArray();
        System.Array.Sort(sorted);
        for (var i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] == sorted[i - 1])
                return true;
        }

        return false;
    }

    private static IEnumerable<Error> Unsupported(Scenario scenario, SolveOptions options) => options switch
    {
        { Formulation: Formulation.Paper } =>
            Extensions.Unsupported(scenario, "--formulation paper", "use --formulation tight, with sca or bnb"),
        { Method: Method.Gbd } => Extensions.Unsupported(scenario, "--method gbd", "use --method bnb"),
        { Solver: SelectionSolver.Sdp } => UnsupportedBySdp(scenario),
        _ => [],
    };
}
