using FdDas.Files;

namespace FdDas;

/// <summary>Results on disk. A name that ends in .mat or .npz means that format; any other means JSON.</summary>
public static class ResultFile
{
    /// <summary>Writes the file whole or not at all. Every number reads back exactly.</summary>
    public static Eff<Unit> Write(string path, Solution solution) => StoredFile.Write(path, StoredFile.FormatOf(path), ResultDocument.From(solution));

    /// <summary>A stored result. Its policy is checked against the scenario again; its status and bound are taken as written.</summary>
    public static Eff<Solution> Read(string path, Scenario scenario) => Read(path, ResultReader.Whole, root => ResultReader.ReadWhole(root, scenario));

    /// <summary>
    /// Anyone's policy, from a file with <c>active</c> or <c>selection</c>, <c>beamformers</c> and <c>uplinkPowerW</c>.
    /// Its shapes fit the scenario; <see cref="Evaluation.Of"/> tells whether it is feasible.
    /// </summary>
    public static Eff<Policy> ReadPolicy(string path, Scenario scenario) => ReadClaims(path, scenario).Map(claims => claims.Policy);

    /// <summary>A policy to start a search from. A file that has only the selection gets silent beams and users.</summary>
    internal static Eff<Policy> ReadStart(string path, Scenario scenario) =>
        Read(path, ResultReader.ClaimsOnly, root => ResultReader.ReadStart(root, scenario));

    internal static Eff<ClaimedResult> ReadClaims(string path, Scenario scenario) =>
        Read(path, ResultReader.ClaimsOnly, root => ResultReader.ReadClaims(root, scenario));

    /// <summary>The JSON text, with a final line break.</summary>
    internal static string ToJson(Solution solution) => JsonOutput.ToText(ResultDocument.From(solution));

    /// <summary>A maximum's variables, such as "value", are read only where the format says so: in a saved workspace they are the user's own.</summary>
    internal static Eff<T> Read<T>(string path, FlatVariables.Layout layout, Func<JsonField, Fin<T>> read) =>
        StoredFile.Read(path, read, entries => FlatVariables.Gather(entries, entries.Any(TagsMaximum) ? MaximumReader.Whole : layout), read);

    private static bool TagsMaximum(ArrayEntry entry) =>
        entry.Name.Equals("format", StringComparison.OrdinalIgnoreCase) && entry.Kind == ArrayEntry.Text && entry.Texts().Any(FormatTag.Maximum.Names);
}
