using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Runtime.CompilerServices;
using FdDas.Files;

namespace FdDas.Cli;

internal static class Program
{
    public static int Main(string[] args)
    {
        var exitCode = args is ["solve", ..] ? NativeLauncher.TrySolve(args) : NativeLauncher.Declined;
        return exitCode == NativeLauncher.Declined ? RunManaged(args) : exitCode;
    }

    /// <summary>Runs a command line on the process's own streams and signals.</summary>
    public static int OnConsole(string[] args, Func<Terminal, Command[]> commands)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        FileSizeSignal.Ignore();
        using var signals = new StopSignals();
        using var console = new Utf8Console();
        var terminal = new Terminal(console.Out, console.Error, !Console.IsErrorRedirected, signals.Cancellation);
        return Run(args, terminal with { OpenInput = Utf8Console.OpenInput }, commands);
    }

    public static int Run(string[] args, Terminal terminal) => Run(args, terminal, guarded => Commands(guarded, args));

    /// <summary>Apart from <see cref="Main"/>, so that a native solve loads nothing that this needs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int RunManaged(string[] args)
    {
        if (args is ["solve", ..])
            Rehearsal.Start();
        return OnConsole(args, terminal => Commands(terminal, args));
    }

    /// <summary>Text that cannot be printed is reported once the command has written its files.</summary>
    private static int Run(string[] args, Terminal terminal, Func<Terminal, Command[]> commands)
    {
        using var output = new GuardedWriter(terminal.Out);
        using var error = new GuardedWriter(terminal.Error);
        var exitCode = Dispatch(args, terminal with { Out = output, Error = error }, commands);
        if (output.Fault is null)
            return exitCode;
        error.WriteLine($"error: standard output: cannot be written: {output.Fault}");
        return (int)ExitCode.BadInput;
    }

    private static int Dispatch(string[] args, Terminal terminal, Func<Terminal, Command[]> commands)
    {
        var root = new RootCommand("Optimal antenna selection, beamforming and uplink powers for full-duplex distributed antenna networks.");
        foreach (var known in commands(terminal))
            root.Subcommands.Add(known);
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

    /// <summary>Describing the other commands takes longer than many a solve.</summary>
    private static Command[] Commands(Terminal terminal, string[] args) => args is ["solve", ..] ? [SolveCommand.Create(terminal)] :
    [
        SolveCommand.Create(terminal),
        MaximiseCommand.Create(terminal),
        CheckCommand.Create(terminal),
        VerifyCommand.Create(terminal),
        GenerateCommand.Create(terminal),
        ImportCommand.Create(terminal),
        ExportCommand.Create(terminal),
        new SweepCommand(terminal).Create(),
        new PlotCommand(terminal).Create(),
        CompareCommand.Create(terminal),
        FiguresCommand.Create(terminal),
        new ClaimsCommand(terminal).Create(),
        new ServeCommand(terminal, Run).Create(),
    ];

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
