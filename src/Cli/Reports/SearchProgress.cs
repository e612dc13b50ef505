using System.Diagnostics;

namespace FdDas.Cli.Reports;

/// <summary>One line on a terminal, redrawn as a long solve goes on and wiped at its end.</summary>
internal sealed class SearchProgress(Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.25);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly RedrawnLine line = new(terminal.Error);
    private TimeSpan shownAt;

    public void Show(TraceStep step)
    {
        if (!terminal.IsInteractive || clock.Elapsed - shownAt < Interval)
            return;
        shownAt = clock.Elapsed;
        var count = step.Phase switch { "bnb" => "nodes", "exhaustive" => "selections", _ => "steps" };
        var best = step.UpperBound.Match(power => $"  best {power}", () => "  no policy yet");
        var bound = step.LowerBound.Match(power => $"  bound {power}", () => "");
        var gap = from upper in step.UpperBound from lower in step.LowerBound select FormattableString.Invariant($"  gap {100 * (1 - (lower / upper)):F2}%");
        line.Draw(FormattableString.Invariant($"{shownAt.TotalSeconds:F0} s  {step.Iteration:N0} {count}{best}{bound}{gap.IfNone("")}"));
    }

    public void Dispose() => line.Clear();
}
