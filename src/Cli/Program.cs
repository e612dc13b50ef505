using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Runtime.InteropServices;
using FdDas.Files;

namespace FdDas.Cli;

internal static class Program
{
    public static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, StopGently);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, StopGently);
        return Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, stop.Token));

        // The first signal asks for the best answer so far; a second one ends the process.
        void StopGently(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Least-power antenna selection, beamforming and uplink powers for full-duplex distributed antenna networks.")
        {
            SolveCommand.Create(terminal),
            CheckCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            ImportCommand.Create(terminal),
            ExportCommand.Create(terminal),
            new SweepCommand(terminal).Create(),
            FiguresCommand.Create(terminal),
            new ClaimsCommand(terminal).Create(),
        };

        var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        var errors = UnknownOptions(parsed) is [_, ..] unknown ? unknown : [.. parsed.Errors.Select(error => error.Message)];
        if (errors.Length == 0)
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, ProcessTerminationTimeout = null });

        foreach (var error in errors)
            terminal.Error.WriteLine($"error: {error}");
        var command = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";
        terminal.Error.WriteLine($"See 'fddas{command} --help'.");
        return (int)ExitCode.BadInput;
    }

    /// <summary>The parser would take a misspelt option for a file name, and blame the word after it.</summary>
    private static string[] UnknownOptions(ParseResult parsed)
    {
        string[] known = [.. parsed.CommandResult.Command.Options.Select(option => option.Name), "--help"];
        return
        [
            .. parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
                .Select(token => token.Value.Split('=')[0])
                .Select(name => $"{name}: is not an option here{(Spelling.Closest(name, known) is { } close ? $"; did you mean {close}?" : "")}"),
        ];
    }
}
