using System.Runtime.ExceptionServices;
using FdDas.Numerics;

namespace FdDas.Scheduling;

/// <summary>
/// A running solve's link to the world: its clock, cancellation, threads and progress display. Once it is spent, no
/// new step begins. Steps under way get a short grace, so that a small network still ends with a policy.
/// </summary>
internal sealed class Budget
{
    private static readonly TimeSpan UsualGrace = TimeSpan.FromSeconds(0.25);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly TimeProvider clock;
    private readonly long started;
    private readonly TimeSpan? limit;
    private readonly Action<TraceStep>? progress;

    /// <summary>The elapsed ticks at which cancellation was first seen.</summary>
    private long cancelledAt = -1;

    public Budget(
        SolveOptions options,
        Action<TraceStep>? progress = null,
        TimeProvider? clock = null,
        CancellationToken cancellation = default)
    {
        this.clock = clock ?? TimeProvider.System;
        this.progress = progress;
        started = this.clock.GetTimestamp();
        limit = options.TimeLimit.IsSome ? (TimeSpan)options.TimeLimit : null;
        Threads = options.Threads.IfNone(Environment.ProcessorCount);
        Cancellation = cancellation;
    }

    /// <summary>How long steps under way may go on once the budget is spent.</summary>
    public TimeSpan Grace { get; init; } = UsualGrace;

    public int Threads { get; }

    public CancellationToken Cancellation { get; }

    public TimeSpan Elapsed => clock.GetElapsedTime(started);

    /// <summary>Time until the limit, never negative; none without a limit.</summary>
    public Option<TimeSpan> Remaining => limit is { } total ? TimeSpan.FromTicks(Math.Max(0, (total - Elapsed).Ticks)) : None;

    public bool IsSpent => Cancellation.IsCancellationRequested || (limit is { } total && Elapsed >= total);

    /// <summary>Whether the grace is over too.</summary>
    public bool IsOverdue
    {
        get
        {
            if (limit is { } total && Elapsed - Grace >= total)
                return true;
            if (!Cancellation.IsCancellationRequested)
                return false;
            var now = Elapsed.Ticks;
            Interlocked.CompareExchange(ref cancelledAt, now, -1);
            return now - cancelledAt >= Grace.Ticks;
        }
    }

    public Deadline Deadline => CanRunOut ? new(() => IsOverdue) : default;

    /// <summary>Why a method that found <see cref="IsSpent"/> true stopped.</summary>
    public StopReason Reason => Cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.TimeLimit;

    private bool CanRunOut => limit is not null || Cancellation.CanBeCanceled;

    /// <summary>A very large network gets none, since its last step and the check of its policy take most of a second.</summary>
    public static TimeSpan GraceFor(Scenario scenario) =>
        scenario.Antennas.Count * (scenario.Downlink.Users.Count + scenario.Uplink.Users.Count) > 50_000 ? TimeSpan.Zero : UsualGrace;

    public void Report(TraceStep step) => progress?.Invoke(step);

    /// <summary>
    /// The states of a computation, from the first until the budget is spent at one where it may stop, or is overdue.
    /// </summary>
    public IEnumerable<T> Within<T>(IEnumerable<T> states, Func<T, bool>? mayStop = null)
    {
        foreach (var state in states)
        {
            yield return state;
            if (IsSpent && ((mayStop?.Invoke(state) ?? true) || IsOverdue))
                break;
        }
    }

    /// <summary>The last state that <see cref="Within"/> reaches.</summary>
    public T Last<T>(IEnumerable<T> states, Func<T, bool>? mayStop = null) => Within(states, mayStop).Last();

    /// <summary>
    /// The result of work that cannot be stopped promptly, such as a product of large matrices; none once overdue. The
    /// work is then left to reach its own next stop on another thread, so it must share nothing that changes.
    /// </summary>
    public Option<T> UnlessOverdue<T>(Func<T> work)
    {
        if (!CanRunOut)
            return work();
        if (IsOverdue)
            return None;
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([task], PollInterval) < 0)
        {
            if (IsOverdue)
                return None;
        }

        if (task.Exception is { } faults)
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        return task.Result;
    }
}
