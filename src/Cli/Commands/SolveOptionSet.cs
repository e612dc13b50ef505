using System.CommandLine;
using static FdDas.Cli.OptionText;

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

    public Fin<Scenario> CheckMask(ParseResult parsed, Scenario scenario) => OptionText.CheckMask(parsed.GetValue(active), scenario);

    public string? StartPolicyPath(ParseResult parsed) => parsed.GetValue(startPolicy);

    /// <summary>It is read apart from the other options, since its shapes must fit the scenario.</summary>
    public Fin<LanguageExt.Option<Policy>> ReadStartPolicy(ParseResult parsed, Scenario scenario) => StartPolicyPath(parsed) is { } path
        ? ResultFile.ReadStart(path, scenario).Map(Some).MapFail(FileFaults.In(path)).Run()
        : LanguageExt.Option<Policy>.None;

    public Fin<SolveOptions> Read(ParseResult parsed)
    {
        var read = new OptionReader(parsed);
        var defaults = SolveOptions.Default;
        var options = new SolveOptions
        {
            Method = read.Choice(method, defaults.Method),
            Active = read.Selection(active),
            Solver = read.Choice(solver, defaults.Solver),
            Formulation = read.Choice(formulation, defaults.Formulation),
            Gap = read.Number(gap).IfNone(defaults.Gap),
            TimeLimit = read.Seconds(timeLimit),
            NodeLimit = read.Whole<long>(nodeLimit),
            IterationLimit = read.Whole<int>(iterationLimit),
            Threads = read.Whole<int>(threads),
            Start = read.Numbers(start),
            Cutoff = read.Power(cutoff),
            BigM = read.Choice(bigM, defaults.BigM),
            Penalty = read.Power(penalty),
            LocalSearch = !parsed.GetValue(noLocalSearch),
        };
        var isActiveIdle = parsed.GetValue(active) is not null && options.Active.IsNone && options.Method != Method.Fixed;
        return read.Unless(options).Bind(valid => isActiveIdle ? new InputError("--active", "applies only to --method fixed") : FinSucc(valid));
    }
}
