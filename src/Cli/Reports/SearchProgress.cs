using System.Diagnostics;

namespace FdDas.Cli.Reports;

/// <summary>One line on a terminal, redrawn as a long solve goes on and wiped at its end.</summary>
internal sealed class SearchProgress(Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.25);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan shownAt;
    private int width;

    public void Show(TraceStep step)
    {
        if (!terminal.IsInteractive || clock.Elapsed - shownAt < Interval)
            return;
        shownAt = clock.Elapsed;
        var count = step.Phase switch { "bnb" => "nodes", "exhaustive" => "selections", _ => "steps" };
        var best = step.UpperBound.Match(power => $"  best {power}", () => "  no policy yet");
        var bound = step.LowerBound.Match(power => $"  bound {power}", () => "");
        var gap = from upper in step.UpperBound from lower in step.LowerBound select FormattableString.Invariant($"  gap {100 * (1 - (lower / upper)):F2}%");
        var line = FormattableString.Invariant($"{shownAt.TotalSeconds:F0} s  {step.Iteration:N0} {count}{best}{bound}{gap.IfNone("")}");
        terminal.Error.Write($"\r{line.PadRight(width)}");
        width = line.Length;
    }

    public void Dispose()
    {
        if (width > 0)
            terminal.Error.Write($"\r{new string(' ', width)}\r");
    }
}
