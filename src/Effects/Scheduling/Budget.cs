using System.Diagnostics;

namespace FdDas.Scheduling;

/// <summary>A running solve's link to the world: its clock, cancellation, threads and progress display.</summary>
internal sealed class Budget(
    SolveOptions options, Action<TraceStep>? progress = null, CancellationToken cancellation = default)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly TimeSpan limit = options.TimeLimit.IfNone(TimeSpan.MaxValue);

    public int Threads { get; } = options.Threads.IfNone(Environment.ProcessorCount);

    public CancellationToken Cancellation => cancellation;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>Time until the limit, never negative; none without a limit.</summary>
    public Option<TimeSpan> Remaining =>
        options.TimeLimit.Map(total => TimeSpan.FromTicks(Math.Max(0, (total - Elapsed).Ticks)));

    public bool IsSpent => cancellation.IsCancellationRequested || Elapsed >= limit;

    /// <summary>Why a method that found <see cref="IsSpent"/> true stopped.</summary>
    public StopReason Reason => cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.TimeLimit;

    public void Report(TraceStep step) => progress?.Invoke(step);

    /// <summary>
    /// The states of a computation, from the first until the budget is spent at one where it may stop.
    /// </summary>
    public IEnumerable<T> Within<T>(IEnumerable<T> states, Func<T, bool>? mayStop = null)
    {
        foreach (var state in states)
        {
            yield return state;
            if (IsSpent && (mayStop?.Invoke(state) ?? true))
                break;
        }
    }

    /// <summary>The last state that <see cref="Within"/> reaches.</summary>
    public T Last<T>(IEnumerable<T> states, Func<T, bool>? mayStop = null) => Within(states, mayStop).Last();
}
