using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>Keeps the saved answers of a client's function true to the function as it is now.</summary>
internal static class FunctionAnswers
{
    private const string SourceName = "function.txt";
    private const int DropsAskedAgain = 3;

    /// <summary>Relative: far above rounding, and the accuracy to which a policy is checked.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// Forgets each function's errors, which may have been the machine's. It forgets all its answers if its code has changed,
    /// or if it answers one of a few drops otherwise than before. Returns the names of those functions.
    /// </summary>
    public static Eff<string[]> ForgetOutdated(StudyFolder folder, CancellationToken cancellation) => StudyFolder.OnDisk(folder.Root, EffMaybe(() =>
    {
        string[] changed =
        [
            .. from scheme in folder.Study.Schemes.AsEnumerable()
               where scheme.Outside is { Function: { } function } answers && Refresh(folder.Study, answers, function, cancellation)
               select scheme.Name,
        ];
        return cancellation.IsCancellationRequested ? FinFail<string[]>(Errors.Cancelled) : changed;
    }));

    /// <summary>Fails if a later run has put the answers of other code in the folder.</summary>
    public static Eff<Unit> ConfirmSameCode(StudyFolder folder) => StudyFolder.OnDisk(folder.Root, EffMaybe(() => InputError.Unless(
        from scheme in folder.Study.Schemes.AsEnumerable()
        where scheme.Outside is { Function: { } function } answers && HasOtherCode(answers, function)
        select (Error)new InputError(folder.Root, $"now holds the answers of another version of {scheme.Name}; run the study again"),
        () => unit)));

    /// <summary>Whether a function, asked again, answers a drop otherwise than its saved answer does.</summary>
    public static bool AnswersOtherwise(Study study, OutsideAnswers answers, int unit, CancellationToken cancellation) =>
        DropSource.Given(study, unit).Run().Exists(scenario =>
            !AreAlike(answers.Read(DropName.Of(study, unit), scenario), answers.Ask(scenario, cancellation)));

    private static string SourcePath(OutsideAnswers answers) => Path.Combine(SystemPath.Of(answers.Place), SourceName);

    private static bool HasOtherCode(OutsideAnswers answers, ClientFunction function) =>
        File.Exists(SourcePath(answers)) && File.ReadAllText(SourcePath(answers)) != function.Source;

    private static bool Refresh(Study study, OutsideAnswers answers, ClientFunction function, CancellationToken cancellation)
    {
        var folder = Directory.CreateDirectory(SystemPath.Of(answers.Place));

        // A power cut can leave a file empty.
        Delete(folder.EnumerateFiles().Where(file => file.Extension == OutsideAnswers.ErrorExtension || file.Length == 0));
        var hasChanged = HasOtherCode(answers, function) || AnswersSomeOtherwise(study, answers, cancellation);
        if (cancellation.IsCancellationRequested)
            return false;
        if (hasChanged)
            Delete(folder.EnumerateFiles().Where(file => OutsideAnswers.Extensions.Contains(file.Extension)));
        AtomicFile.WriteText(SourcePath(answers), function.Source).Run().ThrowIfFail();
        return hasChanged;
    }

    private static void Delete(IEnumerable<FileInfo> files)
    {
        foreach (var file in files)
            file.Delete();
    }

    private static bool AnswersSomeOtherwise(Study study, OutsideAnswers answers, CancellationToken cancellation)
    {
        int[] answered = [.. Enumerable.Range(0, study.UnitCount).Where(unit => answers.FilesOf(DropName.Of(study, unit)).Length > 0)];
        return SpotCheck.Spread(answered, DropsAskedAgain).Any(unit => AnswersOtherwise(study, answers, unit, cancellation));
    }

    /// <summary>A function that fails now shows nothing of its earlier answers.</summary>
    private static bool AreAlike(Fin<GivenAnswer> saved, Fin<GivenAnswer> fresh) => (saved.ToOption().Case, fresh.ToOption().Case) switch
    {
        (_, null) => true,
        (GivenAnswer.Selection one, GivenAnswer.Selection other) => AreAlike(one.Active, other.Active),
        (GivenAnswer.Whole one, GivenAnswer.Whole other) =>
            AreAlike(one.Policy.Active, other.Policy.Active) && AreAlike(Sizes(one.Policy), Sizes(other.Policy)),
        (var one, var other) => Equals(one, other),
    };

    private static bool AreAlike(Arr<int> one, Arr<int> other) => one.ToArray().Order().SequenceEqual(other.ToArray().Order());

    private static bool AreAlike(double[] one, double[] other) =>
        one.Zip(other).All(pair => Math.Abs(pair.Item1 - pair.Item2) <= Tolerance * Math.Abs(pair.Item1));

    /// <summary>Each user's power. A beam's phase may differ from run to run, and means nothing.</summary>
    private static double[] Sizes(Policy policy) =>
    [
        .. policy.Beamformers.Map(beam => beam.ToArray().Sum(entry => entry.Magnitude * entry.Magnitude)),
        .. policy.UplinkPower.Map(power => power.Value),
    ];
}
