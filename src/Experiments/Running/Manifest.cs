using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using FdDas.Experiments;
using FdDas.Model.Drawing;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>Everything that decides a study's results, as study.json records it. A user's functions are known only by name.</summary>
internal sealed class Manifest
{
    private const string Format = "fddas-study-folder/1";

    private readonly JsonObject entries;

    private Manifest(JsonObject entries)
    {
        this.entries = entries;
        Text = entries.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";
        Fingerprint = SHA256.HashData(Encoding.UTF8.GetBytes(Text));
    }

    public string Text { get; }

    public byte[] Fingerprint { get; }

    /// <summary>The release that computed the results.</summary>
    public string Version => entries["version"]!.ToString();

    public static string ThisVersion => typeof(Study).Assembly.GetName().Version!.ToString(3);

    /// <summary>Reads the study's scenario files, if it has any.</summary>
    public static Manifest Of(Study study, string version) =>
        new(new(Entries(study, version).Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value))));

    /// <summary>Each way in which a stored manifest differs from this one.</summary>
    public IEnumerable<string> Differences(JsonObject stored) =>
        from key in entries.Concat(stored).Select(entry => entry.Key).Distinct()
        let there = stored[key]?.ToString() ?? "absent"
        let here = entries[key]?.ToString() ?? "absent"
        where there != here
        select $"{key} is {there} there and {here} here";

    private static IEnumerable<(string Key, string Value)> Entries(Study study, string version) =>
    [
        ("format", Format),
        ("version", version),
        ("drops", study.DropCount.ToString(CultureInfo.InvariantCulture)),
        study.Files.Match(
            files => ("scenarios", Digest(files.Take(study.DropCount))),
            () => ("seed", study.Seed.ToString(CultureInfo.InvariantCulture))),
        ("channels", study.Files.IsSome ? "files" : study.ChannelModel is null ? "paper" : "own model"),
        .. OptionalEntries(study),
        .. NetworkParameters.All
            .Where(parameter =>
                study.Sweeps.All(sweep => sweep.Name != parameter.Name) && (study.Files.IsNone || study.Imposed.Contains(parameter.Name)))
            .Where(parameter => !parameter.IsExtension || study.Files.IsSome
                || parameter.Get(study.Network) != parameter.Get(PaperNetwork.Default))
            .Select(parameter => ($"network.{parameter.Name}", parameter.Show(study.Network))),
        ("sweep", List(study.Sweeps.Map(sweep => sweep.Name))),
        .. study.Sweeps.Map(sweep => ($"sweep.{sweep.Name}", List(sweep.Values.Map(sweep.Parameter.Range.Show)))),
        ("schemes", List(study.Schemes.Map(scheme => scheme.Name))),
        .. study.Schemes.Map(scheme => ($"scheme.{scheme.Name}", Describe(scheme))),
        ("metrics", List(study.Metrics.Map(metric => metric.Name))),
    ];

    /// <summary>
    /// Absent where they do not apply, so that other studies keep the fingerprint of their saved folders.
    /// </summary>
    private static IEnumerable<(string Key, string Value)> OptionalEntries(Study study)
    {
        if (study.Goal is { } goal)
            yield return ("goal", Describe(goal, new GoalOptions(goal.Goal), nameof(GoalOptions.Goal)));
        if (study.VerifiesProofs)
            yield return ("verify", "true");
        if (!study.Transforms.IsEmpty)
            yield return ("transforms", study.Transforms.Count.ToString(CultureInfo.InvariantCulture));
        if (study.Files.IsSome && (!study.Transforms.IsEmpty || study.Schemes.Exists(scheme => scheme.Varies)))
            yield return ("seed", study.Seed.ToString(CultureInfo.InvariantCulture));
    }

    private static string Describe(Scheme scheme) => scheme.Architecture?.Name
        ?? string.Concat(scheme.Rivals.Map(rival => $"{rival.Name} by "))
            + (scheme.Call is { } call ? Describe(call) : scheme.Outside is null ? "own function" : "outside answers");

    private static string Describe(SolverCall call) => call.GoalMethod == GoalMethod.Wmmse
        ? "Method Wmmse"
        : Describe(call.Options with { Threads = None }, SolveOptions.Default, nameof(SolveOptions.Method));

    /// <summary>
    /// One option, and the others that differ from their defaults. By reflection, so that an option added later cannot be
    /// forgotten here.
    /// </summary>
    private static string Describe<T>(T options, T defaults, string always) => List(
        from property in typeof(T).GetProperties().Where(property => property.CanWrite)
            .OrderBy(property => property.Name, StringComparer.Ordinal)
        let value = Describe(property.GetValue(options))
        where value != Describe(property.GetValue(defaults)) || property.Name == always
        select $"{property.Name} {value}");

    private static string Describe(object? value) => value switch
    {
        IOptional optional => optional.MatchUntyped(Describe, () => "none"),
        System.Collections.IEnumerable items and not string => $"[{List(items.Cast<object>().Select(Describe))}]",
        Watts power => Describe(power.Value),
        Policy policy => Digest(policy),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A policy's own text is cut short, so two long ones could read alike.</summary>
    private static string Digest(Policy policy)
    {
        var whole = Describe(new object[] { policy.Active, policy.Beamformers, policy.UplinkPower });
        return "SHA-256 " + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(whole)))[..16];
    }

    private static string Digest(IEnumerable<string> files)
    {
        using var all = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var path in files)
        {
            using var file = File.OpenRead(Files.SystemPath.Of(path));
            all.AppendData(Encoding.UTF8.GetBytes(Path.GetFileName(path)));
            all.AppendData(SHA256.HashData(file));
        }

        return "SHA-256 " + Convert.ToHexStringLower(all.GetHashAndReset())[..16];
    }

    private static string List(IEnumerable<string> items) => string.Join(", ", items);
}
