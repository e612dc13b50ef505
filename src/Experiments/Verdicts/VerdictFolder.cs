using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Plots;
using FdDas.Running;
using FdDas.StudyFiles;

namespace FdDas.Verdicts;

/// <summary>
/// The folder verdicts/ of a finished study: verdicts.json, the page, the study with its claims, and a folder for each claim.
/// verdicts.json marks it as ours, and never names a claim whose files are missing.
/// </summary>
internal sealed class VerdictFolder(StudySource source, string studyRoot, JournalIndex saved, RunOptions options)
{
    public const string PageName = "report.html";

    private const string DataName = "verdicts.json";
    private const string StudyName = "study.toml";

    public string Root { get; } = RootIn(studyRoot);

    private Study Study => source.Study;

    /// <summary>Whether a study has anything to put there, or earlier verdicts that must not outlive their rows.</summary>
    public static bool IsNeeded(Study study, string studyRoot) =>
        !study.Claims.IsEmpty || study.Schemes.Exists(scheme => scheme.Outside is not null) || IsOurs(studyRoot);

    /// <summary>Fails if the folder is the user's own.</summary>
    public static Fin<Unit> CheckFree(string studyRoot)
    {
        var root = RootIn(studyRoot);
        var isTaken = SystemPath.IsFile(root) || (SystemPath.IsFolder(root) && Directory.EnumerateFileSystemEntries(SystemPath.Of(root)).Any());
        return isTaken && !IsOurs(studyRoot) ? new InputError(root, $"is in the way, and has no {DataName}; move it, or choose another folder") : unit;
    }

    /// <summary>Judges these claims in place of all earlier ones, whose rows may have changed.</summary>
    public Eff<JudgedClaim[]> Replace(IReadOnlyList<SchemeClaim> claims) => Judge(claims, isKept: _ => false);

    /// <summary>Judges these claims, and keeps the others.</summary>
    public Eff<JudgedClaim[]> Add(IReadOnlyList<SchemeClaim> claims) =>
        Judge(claims, isKept: old => !claims.Any(claim => claim.Id.Equals(old.Id, StringComparison.OrdinalIgnoreCase)));

    private static string RootIn(string studyRoot) => Path.Combine(studyRoot, "verdicts");

    private static bool IsOurs(string studyRoot) => SystemPath.IsFile(Path.Combine(RootIn(studyRoot), DataName));

    private static JudgedPoint Point(Finding finding)
    {
        static double? Finite(Option<double> end) => end.Exists(double.IsFinite) ? (double)end : null;
        return new(
            finding.Label, ClaimText.Word(finding.Verdict), finding.Trials, finding.Vacuous, finding.Open, finding.Violations,
            Finite(finding.Interval.Map(range => range.Low)), Finite(finding.Interval.Map(range => range.High)));
    }

    private Eff<JudgedClaim[]> Judge(IReadOnlyList<SchemeClaim> claims, Func<JudgedClaim, bool> isKept) => StudyFolder.OnDisk(
        Root,
        from free in EffMaybe(() => CheckFree(studyRoot))
        from earlier in IsOurs(studyRoot) ? VerdictFile.Read(Path.Combine(Root, DataName)) : SuccessEff(VerdictFile.Of([]))
        let kept = earlier.Claims.Where(isKept).ToArray()
        from withdrawn in WriteData(kept)
        from cleared in Eff(() => Clear([.. earlier.Claims.Except(kept).Select(old => old.Id)], claims))
        from fresh in EffMaybe(() => JudgeEach(claims))
        from written in WriteAll([.. kept, .. fresh])
        select fresh);

    /// <summary>An earlier counterexample must not outlive its refutation, nor the page its verdicts.</summary>
    private Unit Clear(string[] withdrawn, IEnumerable<SchemeClaim> coming)
    {
        if (withdrawn.Length > 0)
            File.Delete(Path.Combine(Root, PageName));
        return withdrawn.Concat(coming.Select(claim => claim.Id))
            .Where(id => !ClaimRunner.IdFaults("id", id).Any())
            .Select(id => Path.Combine(Root, id))
            .Where(Directory.Exists)
            .Iter(folder => Directory.Delete(folder, recursive: true));
    }

    private Fin<JudgedClaim[]> JudgeEach(IReadOnlyList<SchemeClaim> claims)
    {
        var results = new Lazy<StudyResults>(() => new(Study, StudyReport.Rows(Study, saved).ToArr()));
        return claims.Aggregate(FinSucc<JudgedClaim[]>([]), (before, claim) =>
            from earlier in before
            from next in JudgeOne(claim, results.Value).Run()
            select (JudgedClaim[])[.. earlier, next]);
    }

    private Eff<JudgedClaim> JudgeOne(SchemeClaim claim, StudyResults results) =>
        from result in claim.Over(results).Test(options)
        let folder = Path.Combine(Root, claim.Id)
        let caveat = Caveat(claim, result)
        from chart in ReadingChart.Of(claim, result).Match(chart => ChartSvg.Write(Path.Combine(folder, VerdictPage.ChartName), chart), () => unitEff)
        from evidence in result.Counterexample.Match(
            found => new EvidenceFiles(folder, source, claim, result.Witness!, options.Cancellation).Write(found.Reading).Map(Some),
            () => SuccessEff(Option<Evidence>.None))
        select new JudgedClaim(
            claim.Id, claim.Scheme.Name, claim.Statement, ClaimText.Word(result.Verdict), FindingWords.Of(claim, result) + caveat,
            TomlText.Entries(ClaimKeys.Write(claim.Stated)), claim.Measure, result.Claim.Criterion.ToString(), [.. result.Findings.Select(Point)])
        {
            Counterexample = evidence.Case as Evidence,
        };

    /// <summary>A function that was mended for the worst drop alone may have passed for unchanged.</summary>
    private string Caveat(SchemeClaim claim, ClaimResult result) =>
        result.Witness is { } witness && claim.Scheme.Outside is { Function: not null } answers
            && FunctionAnswers.AnswersOtherwise(Study, answers, witness.Unit, options.Cancellation)
            ? $" Asked again, {claim.Scheme.Name} answers that drop otherwise, so it is random or has changed. This verdict is on its saved "
                + "answers; to have it give them all anew, remove progress/answers from the results."
            : "";

    private Eff<Unit> WriteData(JudgedClaim[] claims) => AtomicFile.WriteText(Path.Combine(Root, DataName), VerdictFile.Of(claims).ToJson());

    private Eff<Unit> WriteAll(JudgedClaim[] claims)
    {
        var stated = claims.SelectMany(claim => StudyFile.ParseClaim(claim.Keys).ToOption().AsEnumerable());
        var studyText = source.Restated(Root, stated);
        var answers =
            from scheme in Study.Schemes.AsEnumerable()
            where scheme.Outside is not null
            select (scheme, Path.GetRelativePath(SystemPath.Full(Root), SystemPath.Full(scheme.Outside!.Place)));
        var page = new VerdictPage(Root, StudyReport.Headline(Study, saved), claims);
        return Outputs.WriteEach(
            WriteData(claims),
            AtomicFile.WriteText(Path.Combine(Root, StudyName), studyText),
            AtomicFile.WriteText(Path.Combine(Root, PageName), page.Html(studyText, RerunCommand.Of(StudyName, "../rerun", answers))));
    }
}
