using System.Collections.Concurrent;
using System.CommandLine;
using System.Text.Json;
using FdDas.Cli.Clients;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>
/// fddas serve: runs one command for each line of its input, so that a client pays for start-up once.
/// docs/clients.md describes the lines.
/// </summary>
/// <param name="terminal">The pipes to the client.</param>
/// <param name="run">Runs a command line, and returns its exit code.</param>
internal sealed class ServeCommand(Terminal terminal, Func<string[], Terminal, int> run)
{
    private const string Protocol = "fddas-serve/1";

    public Command Create() => terminal.Handle(
        new("serve", "Run commands for the Python client, until the input ends.") { Hidden = true },
        _ => Eff(Serve));

    /// <summary>
    /// Reads on a thread of its own, so that the end of the input stops a search: the client has left, or was killed.
    /// </summary>
    private static (BlockingCollection<string> Lines, CancellationToken Stop) Listen(
        TextReader input, CancellationToken signal)
    {
        var lines = new BlockingCollection<string>();
        var stop = CancellationTokenSource.CreateLinkedTokenSource(signal);
        var reader = new Thread(() =>
        {
            while (input.ReadLine() is { } line)
                lines.Add(line, CancellationToken.None);
            stop.Cancel();
        });
        reader.IsBackground = true;
        reader.Start();
        return (lines, stop.Token);
    }

    private static void CreatePrivateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private static Fin<Request> Parse(string line)
    {
        try
        {
            var request = JsonSerializer.Deserialize<Request>(line, JsonSerializerOptions.Web);
            return request is null || request.Args?.Any(word => word is null) == true
                ? new InputError("request", "must be an object whose args are strings")
                : request;
        }
        catch (JsonException fault)
        {
            return new InputError("request", fault.Message);
        }
    }

    private static Fin<Unit> Enter(string? folder)
    {
        try
        {
            if (folder is not null)
                Directory.SetCurrentDirectory(SystemPath.Of(folder));
            return unit;
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            return new InputError("request", $"its folder cannot be entered: {fault.Message}");
        }
    }

    private static Stored.Group Outcome(int exitCode, string output, string error, Stored? document) =>
        Stored.Object(("exitCode", Stored.Whole(exitCode)), ("out", output), ("error", error), ("document", document));

    private ExitCode Serve()
    {
        using var scratch = Draft.In(Path.GetTempPath());
        var (lines, stop) = Listen(terminal.OpenInput(), terminal.Cancellation);
        var client = new PipeClient(lines, terminal.Out);
        try
        {
            foreach (var line in lines.GetConsumingEnumerable(stop))
                terminal.Out.WriteLine(Reply.Line(Answer(line, scratch.FullName, client, stop)));
        }
        catch (OperationCanceledException)
        {
            // This is how every session ends.
        }

        return ExitCode.Success;
    }

    private Stored.Group Answer(string line, string scratch, IClient client, CancellationToken stop)
    {
        var answer =
            from request in Parse(line)
            from entered in Enter(request.Folder)
            select request.Args is { } args ? Run(args, client, stop) : Greet(scratch);
        return answer.IfFail(fault => Outcome((int)ExitCode.BadInput, "", $"error: {fault.Message}\n", null));
    }

    /// <summary>The folder is made anew each time, since a cleaner of temporary files may have taken it.</summary>
    private static Stored.Group Greet(string scratch)
    {
        CreatePrivateFolder(scratch);
        return Stored.Object(("protocol", Protocol), ("scratch", scratch));
    }

    private Stored.Group Run(string[] args, IClient client, CancellationToken stop)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        Stored? document = null;
        var captured = new Terminal(output, error, IsInteractive: false, stop) { OnDocument = made => document = made, Client = client };
        var exitCode = run(args, captured);
        return Outcome(exitCode, output.ToString(), error.ToString(), document);
    }

    /// <summary>A command line and the folder to run it in. Without a command line it asks for a greeting.</summary>
    private sealed record Request(string[]? Args, string? Folder);
}
