using System.CommandLine;
using FdDas.Cli.Reports;
using FdDas.Files;
using FdDas.Plots;
using FdDas.Studies;

namespace FdDas.Cli;

/// <summary>fddas solve: the main job.</summary>
internal static class SolveCommand
{
    /// <summary>The drop of the paper's network that is solved when no file is given.</summary>
    private const long BuiltInSeed = 1;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("SCENARIO")
        {
            Description = "A scenario file. Without one, a built-in drop of the paper's 60-antenna network.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };
        var output = new System.CommandLine.Option<string>("--out")
        {
            Description = "Also write the result to this .json, .mat or .npz file.",
            HelpName = "file",
        };
        var plot = new System.CommandLine.Option<string>("--plot")
        {
            Description = "Draw the sites, users, active antennas and convergence.",
            HelpName = "file.svg",
        };
        var copy = new System.CommandLine.Option<string>("--save-scenario")
        {
            Description = "Write the scenario that is solved: the built-in drop, or a baseline's changed problem.",
            HelpName = "file",
        };
        var proof = new System.CommandLine.Option<string>("--proof")
        {
            Description = "For bnb: write a proof of the bounds, which 'fddas verify' checks.",
            HelpName = "file",
        };
        var command = new Command("solve", "Choose the antennas, beams and uplink powers of least total power.") { file };
        var optionSet = new SolveOptionSet(command);
        var baselineOption = new BaselineOption(command);
        foreach (var option in new System.CommandLine.Option[] { json, output, plot, copy, proof })
            command.Options.Add(option);

        return terminal.Handle(command, parsed =>
            from job in ReadJob(parsed).ToEff()
            from copied in parsed.GetValue(copy) is { } path ? ScenarioFile.Write(path, job.Scenario) : unitEff
            from found in SolveWithProgress(job, parsed.GetValue(proof), terminal)
            let solution = found with { Notes = job.Baseline.Map(baseline => BaselineOption.Note(baseline, job.Scenario)).ToArray() + found.Notes }
            from shown in Eff(() => Show(job.Scenario, solution, parsed.GetValue(json), terminal))
            from saved in parsed.GetValue(output) is { } path ? ResultFile.Write(path, solution) : unitEff
            from drawn in parsed.GetValue(plot) is { } path ? ChartSvg.Write(path, SolutionChart.Of(job.Scenario, solution)) : unitEff
            select CodeOf(solution.Status));

        // Faults in the file and in the options are told together.
        Fin<Job> ReadJob(ParseResult parsed)
        {
            var options = optionSet.Read(parsed);
            var baseline = baselineOption.Read(parsed, options.IfFail(SolveOptions.Default));
            var scenario = ReadScenario(parsed.GetValue(file), baseline.IfFail(None), terminal).Run();
            Output[] named = [.. new[] { copy, output, plot, proof }.Select(option => new Output(option.Name, parsed.GetValue(option)))];
            var outputs = OutputFaults(parsed.GetValue(file), named, parsed.GetValue(plot));
            Error[] faults = [.. InputError.In(options), .. InputError.In(baseline), .. InputError.In(scenario), .. outputs];
            return InputError.Unless(faults, () => new Job(scenario.ThrowIfFail(), options.ThrowIfFail(), baseline.ThrowIfFail())).Bind(AsBaseline);
        }
    }

    private static Eff<Scenario> ReadScenario(string? path, LanguageExt.Option<Architecture> baseline, Terminal terminal) => path is null
        ? (PaperNetwork.Default with { Layout = baseline.Match(known => known.Layout, SiteLayout.Distributed) }).Draw(BuiltInSeed).ToEff()
        : ScenarioFile.Read(path, terminal.Warn);

    private static Fin<Job> AsBaseline(Job job) => job.Baseline.Match(
        baseline => baseline.Apply(job.Scenario).Map(problem => job with { Scenario = problem, Options = job.Options with { Method = Method.Fixed } }),
        () => job);

    private static IEnumerable<Error> OutputFaults(string? scenario, Output[] outputs, string? plot)
    {
        if (plot is not null && !plot.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            yield return new InputError("--plot", $"writes SVG, so the name must end in .svg, but is '{plot}'");
        var written = new Dictionary<string, string>();
        foreach (var (option, path) in outputs)
        {
            if (string.IsNullOrEmpty(path))
                continue;
            if (InputFile.IsSame(scenario, path))
                yield return new InputError(option, "would overwrite the scenario that is read");
            if (!written.TryAdd(AtomicFile.Resolve(path), option))
                yield return new InputError(option, $"names the same file as {written[AtomicFile.Resolve(path)]}");
        }
    }

    private static Eff<Solution> SolveWithProgress(Job job, string? proof, Terminal terminal) => EffMaybe(() =>
    {
        using var line = new ProgressLine(terminal);
        void Progress(TraceStep step) => line.Show(() => SearchProgress.Of(step));
        return proof is null
            ? Solver.Solve(job.Scenario, job.Options, Progress, terminal.Cancellation).Run()
            : Solver.Prove(job.Scenario, proof, job.Options, Progress, terminal.Cancellation).Run();
    });

    private static Unit Show(Scenario scenario, Solution solution, bool asJson, Terminal terminal)
    {
        terminal.Out.Write(asJson ? ResultFile.ToJson(solution) : SolutionReport.Of(scenario, solution));
        return unit;
    }

    private static ExitCode CodeOf(SolveStatus status) => status switch
    {
        SolveStatus.Optimal or SolveStatus.Feasible => ExitCode.Success,
        SolveStatus.Infeasible => ExitCode.Infeasible,
        _ => ExitCode.Unknown,
    };

    private sealed record Output(string Option, string? Path);

    private sealed record Job(Scenario Scenario, SolveOptions Options, LanguageExt.Option<Architecture> Baseline);
}
