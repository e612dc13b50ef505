using FdDas.Cli;

namespace FdDas.Snapshots;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record CommandLine(int ExitCode, string Out, string Error)
{
    public static CommandLine Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = Program.Run(args, new Terminal(output, error, IsInteractive: false, CancellationToken.None));
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>The path of a reference case such as "small/plain".</summary>
    public static string Case(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", name + ".json");

    public override string ToString() => $"exit code {ExitCode}\n--- standard output\n{Out}--- standard error\n{Error}";
}
