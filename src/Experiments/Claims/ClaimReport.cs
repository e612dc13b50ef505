using FdDas.Claims;
using FdDas.Files;
using FdDas.Running;

namespace FdDas.Experiments;

/// <summary>Results of claims on disk.</summary>
public static class ClaimReport
{
    internal const string DataFile = "claims.json";
    internal const string PageFile = "report.html";

    private static readonly FormatTag Format = new("fddas-claims", 1);

    /// <summary>
    /// Writes claims.json, report.html, each claim's table and each counterexample; that of a claim over a study gets a proof of
    /// its optimum, where the solver has one. Every file is written whole or not at all, and replaces that of an earlier run.
    /// </summary>
    public static Eff<Unit> Write(string folder, params IEnumerable<ClaimResult> results) => Write(folder, [.. results], "");

    /// <summary>claims.json comes last, so a run that is killed leaves none that names a missing file.</summary>
    internal static Eff<Unit> Write(string folder, IReadOnlyList<ClaimResult> results, string preface) =>
        from distinct in InputError.Unless(Repeats(results), () => unit).ToEff()
        from ready in Prepare(folder)
        let proofs = results.Select(result => Prove(folder, result).Run()).ToArray()
        let proven = results.Select((result, i) => result with { Proof = proofs[i].IfFail(None) }).ToArray()
        let page = ClaimPage.Html(proven, preface, result => Replay(folder, result))
        let document = Stored.Object(("format", Format.ToString()), ("claims", new Stored.List([.. proven.Select(result => Entry(folder, result))])))
        from written in Outputs.WriteEach(
            InputError.Unless(proofs.SelectMany(InputError.In), () => unit).ToEff(),
            Outputs.WriteEach(results.Select(result => WriteParts(folder, result))),
            AtomicFile.WriteText(Path.Combine(folder, PageFile), page),
            AtomicFile.WriteText(Path.Combine(folder, DataFile), JsonOutput.ToText(document)))
        select unit;

    /// <summary>Makes the folder and tries it, so that a bad one is refused before a long run.</summary>
    internal static Eff<Unit> Prepare(string folder) => Guarded(folder, () =>
    {
        var probe = Path.Combine(Directory.CreateDirectory(SystemPath.Of(folder)).FullName, $"{Guid.NewGuid():N}.tmp");
        File.Create(probe, 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <summary>
    /// The shell command that replays a counterexample to one of the paper's claims, or verifies the proof of a user's, from
    /// where the run was started.
    /// </summary>
    internal static Option<string> Replay(string folder, ClaimResult result)
    {
        string Word(string file) => SlurmScripts.Quote(Path.Combine(folder.StartsWith('-') ? "./" + folder : folder, file));
        return result.Counterexample.IsSome && result.Claim.Subject != Subject.Own
            ? $"fddas claims --only {result.Claim.Id} --replay {Word(CounterexampleFile(result))}"
            : ProofFile(result).Map(proof => $"fddas verify {Word(CounterexampleFile(result))} {Word(proof)}");
    }

    internal static string CounterexampleFile(ClaimResult result) => $"counterexamples/{result.Claim.Id}.json";

    internal static string TableFile(ClaimResult result) => $"tables/{result.Claim.Id}.csv";

    internal static Option<string> ProofFile(ClaimResult result) => result.Proof.Filter(proof => proof.IsWritten).Map(_ => ProofName(result));

    private static string ProofName(ClaimResult result) => $"counterexamples/{result.Claim.Id}.proof";

    private static Eff<Option<WitnessProof>> Prove(string folder, ClaimResult result)
    {
        var path = Path.Combine(folder, ProofName(result));
        return result.Witness is { } witness
            ? WitnessProof.Write(path, witness, active: None, default).Map(Some)
            : Remove(path).Map(_ => Option<WitnessProof>.None);
    }

    private static Eff<Unit> Remove(string path) => SystemPath.IsFile(path) ? Guarded(path, () => File.Delete(SystemPath.Of(path))) : unitEff;

    private static IEnumerable<Error> Repeats(IEnumerable<ClaimResult> results) =>
        from same in results.GroupBy(result => result.Claim.Id, StringComparer.OrdinalIgnoreCase)
        where same.Count() > 1
        select (Error)new InputError("id", $"'{same.Key}' names more than one claim");

    /// <summary>An earlier run's counterexample must not outlive its refutation.</summary>
    private static Eff<Unit> WriteParts(string folder, ClaimResult result)
    {
        var saved = Path.Combine(folder, CounterexampleFile(result));
        var counterexample = result.Counterexample.Match(found => ScenarioFile.Write(saved, found.Scenario), () => Remove(saved));
        return Outputs.WriteEach(result.ToTable().WriteCsv(Path.Combine(folder, TableFile(result))), counterexample);
    }

    private static Eff<Unit> Guarded(string path, Action change) => EffMaybe(() =>
    {
        try
        {
            change();
            return FinSucc(unit);
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            return WriteFault.At(path, fault);
        }
    });

    private static Stored.Group Entry(string folder, ClaimResult result) => Stored.Object(
        ("id", result.Claim.Id),
        ("about", ClaimText.Word(result.Claim.Subject)),
        ("statement", result.Claim.Statement),
        ("measured", result.Claim.Method.Length > 0 ? (Stored)result.Claim.Method : null),
        ("criterion", result.Claim.Criterion.ToString()),
        ("verdict", ClaimText.Word(result.Verdict)),
        ("algebra", result.Algebra.Length > 0 ? (Stored)result.Algebra : null),
        ("trials", Stored.Whole(result.Trials)),
        ("vacuous", Stored.Whole(result.Vacuous)),
        ("open", Stored.Whole(result.Open)),
        ("violations", Stored.Whole(result.Violations)),
        ("seed", Stored.Whole(result.Claim.Seed)),
        ("worst", Stored.Maybe(result.Worst, Entry)),
        ("interval", Stored.Maybe(result.Interval, range => Stored.Of([range.Low, range.High]))),
        ("trouble", Stored.Maybe(result.Trouble, reason => reason)),
        ("table", TableFile(result)),
        ("settings", result.Reruns.Count == 0 ? null : new Stored.List([.. result.Reruns.Select(rerun => Entry(rerun.Setting, rerun.Result.Verdict))])),
        ("counterexample", Stored.Maybe(result.Counterexample, found => Stored.Object(
            ("file", CounterexampleFile(result)),
            ("seed", Stored.Whole(found.Seed)),
            ("reading", Entry(found.Reading)),
            ("proof", Stored.Maybe(ProofFile(result), file => file)),
            ("replay", Stored.Maybe(Replay(folder, result), command => command))))));

    private static Stored.Group Entry(string setting, Verdict verdict) => Stored.Object(("setting", setting), ("verdict", ClaimText.Word(verdict)));

    private static Stored.Group Entry(Reading reading) => Stored.Object(("low", reading.Low), ("high", reading.High), ("note", reading.Note));
}
