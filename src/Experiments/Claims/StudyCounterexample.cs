using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>The drop on which a claim over a study fails worst, made as small as still refutes it.</summary>
internal static class StudyCounterexample
{
    /// <summary>
    /// The claim must be refuted. One drop only illustrates the refutation of a statistical claim, so there it is left whole.
    /// </summary>
    public static Eff<ClaimResult> Add(ClaimResult result, StudySamples drops, CancellationToken cancellation)
    {
        var claim = result.Claim;
        var (unit, reading) = WorstDrop(result);
        return Witness.Of(drops.Study, unit, cancellation).Map(whole =>
        {
            var found = new Candidate(whole, reading);
            if (claim.Shrinks && !claim.Criterion.IsStatistical)
                found = Shrinker.Shrink(found, current => current.Witness.Scenario, smaller => Refuting(whole.On(smaller)), cancellation);
            return result with
            {
                Counterexample = new Counterexample(found.Witness.Scenario, found.Reading, drops.Study.SeedOf(unit % drops.Study.DropCount)),
                Witness = found.Witness,
            };
        });

        // A scheme that is too dear on the drop must not be shown as one that finds no policy on a scrap of it.
        Candidate? Refuting(Witness witness) =>
            drops.Read(witness) is var again && claim.Criterion.Judge(again) == Verdict.Refuted
                && double.IsInfinity(claim.Criterion.Badness(again)) == double.IsInfinity(claim.Criterion.Badness(reading))
                ? new(witness, again)
                : null;
    }

    /// <summary>Of the refuted points, if there are any.</summary>
    public static (int Unit, Reading Reading) WorstDrop(ClaimResult result)
    {
        var drops = result.Samples.SelectMany(sample => sample.Readings).Index();
        bool IsAtRefutedPoint(int unit) => result.Findings[unit / result.Samples[0].Readings.Count].Verdict == Verdict.Refuted;
        return drops.MaxBy(drop => (IsAtRefutedPoint(drop.Index), result.Claim.Criterion.Badness(drop.Item)));
    }

    private sealed record Candidate(Witness Witness, Reading Reading);
}
