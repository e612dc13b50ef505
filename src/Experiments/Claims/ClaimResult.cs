using FdDas.Claims;

namespace FdDas.Experiments;

/// <summary>An instance on which a claim fails.</summary>
/// <param name="Scenario">The instance, after shrinking.</param>
/// <param name="Reading">Its reading.</param>
/// <param name="Seed">The seed from which the generator made the instance before shrinking.</param>
public sealed record Counterexample(Scenario Scenario, Reading Reading, long Seed);

/// <summary>What a run found of a claim.</summary>
public sealed record ClaimResult
{
    internal ClaimResult(Claim claim, IReadOnlyList<Sample> samples)
    {
        var readings = samples.SelectMany(sample => sample.Readings).ToArray();
        Claim = claim;
        Samples = samples;
        IsNotRun = readings.Length > 0 && readings.All(reading => reading.IsNotRun);
        Findings =
            [.. samples.Select(sample => claim.Criterion.Judge(IsNotRun ? sample with { Readings = [] } : sample))];
        Worst = claim.Criterion.Worst(readings);
        Trouble = Optional(readings.FirstOrDefault(reading => reading is { IsBlank: true, IsVacuous: false, Note.Length: > 0 })?.Note)!;
    }

    /// <summary>The claim, with its criterion and seed.</summary>
    public Claim Claim { get; }

    /// <summary>Refuted if one of its cases is, and held if all are.</summary>
    public Verdict Verdict =>
        Findings.Any(finding => finding.Verdict == Verdict.Refuted) ? Verdict.Refuted
        : Findings.All(finding => finding.Verdict == Verdict.Held) ? Verdict.Held
        : Verdict.Undecided;

    /// <summary>All trials that were run.</summary>
    public int Trials => Findings.Sum(finding => finding.Trials);

    /// <summary>The trials that did not meet the claim's premise.</summary>
    public int Vacuous => Findings.Sum(finding => finding.Vacuous);

    /// <summary>The trials that showed neither side of the limit, those with solver trouble among them.</summary>
    public int Open => Findings.Sum(finding => finding.Open);

    /// <summary>The trials beyond the limit and its margin.</summary>
    public int Violations => Findings.Sum(finding => finding.Violations);

    /// <summary>The worst reading; none if nothing was measured.</summary>
    public Option<Reading> Worst { get; }

    /// <summary>For a statistical criterion, the 95% interval; with several cases, the span of theirs.</summary>
    public Option<Interval> Interval => Findings.All(finding => finding.Interval.IsSome)
        ? new Interval(Findings.Min(finding => ((Interval)finding.Interval).Low), Findings.Max(finding => ((Interval)finding.Interval).High))
        : None;

    /// <summary>Where a claim about every trial is refuted, an instance that shows it. A statistical claim over a study has its worst drop.</summary>
    public Option<Counterexample> Counterexample { get; internal init; }

    /// <summary>The first reason why a trial could not be measured.</summary>
    public Option<string> Trouble { get; }

    /// <summary>One for each of <see cref="Samples"/>.</summary>
    internal Finding[] Findings { get; }

    internal IReadOnlyList<Sample> Samples { get; }

    /// <summary>For a claim over a study, the counterexample with the study's schemes on it.</summary>
    internal Witness? Witness { get; init; }

    /// <summary>What came of proving the witness's optimum, once a report has tried.</summary>
    internal Option<WitnessProof> Proof { get; init; }

    /// <summary>
    /// Whether no instance could be tried. The result then has no trials, and <see cref="Trouble"/> says why.
    /// </summary>
    internal bool IsNotRun { get; }

    /// <summary>The argument from which the verdict follows without trials; empty where there is none.</summary>
    internal string Algebra { get; init; } = "";

    /// <summary>The same claim under other values of the parameters that the paper leaves open.</summary>
    internal IReadOnlyList<(string Setting, ClaimResult Result)> Reruns { get; init; } = [];

    /// <summary>The settings under which a rerun reached the opposite verdict.</summary>
    internal string[] DependsOn =>
    [
        .. Reruns.Where(rerun => (Verdict, rerun.Result.Verdict) is (Verdict.Held, Verdict.Refuted) or (Verdict.Refuted, Verdict.Held))
            .Select(rerun => rerun.Setting),
    ];

    /// <summary>The counts and interval of each case.</summary>
    public Table ToTable() => new(
        ["setting", "case", "verdict", "trials", "vacuous", "open", "violations", "interval_low", "interval_high"],
        from run in Reruns.Prepend((Setting: "default", Result: this))
        from finding in run.Result.Findings
        let range = finding.Interval.IfNone(new Interval(double.NaN, double.NaN))
        select new object[]
        {
            run.Setting, finding.Label, ClaimText.Word(finding.Verdict),
            finding.Trials, finding.Vacuous, finding.Open, finding.Violations, range.Low, range.High,
        });

    /// <summary>A few lines for a person to read.</summary>
    public override string ToString() =>
        $"{Claim.Id}: {ClaimText.Word(Verdict)}\n" + string.Concat(ClaimText.Facts(this).Select(fact => $"  {fact.Name}: {fact.Text}\n"));
}
