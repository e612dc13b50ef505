using System.CommandLine;
using FdDas.Drawing;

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
            parameters.Read(parsed).Bind(network => network.Draw(parsed.GetValue(seed))).ToEff().Bind(scenario => parsed.GetValue(output) is { } path
                ? ScenarioFile.Write(path, scenario).Map(_ => Print($"Wrote {path}: {scenario}.\n"))
                : Eff(() => Print(ScenarioFile.ToJson(scenario)))));

        ExitCode Print(string text)
        {
            terminal.Out.Write(text);
            return ExitCode.Success;
        }
    }
}
