using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Running;
using FdDas.Studies;
using FdDas.StudyFiles;

namespace FdDas.Verdicts;

/// <summary>Writes a counterexample so that anyone can confirm it with fddas alone, without the algorithm's code.</summary>
internal sealed class EvidenceFiles(string folder, StudySource source, SchemeClaim claim, Witness witness, CancellationToken cancellation)
{
    private const string ScenarioName = "scenario.json";
    private const string DropFileName = "drop.json";
    private const string AnswerName = "answer.json";
    private const string OtherName = "other.json";
    private const string StudyName = "study.toml";
    private const string OptimumProofName = "optimum.proof";
    private const string SelectionProofName = "selection.proof";

    private readonly (Scheme Scheme, string File)[] answers = [(claim.Scheme, AnswerName), (claim.Other, OtherName)];

    /// <summary>A baseline with its antennas elsewhere has other channels, which the scenario does not hold.</summary>
    private bool IsSelfContained => answers.All(answer => DropSource.PoseInstead(witness.Study, witness.Unit, answer.Scheme, witness.Scenario).IsSucc);

    /// <summary>With every antenna on, the reference's optimum is that of a selection.</summary>
    private Option<Arr<int>> ReferenceAntennas =>
        claim.Stated.Kind != ClaimKind.Beats && claim.Other.Options?.Method == Method.Fixed ? witness.Scenario.Antennas.AllOn() : None;

    public Eff<Evidence> Write(Reading reading) =>
        from scenarios in WriteScenarios()
        from own in WriteAnswer(claim.Scheme, AnswerName)
        from other in WriteAnswer(claim.Other, OtherName)
        from study in WriteStudy()
        from optimum in WitnessProof.Write(Path.Combine(folder, OptimumProofName), witness, ReferenceAntennas, cancellation)
        from selection in ProveSelection()
        select new Evidence(
            Spelling.Printable(Description(reading)),
            ScenarioName,
            IsShrunk: witness.Whole is not null,
            Command: IsSelfContained ? RerunCommand.Of(StudyName, "rerun", answers.Where(answer => answer.Scheme.Outside is not null)) : null,
            Proof: optimum.IsWritten ? OptimumProofName : null,
            ProofNote(optimum, selection),
            [
                .. scenarios, .. own, .. other, .. study,
                .. Listed(OptimumProofName, "The proof of the optimum.", optimum),
                .. selection.AsEnumerable().SelectMany(proof => Listed(SelectionProofName, "The proof for the chosen antennas.", proof)),
            ]);

    private static EvidenceFile[] Listed(string name, string content, WitnessProof proof) =>
        proof.IsWritten ? [new(name, content, $"fddas verify {ScenarioName} {name}")] : [];

    private static string ProofNote(WitnessProof optimum, Option<WitnessProof> selection) =>
        (optimum.IsWritten ? $"It is proven that {optimum.Words}." : $"The optimum has no proof, since {optimum.Words}.")
        + selection.Match(
            proof => proof.IsWritten
                ? $" It is proven that {proof.Words}."
                : $" The best that the chosen antennas allow has no proof, since {proof.Words}.",
            "");

    private string Description(Reading reading)
    {
        var study = witness.Study;
        var point = study.Sweeps.IsEmpty ? "" : $" at {study.Describe(study.Point(witness.Unit / study.DropCount))}";
        var drop = $"drop {witness.Unit % study.DropCount}{point}";
        if (witness.Whole is { } whole)
            return $"It has {witness.Scenario}, shrunk from {drop}, which has {whole.Scenario}. On the smaller network, {FindingWords.Shown(claim, reading)}.";
        var whyWhole = claim.Stated.IsOnAverage || claim.Stated.Share.IsSome ? "One drop only illustrates this verdict, which rests on all of them."
            : !claim.Stated.Shrinks ? "Shrinking was turned off."
            : !claim.CanBeAskedAgain ? "It is not shrunk, since a folder holds no answer to a smaller network."
            : "No smaller part of it was found to refute the claim.";
        return $"It is {drop}, with {witness.Scenario}. {whyWhole}";
    }

    private Eff<EvidenceFile[]> WriteScenarios() =>
        from scenario in ScenarioFile.Write(Path.Combine(folder, ScenarioName), witness.Scenario)
        from drop in witness.Whole is { } whole ? ScenarioFile.Write(Path.Combine(folder, DropFileName), whole.Scenario) : unitEff
        select (EvidenceFile[])
        [
            new(ScenarioName, "The counterexample.", null),
            .. witness.Whole is null ? [] : new[] { new EvidenceFile(DropFileName, "The study's drop, before shrinking.", null) },
        ];

    /// <summary>The policy of a baseline or a rival belongs to a scenario of its own, and is left out.</summary>
    private Eff<EvidenceFile[]> WriteAnswer(Scheme scheme, string name) =>
        scheme.KeepsProblem && witness.AnswerOf(scheme).ToOption().Case is Answer { Given: var given }
            ? AnswerFile.Write(Path.Combine(folder, name), given).Map(_ => new[] { Described(scheme, name, given) })
            : SuccessEff<EvidenceFile[]>([]);

    private EvidenceFile Described(Scheme scheme, string name, GivenAnswer given) => given switch
    {
        GivenAnswer.Whole => new(name, $"The policy of {scheme.Name}.",
            $"fddas check {ScenarioName} {name}{(witness.Study.Goal is null or { IsOfRates: true, KeepsTargets: true } ? "" : " --no-targets")}"),
        GivenAnswer.Selection => new(name, $"The antennas that {scheme.Name} chose, counted from 0.", null),
        _ => new(name, $"The answer of {scheme.Name}, which has no policy.", null),
    };

    private Eff<EvidenceFile[]> WriteStudy()
    {
        var onThisDrop = claim.Stated with { Share = None, IsOnAverage = false, Shrinks = false };
        var text = source.OfOneScenario(ScenarioName, [claim.Scheme, claim.Other], onThisDrop);
        return IsSelfContained
            ? AtomicFile.WriteText(Path.Combine(folder, StudyName), text)
                .Map(_ => new[] { new EvidenceFile(StudyName, "A study of the counterexample alone.", null) })
            : SuccessEff<EvidenceFile[]>([]);
    }

    private Eff<Option<WitnessProof>> ProveSelection() => witness.AnswerOf(claim.Scheme).ToOption().Bind(answer => answer.Selection).Match(
        active => WitnessProof.Write(Path.Combine(folder, SelectionProofName), witness, active, cancellation).Map(Some),
        () => SuccessEff(Option<WitnessProof>.None));
}

/// <summary>The shell command that runs a study with its outside answers.</summary>
internal static class RerunCommand
{
    public static string Of(string study, string output, IEnumerable<(Scheme Scheme, string Place)> answers) =>
        $"fddas sweep {study} --out {output}" + string.Concat(answers.Select(answer =>
            $" --policies{(answer.Scheme.Name.StartsWith('-') ? '=' : ' ')}{SlurmScripts.Quote(answer.Scheme.Name)}={SlurmScripts.Quote(answer.Place)}"));
}
