using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>How far a run has come, in drops at all points together.</summary>
/// <param name="Done">Drops finished, including those saved by an earlier run.</param>
/// <param name="Total">Drops in the study or shard.</param>
/// <param name="Remaining">The time left at the pace so far; none before the first drop.</param>
public readonly record struct StudyProgress(int Done, int Total, Option<TimeSpan> Remaining);

/// <summary>Where and how a study runs. None of this changes its results.</summary>
public sealed record RunOptions
{
    /// <summary>Threads to use; none means one for each core.</summary>
    public Option<int> Threads { get; init; }

    /// <summary>Called at the start and after each drop, one call at a time.</summary>
    public Action<StudyProgress>? Progress { get; init; }

    /// <summary>Stops the run, which then fails with <see cref="Errors.Cancelled"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Finished studies of the same metrics, whose rows are copied wherever network, seed and scheme are the same.</summary>
    internal IReadOnlyList<StudyResults> Reusable { get; init; } = [];

    /// <summary>
    /// For a study that extends another, or whose answers have changed: a unit's saved trial for each scheme, or null.
    /// </summary>
    internal Func<int, Trial?[]>? Known { get; init; }
}
