using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>Writes a study's scenarios, for an algorithm that runs elsewhere.</summary>
internal static class DropFiles
{
    public static Eff<Unit> Write(Study study, string folder, StoredFormat format, RunOptions options) =>
        from named in string.IsNullOrWhiteSpace(folder) ? FailEff<Unit>(new InputError("folder", "has no name")) : unitEff
        from readable in StudyRules.CheckFiles(study)
        from apart in study.Files.Exists(files => files.Exists(file => LiesIn(folder, file)))
            ? FailEff<Unit>(new InputError(folder, "holds the study's own scenarios; choose another folder"))
            : unitEff
        from written in EffMaybe(() => WriteEach(study, folder, format, options))
        select unit;

    private static bool LiesIn(string folder, string file) => InputFile.IsSame(file, Path.Combine(folder, Path.GetFileName(file)));

    private static Fin<Unit> WriteEach(Study study, string folder, StoredFormat format, RunOptions options)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        for (var done = 0; done < study.UnitCount; done++)
        {
            if (options.Cancellation.IsCancellationRequested)
                return Errors.Cancelled;
            var path = Path.Combine(folder, $"{DropName.Of(study, done)}.{format.ToString().ToLowerInvariant()}");
            var written = DropSource.Given(study, done).Bind(scenario => ScenarioFile.Write(path, scenario, format)).Run();
            if (written.IsFail)
                return written;
            options.Progress?.Invoke(new(done + 1, study.UnitCount, clock.Elapsed / (done + 1) * (study.UnitCount - done - 1)));
        }

        return unit;
    }
}
