using FdDas.Claims;
using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>A statement, a generator of instances, a measurement and a criterion. Nothing happens until <see cref="Test"/>.</summary>
public sealed record Claim
{
    internal Claim(string id, string statement, Criterion criterion) => (Id, Statement, Criterion) = (id, statement, criterion);

    /// <summary>Its name in tables and files: letters, digits and hyphens.</summary>
    public string Id { get; }

    /// <summary>What is claimed, in words.</summary>
    public string Statement { get; internal init; }

    /// <summary>What the readings must do.</summary>
    public Criterion Criterion { get; }

    /// <summary>The number of instances to try.</summary>
    public int Trials { get; init; } = 100;

    /// <summary>The seed from which each trial's own follows, as each drop's does in a study.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether a counterexample may lose antennas and users. Turn it off where the claim is about one size of network.</summary>
    public bool Shrinks { get; init; } = true;

    internal Subject Subject { get; init; }

    /// <summary>The part of the paper that it comes from.</summary>
    internal string Topic { get; init; } = "";

    /// <summary>What a reading is, and on which instances.</summary>
    internal string Method { get; init; } = "";

    /// <summary>Whether the verdict may rest on a parameter that the paper leaves open.</summary>
    internal bool IsEmpirical { get; init; }

    internal Func<long, Fin<Scenario>>? Generator { get; init; }

    internal Func<Scenario, Fin<Reading>>? Measurement { get; init; }

    /// <summary>In place of a generator and a measurement, for a claim that compares the rows of studies.</summary>
    internal Func<RunOptions, Eff<Sample[]>>? Comparison { get; init; }

    /// <summary>For a claim whose trials are a study's drops, what reads them and any other scenario.</summary>
    internal StudySamples? Drops { get; private init; }

    /// <summary>The study whose drops are the trials of a user's claim over its results.</summary>
    private Study? Source { get; init; }

    /// <summary>A claim of your own. Both functions must depend only on their argument, and may be called from several threads.</summary>
    /// <param name="id">Its name in tables and files: letters, digits and hyphens.</param>
    /// <param name="statement">What is claimed, in words.</param>
    /// <param name="generator">An instance for a seed, such as <see cref="PaperNetwork.Draw"/>.</param>
    /// <param name="measurement">A reading of an instance. A failure or an exception is trouble, and never counts for the claim.</param>
    /// <param name="criterion">What the readings must do.</param>
    public static Claim Create(
        string id, string statement, Func<long, Fin<Scenario>> generator, Func<Scenario, Fin<Reading>> measurement, Criterion criterion) =>
        new(id, statement, criterion) { Generator = generator, Measurement = measurement };

    /// <summary>
    /// A claim over a study's results. Each drop gives one reading, each point is a case, and every case must hold. A
    /// failure or an exception of the measurement is trouble, and never counts for the claim. A refutation comes with the
    /// worst drop, which is shrunk by running the schemes on parts of it.
    /// </summary>
    public static Claim OverStudy(
        string id,
        string statement,
        StudyResults results,
        Func<DropRows, Fin<Reading>> measurement,
        Criterion criterion)
    {
        var drops = new StudySamples(results, measurement);
        var claim = Over(results.Study, new(id, statement, criterion), () => drops.AtPoints());
        var worst = new Lazy<int>(() => StudyCounterexample.WorstDrop(new(claim, drops.AtPoints())).Unit);
        return claim with
        {
            Drops = drops,
            Measurement = scenario => Witness.Of(results.Study, worst.Value, default).Run().Map(drop => drops.Read(drop.On(scenario))),
        };
    }

    /// <summary>The claims in the study's file, over these results. Fails if one names a scheme that the study lacks.</summary>
    public static Fin<Arr<Claim>> StatedIn(StudyResults results) =>
        ClaimBinding.Bind(results.Study, results.Study.Claims).Map(claims => claims.Select(claim => claim.Over(results)).ToArr());

    /// <summary>
    /// A claim about a trend in a study's results. A reading is the rise of the measurement on one drop, from a value
    /// of the axis to the next. Each such step is a case, and every case must hold.
    /// </summary>
    public static Claim OverSteps<T>(
        string id,
        string statement,
        StudyResults results,
        Axis<T> axis,
        Func<DropRows, Fin<Reading>> measurement,
        Criterion criterion) =>
        Over(results.Study, new(id, statement, criterion),
            () => new StudySamples(results, measurement).AlongSteps(axis));

    /// <summary>Runs the trials and shrinks a counterexample. The result is the same for any thread count.</summary>
    public Eff<ClaimResult> Test(RunOptions? options = null) =>
        InputError.Unless(Faults(), () => unit).ToEff()
            .Bind(_ => ClaimRunner.Run(this, options ?? new(), withCounterexample: Generator is not null || Drops is not null));

    /// <summary>Measures one instance, such as a saved counterexample. Over a study, it stands in for the worst drop.</summary>
    public Reading Replay(Scenario scenario) => Measurement is null
        ? Reading.Trouble("the claim compares studies, and has no reading of one scenario")
        : Trial.Guarded(() => Measurement(scenario).Map(reading => reading ?? Reading.Trouble("the measurement returned null")))
            .IfFail(fault => Reading.Trouble((fault.Exception.Case is ErrorException thrown ? thrown.Message : fault.Message).ReplaceLineEndings(" ")));

    /// <inheritdoc/>
    public override string ToString() => $"{Id}: {Statement}";

    internal long SeedOf(int trial) => PaperNetwork.Default.Drops(Trials, Seed).SeedOf(trial);

    private static Claim Over(Study study, Claim claim, Func<Fin<Sample[]>> samples) =>
        claim with { Source = study, Trials = study.DropCount, Seed = study.Seed, Comparison = _ => EffMaybe(samples) };

    private IEnumerable<Error> Faults()
    {
        if (Criterion.LeastInformative < 1)
            yield return new InputError("criterion", "must require at least 1 informative trial");
        if (Source is { } study && (Trials != study.DropCount || Seed != study.Seed))
            yield return new InputError(
                "trials", "of a claim over a study are its drops; set them with Drops on the study");
    }
}
