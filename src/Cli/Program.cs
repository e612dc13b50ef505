using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;

namespace FdDas.Cli;

internal static partial class Program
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
        var root = new RootCommand("Least-power antenna selection, beamforming and uplink powers for full-duplex distributed antenna networks.");
        AddSolveCommands(root, terminal);
        AddFileCommands(root, terminal);
        AddStudyCommands(root, terminal);
        AddClaimCommands(root, terminal);

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0)
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, ProcessTerminationTimeout = null });

        foreach (var error in parsed.Errors)
            terminal.Error.WriteLine($"error: {error.Message}");
        var command = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";
        terminal.Error.WriteLine($"See 'fddas{command} --help'.");
        return (int)ExitCode.BadInput;
    }

    static partial void AddSolveCommands(RootCommand root, Terminal terminal);

    static partial void AddFileCommands(RootCommand root, Terminal terminal);

    static partial void AddStudyCommands(RootCommand root, Terminal terminal);

    static partial void AddClaimCommands(RootCommand root, Terminal terminal);
}
