using System.CommandLine;
using FdDas.Files;
using FdDas.Model.Drawing;

namespace FdDas.Cli;

/// <summary>fddas generate: one drop of the paper's network, as a scenario file.</summary>
internal static class GenerateCommand
{
    public static Command Create(Terminal terminal)
    {
        var seed = new System.CommandLine.Option<long>("--seed")
        {
            Description = "The drop. A seed gives the same scenario on every machine.",
            HelpName = "number",
            DefaultValueFactory = _ => 1,
        };
        var output = new System.CommandLine.Option<string>("--out")
        {
            Description = "The scenario file to write; without it, standard output.",
            HelpName = "file",
        };
        var command = new Command("generate", "Draw a scenario of the paper's network.") { seed, output };
        var parameters = new NetworkOptions(command, NetworkParameters.All);
        return terminal.Handle(command, parsed =>
            from network in parameters.Read(parsed).ToEff()
            from scenario in network.Draw(parsed.GetValue(seed)).ToEff()
            from exitCode in parsed.GetValue(output) is { } path ? Write(path, scenario) : Eff(() => Print(scenario))
            select exitCode);

        Eff<ExitCode> Write(string path, Scenario scenario) => ScenarioFile.Write(path, scenario).Map(_ =>
        {
            terminal.Out.Write($"Wrote {path}: {scenario}.\n");
            return ExitCode.Success;
        });

        ExitCode Print(Scenario scenario)
        {
            terminal.Print(ScenarioDocument.From(scenario));
            return ExitCode.Success;
        }
    }
}
