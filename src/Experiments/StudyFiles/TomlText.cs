using System.Globalization;
using Tomlyn.Model;
using static System.FormattableString;

namespace FdDas.StudyFiles;

/// <summary>Writes a study's keys as TOML, with a line for each and tables inline, as <c>--claim</c> takes them.</summary>
internal static class TomlText
{
    public static string Lines(TomlTable table) => string.Concat(table.Select(entry => entry.Value is TomlArray { Count: > 0 } list && list[0] is TomlTable
        ? $"{Key(entry.Key)} = [\n{string.Concat(list.Select(item => $"  {Of(item)},\n"))}]\n"
        : $"{Key(entry.Key)} = {Of(entry.Value)}\n"));

    /// <summary>A table's entries on one line, without the braces.</summary>
    public static string Entries(TomlTable table) => string.Join(", ", table.Select(entry => $"{Key(entry.Key)} = {Of(entry.Value)}"));

    private static string Key(string key) => key.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_') ? key : Of(key);

    private static string Of(object? value) => value switch
    {
        TomlTable table => $"{{ {Entries(table)} }}",
        TomlArray list => $"[{string.Join(", ", list.Select(Of))}]",
        string text => $"\"{string.Concat(text.Select(c => c is '"' or '\\' || char.IsControl(c) ? Invariant($"\\u{(int)c:X4}") : c.ToString()))}\"",
        bool flag => flag ? "true" : "false",
        double number when double.IsInfinity(number) => number > 0 ? "inf" : "-inf",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
