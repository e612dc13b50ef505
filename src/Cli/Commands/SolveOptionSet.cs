using System.CommandLine;
using System.Globalization;

namespace FdDas.Cli;

/// <summary>The command-line form of <see cref="SolveOptions"/>.</summary>
internal sealed class SolveOptionSet
{
    private readonly System.CommandLine.Option<string>
        method = Text("--method", Names<Method>(), "How antennas are chosen. sca is quick; bnb proves the optimum. [default: sca]"),
        active = Text("--active", "all|0,3,5", "The active antennas, for --method fixed: indices, or true or false for each. [default: all]"),
        solver = Text("--solver", Names<SelectionSolver>(), "How one selection is solved. [default: duality]"),
        formulation = Text("--formulation", Names<Formulation>(),
            "For sca and gbd: our relaxation, or the paper's big-M problem. [default: tight]"),
        gap = Text("--gap", "share", "The relative gap at which a policy is called optimal. [default: 1e-4]"),
        timeLimit = Text("--time-limit", "seconds", "Return the best policy and bound after this long. Ctrl-C does so at once."),
        nodeLimit = Text("--node-limit", "count", "For bnb: stop after this many nodes, with the same answer for any --threads."),
        iterationLimit = Text("--iteration-limit", "count", "For sca and gbd: the most iterations."),
        threads = Text("--threads", "count", "Threads to use. [default: one for each core]"),
        start = Text("--start", "s|s0,s1,...", "For sca and gbd: the first s, one value for all antennas or one for each. 1 is the paper's all-on start."),
        startPolicy = Text("--start-policy", "file",
            "For sca, bnb and exhaustive: a result or policy to start from. A file with only 'active' will do."),
        cutoff = Text("--cutoff-w", "watts",
            "For bnb and exhaustive: look only for a policy that costs less. Exits 0 if one is found, and 5 if it is proven that none does."),
        bigM = Text("--big-m", Names<BigM>(), "For --formulation paper: the constant of C15 and C17. [default: valid]"),
        penalty = Text("--penalty", "watts", "For sca with --formulation paper: the penalty factor. [default: 10 Pmax]");

    private readonly System.CommandLine.Option<bool> noLocalSearch = new("--no-local-search") { Description = "Stop SCA once its selection is repaired." };

    public SolveOptionSet(Command command)
    {
        foreach (var option in new[] { method, active, solver, formulation, gap, timeLimit, nodeLimit, iterationLimit, threads, start, startPolicy, cutoff, bigM, penalty })
            command.Options.Add(option);
        command.Options.Add(noLocalSearch);
    }

    /// <summary>"all", "none", a list such as 0,3,5 or a mask such as true,false,true; every antenna is <c>None</c>.</summary>
    public static Fin<LanguageExt.Option<Arr<int>>> ParseActive(string text) => text.Trim().ToUpperInvariant() switch
    {
        "ALL" => LanguageExt.Option<Arr<int>>.None,
        "NONE" or "" => Some(Arr<int>.Empty),
        _ when List(text, Flag).Case is Arr<bool> mask => Some(Enumerable.Range(0, mask.Count).Where(l => mask[l]).ToArr()),
        _ => List(text, Whole<int>).Match(
            list => FinSucc(Some(list)),
            () => new InputError("--active", $"must be all, none or a list such as 0,3,5, but is '{text}'")),
    };

    /// <summary>A mask of another length was meant for something else, such as the sites.</summary>
    public static Fin<Scenario> CheckMask(string? text, Scenario scenario) =>
        text is not null && List(text, Flag).Case is Arr<bool> mask && mask.Count != scenario.Antennas.Count
            ? new InputError("--active", $"has {mask.Count} entries, but needs {scenario.Antennas.Count}: one for each antenna")
            : scenario;

    public Fin<Scenario> CheckMask(ParseResult parsed, Scenario scenario) => CheckMask(parsed.GetValue(active), scenario);

    public string? StartPolicyPath(ParseResult parsed) => parsed.GetValue(startPolicy);

    /// <summary>It is read apart from the other options, since its shapes must fit the scenario.</summary>
    public Fin<LanguageExt.Option<Policy>> ReadStartPolicy(ParseResult parsed, Scenario scenario) => StartPolicyPath(parsed) is { } path
        ? ResultFile.ReadStart(path, scenario).Map(Some).MapFail(FileFaults.In(path)).Run()
        : LanguageExt.Option<Policy>.None;

    public Fin<SolveOptions> Read(ParseResult parsed)
    {
        var faults = new List<Error>();
        LanguageExt.Option<T> Value<T>(System.CommandLine.Option<string> option, Func<string, LanguageExt.Option<T>> parse, string expected)
        {
            var text = parsed.GetValue(option);
            var value = text is null ? None : parse(text);
            if (text is not null && value.IsNone)
                faults.Add(new InputError(option.Name, $"must be {expected}, but is '{text}'"));
            return value;
        }

        T Choice<T>(System.CommandLine.Option<string> option, T otherwise)
            where T : struct, Enum => Value(option, Named<T>, $"one of {Names<T>().Replace("|", ", ", StringComparison.Ordinal)}").IfNone(otherwise);

        var defaults = SolveOptions.Default;
        var options = new SolveOptions
        {
            Method = Choice(method, defaults.Method),
            Active = ParseActive(parsed.GetValue(active) ?? "all").IfFail(fault =>
            {
                faults.Add(fault);
                return None;
            }),
            Solver = Choice(solver, defaults.Solver),
            Formulation = Choice(formulation, defaults.Formulation),
            Gap = Value(gap, Number, "a number").IfNone(defaults.Gap),
            TimeLimit = Value(timeLimit, Number, "a number of seconds").Map(seconds => TimeSpan.FromSeconds(Math.Clamp(seconds, 0, 1e10))),
            NodeLimit = Value(nodeLimit, Whole<long>, "a whole number"),
            IterationLimit = Value(iterationLimit, Whole<int>, "a whole number"),
            Threads = Value(threads, Whole<int>, "a whole number"),
            Start = Value(start, text => List(text, Number), "a number or a list of numbers"),
            Cutoff = Value(cutoff, Number, "a number of watts").Map(watts => new Watts(watts)),
            BigM = Choice(bigM, defaults.BigM),
            Penalty = Value(penalty, Number, "a number of watts").Map(watts => new Watts(watts)),
            LocalSearch = !parsed.GetValue(noLocalSearch),
        };
        if (faults.Count == 0 && parsed.GetValue(active) is not null && options.Active.IsNone && options.Method != Method.Fixed)
            faults.Add(new InputError("--active", "applies only to --method fixed"));
        return InputError.Unless(faults, () => options);
    }

    private static System.CommandLine.Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static string Names<T>()
        where T : struct, Enum => string.Join('|', Enum.GetNames<T>()).ToLowerInvariant();

    private static LanguageExt.Option<T> Named<T>(string text)
        where T : struct, Enum => text.All(char.IsLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : None;

    private static LanguageExt.Option<bool> Flag(string text) => bool.TryParse(text, out var value) ? value : None;

    private static LanguageExt.Option<double> Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : None;

    private static LanguageExt.Option<T> Whole<T>(string text)
        where T : System.Numerics.INumber<T> =>
            T.TryParse(text, NumberStyles.Integer | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value) ? value : None;

    private static LanguageExt.Option<Arr<T>> List<T>(string text, Func<string, LanguageExt.Option<T>> parse)
    {
        var items = text.Split(',').Select(parse).ToArray();
        return items.All(item => item.IsSome) ? items.Select(item => (T)item).ToArr() : None;
    }
}
