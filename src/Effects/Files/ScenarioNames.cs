namespace FdDas.Files;

/// <summary>Which variable of a .mat or .npz file is which key of a scenario. A saved workspace holds others too.</summary>
internal static class ScenarioNames
{
    /// <summary>Each variable, with the JSON key that may stand for it where that differs.</summary>
    private static readonly (string Key, string? InJson)[] Variables =
    [
        ("format", null), ("convention", null), ("Hd", null), ("Hu", null),
        ("Hsi", "selfInterference"), ("G", "crossChannel"), ("site", "antennas.site"),
        .. Power("staticPower"),
        .. Power("activePower", "antennas.activePower"),
        .. Power("idlePower", "antennas.idlePower"),
        .. Power("antennaMaxPower", "antennas.maxPower"),
        .. Power("antennaNoise", "antennas.noise"),
        ("downlinkEfficiency", "downlink.amplifierEfficiency"), ("downlinkWeight", null), ("downlinkMinSinrDb", null),
        .. Power("downlinkNoise"),
        ("uplinkEfficiency", "uplink.amplifierEfficiency"), ("uplinkWeight", null), ("uplinkMinSinrDb", null),
        .. Power("uplinkMaxPower"),
        ("positions_sites", null), ("positions_downlinkUsers", null), ("positions_uplinkUsers", null),
        ("receiver", "uplink.receiver"), ("maxActive", "antennas.maxActive"),
        .. Power("sitePower", "antennas.sitePower"),
        .. Power("siteMaxPower", "antennas.siteMaxPower"),
        .. Power("downlinkMaxPower"),
        ("HdErrorVariance", null), ("HuErrorVariance", null), ("HsiErrorVariance", "selfInterferenceErrorVariance"),
    ];

    private static readonly Dictionary<string, string> KeyOfSpelling = Variables
        .SelectMany(variable => new[] { variable.Key, variable.InJson }.OfType<string>()
            .Select(spelling => (Plain(spelling), variable.Key)))
        .ToDictionary();

    public static string[] Keys { get; } = [.. Variables.Select(variable => variable.Key)];

    /// <summary>The scenario's variables under their keys. The name that we write wins over another spelling.</summary>
    public static ArrayEntry[] Known(ArrayEntry[] entries) =>
    [
        .. from entry in entries
           let key = KeyOf(entry)
           where key is not null && !IsShadowed(entry, entries)
           select entry with { Name = key },
    ];

    /// <summary>A warning for each other variable that is like a key, and one for all the rest.</summary>
    public static IEnumerable<string> PassedOver(ArrayEntry[] entries)
    {
        if (!entries.Any(entry => KeyOf(entry) == "format"))
            yield break;
        foreach (var entry in entries.Where(entry => IsShadowed(entry, entries)))
            yield return $"{Quoted(entry)} is passed over, since '{KeyOf(entry)}' is given too";

        var unknown = entries.Where(entry => KeyOf(entry) is null).ToLookup(entry => Nearest(entry.Name));
        foreach (var alike in unknown)
        {
            var names = string.Join(", ", alike.Select(Quoted));
            var verdict = alike.Count() == 1 ? "is not a known key, and is" : "are not known keys, and are";
            yield return $"{names} {verdict} passed over{(alike.Key is null ? "" : $"; did you mean '{alike.Key}'?")}";
        }
    }

    private static (string, string?)[] Power(string stem, string? inJson = null) =>
        [(stem + "W", inJson is null ? null : inJson + "W"), (stem + "Dbm", inJson is null ? null : inJson + "Dbm")];

    /// <summary>A struct's field counts as its name joined to the struct's.</summary>
    private static string Plain(string name) => JsonObject.Plain(name.Replace('.', '_'));

    private static string? KeyOf(ArrayEntry entry) => KeyOfSpelling.GetValueOrDefault(Plain(entry.Name));

    private static bool IsShadowed(ArrayEntry entry, ArrayEntry[] entries) =>
        KeyOf(entry) is { } key && key != entry.Name && entries.Any(other => other.Name == key);

    /// <summary>The key of a spelling that is a few edits away, or else of the longest that the name holds.</summary>
    private static string? Nearest(string name)
    {
        // Any short name is a few edits from Hd or G.
        var spellings = KeyOfSpelling.Keys.Where(spelling => spelling.Length > 3).ToArray();
        var nearest = Spelling.Closest(name, spellings)
            ?? spellings.Where(Plain(name).Contains).MaxBy(spelling => spelling.Length);
        return nearest is null ? null : KeyOfSpelling[nearest];
    }

    private static string Quoted(ArrayEntry entry) => $"'{Spelling.Excerpt(entry.Name)}'";
}
