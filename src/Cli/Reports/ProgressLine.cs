using System.Diagnostics;

namespace FdDas.Cli.Reports;

/// <summary>One line on a terminal, redrawn with the time as a long job goes on and wiped at its end.</summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.25);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly RedrawnLine line = new(terminal.Error);
    private TimeSpan shownAt;

    public void Show(Func<string> text)
    {
        if (!terminal.IsInteractive || clock.Elapsed - shownAt < Interval)
            return;
        shownAt = clock.Elapsed;
        line.Draw(FormattableString.Invariant($"{shownAt.TotalSeconds:F0} s  {text()}"));
    }

    public void Dispose() => line.Clear();
}
