using FdDas.Files;

namespace FdDas;

/// <summary>Scenarios on disk. A name that ends in .mat or .npz means that format; any other means JSON.</summary>
public static class ScenarioFile
{
    /// <summary>The scenario in a file, or every <see cref="InputError"/> in it.</summary>
    public static Eff<Scenario> Read(string path) => StoredFile.Read(path, ScenarioDocument.Read, ScenarioVariables.Layout, ScenarioVariables.Read);

    /// <summary>Writes the file whole or not at all. Every number reads back exactly.</summary>
    public static Eff<Unit> Write(string path, Scenario scenario) => Write(path, scenario, StoredFile.FormatOf(path));

    internal static Eff<Unit> Write(string path, Scenario scenario, StoredFormat format) =>
        StoredFile.Write(path, format, format == StoredFormat.Json ? ScenarioDocument.From(scenario) : ScenarioVariables.From(scenario));

    /// <summary>Reads, and passes on a warning for each value that looks like a unit slip.</summary>
    internal static Eff<Scenario> Read(string path, Action<string> warn) => Read(path).Map(scenario =>
    {
        foreach (var slip in UnitSlips.In(scenario))
            warn($"{path}: {slip}");
        return scenario;
    });

    internal static string ToJson(Scenario scenario) => JsonOutput.ToText(ScenarioDocument.From(scenario));
}
