using FdDas.Experiments;
using FdDas.Running;
using FdDas.Scheduling;
using FdDas.Studies;

namespace FdDas.Claims;

/// <summary>Runs one claim's trials, several at a time. A cancelled run has no result, since its solves were cut short.</summary>
internal static class ClaimRunner
{
    private const int MostTrials = 1_000_000;

    public static Eff<ClaimResult> Run(Claim claim, RunOptions options, bool withCounterexample = true) =>
        from valid in InputError.Unless(Faults(claim), () => unit).Bind(_ => UnitRunner.Check(options)).ToEff()
        from samples in claim.Comparison?.Invoke(options) ?? EffMaybe(() => Measure(claim, options))
        let result = new ClaimResult(claim, samples)
        from found in withCounterexample && result.Verdict == Verdict.Refuted ? WithCounterexample(result, options.Cancellation) : SuccessEff(result)
        from whole in options.Cancellation.IsCancellationRequested ? FailEff<ClaimResult>(Errors.Cancelled) : SuccessEff(found)
        select whole;

    public static IEnumerable<Error> IdFaults(string place, string id) =>
        id is { Length: > 0 and <= 100 } && id.All(c => char.IsAsciiLetterOrDigit(c) || c == '-')
            ? []
            : [new InputError(place, $"must be 1 to 100 letters, digits and hyphens, because it names files, but is '{id}'")];

    private static Eff<ClaimResult> WithCounterexample(ClaimResult result, CancellationToken cancellation) =>
        result.Claim.Drops is { } drops ? StudyCounterexample.Add(result, drops, cancellation)
        : result.Claim.Criterion.IsStatistical ? SuccessEff(result)
        : Eff(() => result with { Counterexample = Counterexample(result.Claim, result.Samples[0].Readings, cancellation) });

    private static IEnumerable<Error> Faults(Claim claim)
    {
        foreach (var fault in IdFaults("id", claim.Id))
            yield return fault;
        if (claim.Trials is < 1 or > MostTrials)
            yield return new InputError("trials", $"must be from 1 to {MostTrials}, but is {claim.Trials}");
        if (!claim.Criterion.IsValid)
            yield return new InputError("criterion", "needs a finite limit, a finite margin of at least 0, and any share between 0 and 1");
    }

    /// <summary>A generator that fails is a fault of the claim, not of a trial.</summary>
    private static Fin<Sample[]> Measure(Claim claim, RunOptions options)
    {
        var (gate, done) = (new Lock(), 0);
        options.Progress?.Invoke(new(0, claim.Trials, None));
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var readings = new Workers<Claim>(options.Threads.IfNone(Environment.ProcessorCount), () => claim).Run(claim.Trials, (_, trial) =>
        {
            if (options.Cancellation.IsCancellationRequested)
                return FinFail<Reading>(Errors.Cancelled);
            var reading = Instance(claim, trial).Map(claim.Replay);
            lock (gate)
                options.Progress?.Invoke(new(++done, claim.Trials, clock.Elapsed / done * (claim.Trials - done)));
            return reading;
        });
        return readings.Any(reading => reading.IsFail)
            ? (Error)readings.First(reading => reading.IsFail)
            : new Sample[] { new("all", [.. readings.Select(reading => (Reading)reading)]) };
    }

    private static Fin<Scenario> Instance(Claim claim, int trial) => Trial.Guarded(() => claim.Generator!(claim.SeedOf(trial)));

    private static Counterexample Counterexample(Claim claim, IReadOnlyList<Reading> readings, CancellationToken cancellation)
    {
        var trial = Enumerable.Range(0, readings.Count).MaxBy(i => claim.Criterion.Badness(readings[i]));
        var found = new Counterexample(Instance(claim, trial).ThrowIfFail(), readings[trial], claim.SeedOf(trial));
        return claim.Shrinks ? Shrinker.Shrink(found, current => current.Scenario, Refuting, cancellation) : found;

        Counterexample? Refuting(Scenario smaller) => claim.Replay(smaller) is var reading && claim.Criterion.Judge(reading) == Verdict.Refuted
            ? found with { Scenario = smaller, Reading = reading }
            : null;
    }
}
