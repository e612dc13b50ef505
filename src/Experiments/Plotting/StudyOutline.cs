using System.Globalization;
using System.Text.RegularExpressions;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Model.Drawing;
using FdDas.Running;
using JsonObject = System.Text.Json.Nodes.JsonObject;

namespace FdDas.Plotting;

/// <summary>
/// What study.json says of a study's shape. The <paramref name="Study"/> has its sweeps, its number of drops and enough of
/// its goal to name the metrics. It cannot be run, since the user's functions are not stored.
/// </summary>
internal sealed partial record StudyOutline(Study Study, string[] Schemes)
{
    private const long MostUnits = 100_000_000;

    public static Eff<StudyOutline> Read(string root) =>
        from located in StudyFolder.Locate(root)
        let path = FolderLayout.ManifestPath(located)
        from outline in File.Exists(path)
            ? InputFile.Open(path, _ => Parse(FolderLayout.ReadRecord(path) ?? []).ToFin(new InputError(path, "is not the record of a study")))
            : FailEff<StudyOutline>(new InputError(root, $"is not the folder of a study: it has no {FolderLayout.ManifestName}"))
        select outline;

    private static Option<StudyOutline> Parse(JsonObject record)
    {
        Option<Sweep>[] sweeps = [.. Named(record, "sweep.").Select(entry => SweepOf(entry.Name, entry.Value))];
        var hasDrops = int.TryParse(record["drops"]?.ToString(), CultureInfo.InvariantCulture, out var drops) && drops > 0;
        var units = sweeps.Somes().Aggregate((double)drops, (count, sweep) => count * sweep.Values.Count);
        if (!hasDrops || sweeps.Any(sweep => sweep.IsNone) || units > MostUnits)
            return None;

        var study = Study.Of(PaperNetwork.Default).Drops(drops) with { Sweeps = sweeps.Somes().ToArr() };
        return new StudyOutline(
            GoalOf(record["goal"]?.ToString() ?? "").Match(study.Maximise, study), [.. Named(record, "scheme.").Select(entry => entry.Name)]);
    }

    private static IEnumerable<(string Name, string Value)> Named(JsonObject record, string prefix) =>
        from entry in record
        where entry.Key.StartsWith(prefix, StringComparison.Ordinal)
        select (entry.Key[prefix.Length..], entry.Value?.ToString() ?? "");

    private static Option<Sweep> SweepOf(string name, string values)
    {
        Sweep empty = new(name, Arr<double>.Empty) { IsOwn = NetworkParameters.All.All(parameter => parameter.Name != name) };
        return Assignment.All(values.Split(", ").Select(value => empty.Parameter.Range.Parse(name, value)))
            .Map(parsed => empty with { Values = parsed.ToArr() }).ToOption();
    }

    /// <summary>A heading says only whether there are weights, so any one stands for them.</summary>
    private static Option<GoalOptions> GoalOf(string description) => Enum.TryParse<Goal>(GoalName().Match(description).Groups[1].Value, out var goal)
        ? new GoalOptions(goal) { DownlinkWeights = description.Contains("Weights", StringComparison.Ordinal) ? Array(1.0) : Arr<double>.Empty }
        : None;

    [GeneratedRegex(@"\bGoal (\w+)")]
    private static partial Regex GoalName();
}
