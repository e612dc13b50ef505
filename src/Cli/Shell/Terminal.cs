using System.CommandLine;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>Where a command's text goes, and how it learns of Ctrl-C.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="IsInteractive">Whether a person watches <paramref name="Error"/>, so that progress may redraw a line.</param>
/// <param name="Cancellation">Cancelled by Ctrl-C, SIGTERM or SIGHUP.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    private const int MostErrorsShown = 50;

    /// <summary>Opens the standard input, which only <c>serve</c> reads.</summary>
    public Func<TextReader> OpenInput { get; init; } = () => TextReader.Null;

    /// <summary>Hears of each document that is printed, so that a client can be told its types.</summary>
    public Action<Stored>? OnDocument { get; init; }

    /// <summary>The client that runs this command, if one does.</summary>
    public IClient? Client { get; init; }

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    /// <summary>Prints a scenario, result or verdict as JSON.</summary>
    public void Print(Stored document)
    {
        Out.Write(JsonOutput.ToText(document));
        OnDocument?.Invoke(document);
    }

    /// <summary>Makes an effect the command's action. This is the one place where effects run and errors become text.</summary>
    public Command Handle(Command command, Func<ParseResult, Eff<ExitCode>> action)
    {
        command.SetAction(parsed => (int)SuccessEff(parsed).Bind(action).Run().IfFail(Explain));
        return command;
    }

    private ExitCode Explain(Error error)
    {
        var faults = InputError.Flatten(error).Select(MissingLibrary.Explain).ToArray();
        foreach (var fault in faults.Take(MostErrorsShown))
            Error.WriteLine(fault is InputError ? $"error: {fault.Message}" : $"internal error: {fault.Message}");
        if (faults.Length > MostErrorsShown)
            Error.WriteLine($"and {faults.Length - MostErrorsShown} more errors");
        return faults.All(fault => fault is InputError) ? ExitCode.BadInput : ExitCode.Failure;
    }
}
