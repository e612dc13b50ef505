using System.CommandLine;
using FdDas.Cli.Reports;

namespace FdDas.Cli;

/// <summary>fddas solve: the main job.</summary>
internal static class SolveCommand
{
    /// <summary>The drop of the paper's network that is solved when no file is given.</summary>
    private const long BuiltInSeed = 1;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("scenario")
        {
            Description = "A scenario file. Without one, a built-in drop of the paper's 60-antenna network.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };
        var output = new System.CommandLine.Option<string>("--out") { Description = "Also write the result to this .json, .mat or .npz file.", HelpName = "file" };
        var command = new Command("solve", "Choose the antennas, beams and uplink powers of least total power.") { file };
        var optionSet = new SolveOptionSet(command);
        command.Options.Add(json);
        command.Options.Add(output);

        return terminal.Handle(command, parsed =>
            from input in Both(ReadScenario(parsed.GetValue(file), terminal), optionSet.Read(parsed))
            from solution in SolveWithProgress(input.Scenario, input.Options, terminal)
            from shown in Eff(() => Show(input.Scenario, solution, parsed.GetValue(json), terminal))
            from saved in parsed.GetValue(output) is { } path ? ResultFile.Write(path, solution) : unitEff
            select CodeOf(solution.Status));
    }

    private static Eff<Scenario> ReadScenario(string? path, Terminal terminal) =>
        path is null ? PaperNetwork.Default.Draw(BuiltInSeed).ToEff() : ScenarioFile.Read(path, terminal.Warn);

    /// <summary>Faults in the file and in the options are told together.</summary>
    private static Eff<(Scenario Scenario, SolveOptions Options)> Both(Eff<Scenario> scenario, Fin<SolveOptions> options) => EffMaybe(() =>
    {
        var read = scenario.Run();
        return InputError.Unless(
            [.. options.Match(_ => [], InputError.Flatten), .. read.Match(_ => [], InputError.Flatten)],
            () => (read.ThrowIfFail(), options.ThrowIfFail()));
    });

    private static Eff<Solution> SolveWithProgress(Scenario scenario, SolveOptions options, Terminal terminal) => EffMaybe(() =>
    {
        using var line = new SearchProgress(terminal);
        return Solver.Solve(scenario, options, line.Show, terminal.Cancellation).Run();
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
}

internal static partial class Program
{
    static partial void AddSolveCommands(RootCommand root, Terminal terminal) => root.Subcommands.Add(SolveCommand.Create(terminal));
}
