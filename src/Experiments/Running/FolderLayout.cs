using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FdDas.Running;

/// <summary>
/// Where things lie in a study's folder: study.json says which study it holds, and progress/ has a journal and a lock
/// for each shard, the study.json of each study that this one extends, and the answers of clients' functions.
/// </summary>
internal static partial class FolderLayout
{
    public const string ManifestName = "study.json";

    public static string ManifestPath(string root) => Path.Combine(root, ManifestName);

    public static string Progress(string root) => Path.Combine(root, "progress");

    public static string Answers(string root, string scheme) => Path.Combine(Progress(root), "answers", Studies.PlainName.Of(scheme));

    public static string EarlierPath(string root, Manifest manifest) =>
        Path.Combine(Progress(root), $"earlier-{Convert.ToHexStringLower(manifest.Fingerprint)[..16]}.json");

    public static IEnumerable<string> EarlierPaths(string root) => InProgress(root, "earlier-*.json");

    public static IEnumerable<string> Locks(string root) => InProgress(root, "shard-*.lock");

    public static IEnumerable<string> Journals(string root) =>
        InProgress(root, "*").Where(path => JournalName().IsMatch(path));

    /// <summary>The N of a journal of shard I/N.</summary>
    public static int ShardCount(string journal) =>
        int.Parse(JournalName().Match(journal).Groups[1].Value, CultureInfo.InvariantCulture);

    /// <summary>A stored manifest; null if it is missing or damaged.</summary>
    public static JsonObject? ReadRecord(string path)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path), null, options) as JsonObject ?? [] : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Null if another process holds the lock.</summary>
    public static FileStream? TryLock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private static IEnumerable<string> InProgress(string root, string pattern) => Directory.Exists(Progress(root))
        ? Directory.GetFiles(Progress(root), pattern).Order(StringComparer.Ordinal)
        : [];

    [GeneratedRegex(@"shard-[0-9]+-of-([1-9][0-9]{0,5})\.journal$")]
    private static partial Regex JournalName();
}
