using System.CommandLine;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>fddas export: a scenario for another language.</summary>
internal static class ExportCommand
{
    private static readonly string[] Formats = ["npz", "mat", "json"];

    public static Command Create(Terminal terminal)
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "A scenario file." };
        var format = new System.CommandLine.Option<string>("--format")
        {
            Description = "npz, mat and json hold the scenario's data. [default: by the extension of --out]",
            HelpName = string.Join('|', Formats),
        };
        var output = new System.CommandLine.Option<string>("--out") { Description = "The file to write.", HelpName = "file", Required = true };
        var command = new Command("export", "Hand the problem to another solver, or the data to another language.") { scenario, format, output };
        return terminal.Handle(command, parsed =>
        {
            var (source, target) = (parsed.GetRequiredValue(scenario), parsed.GetRequiredValue(output));
            return from chosen in Choose(parsed.GetValue(format), source, target).ToEff()
                   from read in ScenarioFile.Read(source, terminal.Warn)
                   from _ in ScenarioFile.Write(target, read, Enum.Parse<StoredFormat>(chosen, ignoreCase: true))
                   select Report(terminal, $"Wrote {target}: {read}.");
        });
    }

    private static Fin<string> Choose(string? format, string source, string target)
    {
        var implied = Path.GetExtension(target).ToLowerInvariant() switch
        {
            ".dat-s" => "sdpa",
            var extension => Formats.FirstOrDefault(known => extension == "." + known),
        };
        return (format ?? implied) switch
        {
            _ when InputFile.IsSame(source, target) => new InputError("--out", "is the file being read; name another"),
            null => new InputError("--format", $"is missing, and the name of --out does not tell; expected one of: {string.Join(", ", Formats)}"),
            var typed when !Formats.Contains(typed) => new InputError("--format", $"is '{Spelling.Excerpt(typed)}'; {Spelling.Hint(typed, Formats)}"),
            var typed when implied is not null && typed != implied => new InputError("--out", $"is named like a {implied} file, but --format is {typed}"),
            var typed => typed,
        };
    }

    private static ExitCode Report(Terminal terminal, string message)
    {
        terminal.Out.WriteLine(message);
        return ExitCode.Success;
    }
}
