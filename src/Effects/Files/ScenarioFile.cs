using FdDas.Files;

namespace FdDas;

/// <summary>Scenarios on disk. A name that ends in .mat or .npz means that format; any other means JSON.</summary>
public static class ScenarioFile
{
    /// <summary>The scenario in a file, or every <see cref="InputError"/> in it.</summary>
    public static Eff<Scenario> Read(string path) => ReadKeys(path, _ => { });

    /// <summary>
    /// Reads, and passes on a warning for each variable of a .mat or .npz file that is no key of a scenario, and for
    /// each value that looks like a unit slip.
    /// </summary>
    public static Eff<Scenario> Read(string path, Action<string> warn) =>
        ReadKeys(path, warning => warn($"{path}: {warning}")).Map(scenario =>
        {
            foreach (var slip in UnitSlips.In(scenario))
                warn($"{path}: {slip}");
            return scenario;
        });

    /// <summary>Writes the file whole or not at all. Every number reads back exactly.</summary>
    public static Eff<Unit> Write(string path, Scenario scenario) => Write(path, scenario, StoredFile.FormatOf(path));

    internal static Eff<Unit> Write(string path, Scenario scenario, StoredFormat format) =>
        StoredFile.Write(path, format, format == StoredFormat.Json ? ScenarioDocument.From(scenario) : ScenarioVariables.From(scenario));

    /// <summary>
    /// The warnings of unknown variables in many files, each once. A file that cannot be read is left to its reader.
    /// </summary>
    internal static IEnumerable<string> PassedOver(IEnumerable<string> paths) =>
        from path in paths
        from warning in PassedOver(path).Run().IfFail([])
        group path by warning into files
        let others = files.Count() > 1 ? $" and {files.Count() - 1} more" : ""
        select $"{files.First()}{others}: {files.Key}";

    internal static string ToJson(Scenario scenario) => JsonOutput.ToText(ScenarioDocument.From(scenario));

    private static Eff<string[]> PassedOver(string path) => InputFile.Open(path, stream => FinSucc<string[]>(
        StoredFile.HoldsVariables(path, stream) ? [.. ScenarioNames.PassedOver(ArrayFile.Entries(path, stream))] : []));

    private static Eff<Scenario> ReadKeys(string path, Action<string> warn)
    {
        Stored.Group Gather(ArrayEntry[] entries)
        {
            foreach (var warning in ScenarioNames.PassedOver(entries))
                warn(warning);
            return ScenarioVariables.Gather(entries);
        }

        return StoredFile.Read(path, ScenarioDocument.Read, Gather, ScenarioVariables.Read);
    }
}
