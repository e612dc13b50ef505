using System.CommandLine;
using FdDas.Files;
using FdDas.OneSelection.Semidefinite;

namespace FdDas.Cli;

/// <summary>fddas export: a scenario for another solver or language.</summary>
internal static class ExportCommand
{
    private static readonly string[] Formats = ["sdpa", "cbf", "npz", "mat", "json"];

    public static Command Create(Terminal terminal)
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "A scenario file." };
        var format = new System.CommandLine.Option<string>("--format")
        {
            Description = "sdpa and cbf hold one selection's semidefinite program; the others hold the scenario. [default: by the extension of --out]",
            HelpName = string.Join('|', Formats),
        };
        var output = new System.CommandLine.Option<string>("--out")
        {
            Description = "The file to write; without it, the scenario goes to standard output as JSON.",
            HelpName = "file",
        };
        var active = new System.CommandLine.Option<string>("--active")
        {
            Description = "The active antennas, for sdpa and cbf. [default: all]",
            HelpName = "all|0,3,5",
        };
        var result = new System.CommandLine.Option<bool>("--result")
        {
            Description = "The file is a result or a maximum, not a scenario: copy it as it stands to npz, mat or json.",
        };
        var command = new Command("export", "Hand the problem to another solver, or the data to another language.")
        {
            scenario, format, active, result, output,
        };
        return terminal.Handle(command, parsed =>
        {
            var source = parsed.GetRequiredValue(scenario);
            var isResult = parsed.GetValue(result);
            if (parsed.GetValue(output) is not { } target)
            {
                var document = isResult ? ResultCopy.Read(source) : ScenarioFile.Read(source, terminal.Warn).Map(ScenarioDocument.From);
                return parsed.GetValue(format) is null or "json" && parsed.GetValue(active) is null
                    ? document.Map(read => Print(terminal, read))
                    : FailEff<ExitCode>(new InputError(output.Name, "is missing; only JSON goes to standard output"));
            }

            if (isResult)
            {
                return from chosen in Choose(parsed.GetValue(format), source, target).ToEff()
                       from _ in CopyResult(source, target, chosen, parsed.GetValue(active))
                       select Report(terminal, $"Wrote {target}.");
            }

            return from chosen in Choose(parsed.GetValue(format), source, target).ToEff()
                   from read in ScenarioFile.Read(source, terminal.Warn)
                   from _ in Write(target, chosen, read, parsed.GetValue(active))
                   select Report(terminal, $"Wrote {target}: {read}.");
        });
    }

    private static Eff<Unit> CopyResult(string source, string target, string format, string? active) =>
        active is null && Enum.TryParse<StoredFormat>(format, ignoreCase: true, out var stored)
            ? ResultCopy.Read(source).Bind(document => StoredFile.Write(target, stored, document))
            : FailEff<Unit>(new InputError("--result", "cannot be combined with sdpa, cbf or --active"));

    private static Eff<Unit> Write(string target, string format, Scenario scenario, string? active)
    {
        if (Enum.TryParse<StoredFormat>(format, ignoreCase: true, out var stored))
        {
            return active is null
                ? ScenarioFile.Write(target, scenario, stored)
                : FailEff<Unit>(new InputError("--active", "applies only to sdpa and cbf"));
        }

        return OptionText.CheckMask(active, scenario)
            .Bind(_ => OptionText.ParseActive(active ?? "all"))
            .Map(chosen => chosen.IfNone(scenario.Antennas.AllOn))
            .Bind(on => format == "sdpa" ? SelectionExport.Sdpa(scenario, on) : SelectionExport.Cbf(scenario, on))
            .ToEff()
            .Bind(text => AtomicFile.WriteText(target, text));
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

    private static ExitCode Print(Terminal terminal, Stored.Group document)
    {
        terminal.Print(document);
        return ExitCode.Success;
    }

    private static ExitCode Report(Terminal terminal, string message)
    {
        terminal.Out.WriteLine(message);
        return ExitCode.Success;
    }
}
