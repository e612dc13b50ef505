using System.Diagnostics;
using FdDas.Experiments;

namespace FdDas.Cli.Reports;

/// <summary>Shows a study's progress: one line redrawn on a terminal, and a new line now and then in a log.</summary>
internal sealed class StudyProgressLine(Terminal terminal)
{
    private const string DropsAreSaved = "Interrupted. Finished drops are saved; the same command goes on from there.";

    private readonly TimeSpan interval = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.2 : 30);
    private readonly Stopwatch sinceShown = Stopwatch.StartNew();
    private readonly RedrawnLine line = new(terminal.Error);

    public void Show(string label, StudyProgress progress)
    {
        if (progress.Remaining.IsNone && progress.Done > 0)
            terminal.Error.WriteLine($"{label}: {progress.Done} of {progress.Total} drops are already saved");
        if (progress.Done == progress.Total)
            line.Clear();
        else if (sinceShown.Elapsed >= interval)
            Draw($"{label}: {progress.Done} of {progress.Total} drops{progress.Remaining.Match(left => $", about {Rounded(left)} left", "")}");
    }

    /// <summary>Ends the line whatever happens, and turns Ctrl-C into advice and its own exit code.</summary>
    public Eff<ExitCode> Around(Eff<ExitCode> run, string interrupted = DropsAreSaved) => EffMaybe(() =>
    {
        var result = run.Run();
        line.Clear();
        if (!result.Match(_ => false, fault => fault.Code == Errors.CancelledCode))
            return result;
        terminal.Error.WriteLine(interrupted);
        return ExitCode.Interrupted;
    });

    private static string Rounded(TimeSpan time) =>
        time.TotalSeconds < 90 ? $"{Math.Ceiling(time.TotalSeconds)} s"
        : time.TotalMinutes < 90 ? $"{time.TotalMinutes:0} min"
        : $"{time.TotalHours:0.0} h";

    private void Draw(string text)
    {
        if (terminal.IsInteractive)
            line.Draw(text);
        else
            terminal.Error.WriteLine(text);
        sinceShown.Restart();
    }
}
