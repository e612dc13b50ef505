using FdDas.Claims;
using static System.FormattableString;

namespace FdDas.Experiments;

/// <summary>What a run found of a claim.</summary>
public enum Verdict
{
    /// <summary>The run shows neither: solver trouble, too few trials, or a value too near the limit.</summary>
    Undecided,

    /// <summary>The criterion was met on the instances tried. That is evidence, not a proof.</summary>
    Held,

    /// <summary>The criterion was missed by more than its margin.</summary>
    Refuted,
}

/// <summary>
/// What readings must do for a claim to hold. It applies to every trial unless it is made statistical.
/// A range counts for a claim only by its worse end, and against it only by its better end.
/// </summary>
public sealed record Criterion
{
    private Criterion(int sign, double limit, double margin) => (Sign, Limit, Margin) = (sign, limit, margin);

    private enum Scope
    {
        EveryTrial,
        Share,
        Mean,
        Median,
    }

    internal bool IsStatistical => Over != Scope.EveryTrial;

    internal bool IsValid => double.IsFinite(Limit) && double.IsFinite(Margin) && Margin >= 0 && (Over != Scope.Share || Share is > 0 and < 1);

    /// <summary>1 where low values are good, −1 where high ones are.</summary>
    private int Sign { get; }

    private double Limit { get; }

    private double Margin { get; }

    private Scope Over { get; init; }

    private double Share { get; init; }

    /// <summary>The informative trials that a verdict needs, if the user has said.</summary>
    internal int? LeastInformative { get; private init; }

    /// <summary>The value is at most the limit. Only a value beyond the limit by more than the margin refutes.</summary>
    public static Criterion AtMost(double limit, double margin = 0) => new(1, limit, margin);

    /// <summary>The value is at least the limit. Only a value short of the limit by more than the margin refutes.</summary>
    public static Criterion AtLeast(double limit, double margin = 0) => new(-1, limit, margin);

    /// <summary>Judges the mean by its 95% interval. One unbounded reading leaves it undecided.</summary>
    public Criterion OnAverage() => this with { Over = Scope.Mean };

    /// <summary>Judges the median by its 95% interval, which needs six trials.</summary>
    public Criterion InTheMedian() => this with { Over = Scope.Median };

    /// <summary>Asks for at least this share of instances, between 0 and 1, judged by its 95% interval.</summary>
    public Criterion OnShare(double share) => this with { Over = Scope.Share, Share = share };

    /// <summary>
    /// Leaves a case undecided unless so many of its trials are informative: measured, and not vacuous. A claim about
    /// every trial is still refuted by one.
    /// </summary>
    public Criterion Requiring(int informativeTrials) => this with { LeastInformative = informativeTrials };

    /// <inheritdoc/>
    public override string ToString() =>
        Rule() + (LeastInformative is { } least ? Invariant($" It needs {least} informative trials.") : "");

    private string Rule()
    {
        var bound = $"{(Sign > 0 ? "at most" : "at least")} {Table.Show(Limit, 6)}";
        var miss = $"{(Sign > 0 ? "above" : "below")} {Table.Show(Limit + (Sign * Margin), 6)}";
        return Over switch
        {
            Scope.EveryTrial => $"Held if it is {bound} in every trial; refuted if it is {miss} in one.",
            Scope.Share => Invariant($"Held if the 95% interval of the share of trials with {bound} is above {Share}; refuted if it is below."),
            _ => $"Held if the 95% interval of the {(Over == Scope.Mean ? "mean" : "median")} is {bound}; refuted if it is {miss}.",
        };
    }

    /// <summary>The verdict of one reading alone.</summary>
    internal Verdict Judge(Reading reading) =>
        Sign * WorseEnd(reading) <= Sign * Limit ? Verdict.Held
        : Sign * BetterEnd(reading) > (Sign * Limit) + Margin ? Verdict.Refuted
        : Verdict.Undecided;

    /// <summary>How far a reading is proven to lie on the wrong side; larger is worse.</summary>
    internal double Badness(Reading reading) => Sign * BetterEnd(reading);

    internal Finding Judge(Sample sample)
    {
        var counted = sample.Readings.Where(reading => !reading.IsVacuous).ToArray();
        var (held, broken) = (counted.Count(reading => Judge(reading) == Verdict.Held), counted.Count(reading => Judge(reading) == Verdict.Refuted));
        var interval = IntervalOf(counted, held, broken);
        var verdict = Over switch
        {
            Scope.EveryTrial => broken > 0 ? Verdict.Refuted : held > 0 && held == counted.Length ? Verdict.Held : Verdict.Undecided,
            Scope.Share => interval.Match(range => AtLeast(Share).Judge(Reading.Between(range.Low, range.High)), Verdict.Undecided),
            _ => interval.Match(range => Judge(Reading.Between(range.Low, range.High)), Verdict.Undecided),
        };
        var hasCounterexample = Over == Scope.EveryTrial && broken > 0;
        if (counted.Count(reading => !reading.IsBlank) < LeastInformative && !hasCounterexample)
            verdict = Verdict.Undecided;
        return new(sample.Label, verdict, sample.Readings.Count, sample.Readings.Count - counted.Length, counted.Length - held - broken, broken, interval);
    }

    /// <summary>The worst proven violation, or without one the reading that may be worst.</summary>
    internal Option<Reading> Worst(IEnumerable<Reading> readings) => Optional(readings
        .Where(reading => !reading.IsBlank)
        .MaxBy(reading => Judge(reading) == Verdict.Refuted ? (1, Badness(reading)) : (0, Sign * WorseEnd(reading))))!;

    private double WorseEnd(Reading reading) => Sign > 0 ? reading.High : reading.Low;

    private double BetterEnd(Reading reading) => Sign > 0 ? reading.Low : reading.High;

    /// <summary>The low end comes from the readings' low ends and the high end from their high ends, so doubt only widens it.</summary>
    private Option<Interval> IntervalOf(Reading[] counted, int held, int broken)
    {
        if (Over == Scope.EveryTrial || counted.Length == 0)
            return None;
        if (Over == Scope.Share)
            return new Interval(Interval.OfShare(held, counted.Length).Low, Interval.OfShare(counted.Length - broken, counted.Length).High);

        Option<Interval> Around(Func<Reading, double> end) => Over == Scope.Mean && !counted.All(reading => double.IsFinite(end(reading)))
            ? None
            : Estimate.Of(counted.Select(end)).Bind(estimate => Over == Scope.Mean ? estimate.MeanInterval : estimate.MedianInterval);
        return from low in Around(reading => reading.Low) from high in Around(reading => reading.High) select new Interval(low.Low, high.High);
    }
}
