using System.Globalization;

namespace FdDas.Files;

/// <summary>
/// The "format" of a stored file: its kind, and the newest version. A file is written in the oldest that holds it.
/// </summary>
internal sealed record FormatTag(string Kind, int Newest)
{
    public static FormatTag Scenario { get; } = new("fddas-scenario", 3);

    public static FormatTag Result { get; } = new("fddas-result", 3);

    public static FormatTag Maximum { get; } = new("fddas-maximum", 1);

    /// <summary>The kind of a file that holds a policy: a maximum if it says so, and otherwise a result.</summary>
    public static FormatTag OfAnswer(JsonField root) => Maximum.Names(FieldOf(root).Text()) ? Maximum : Result;

    /// <summary>Whether a tag is of this kind, in any version.</summary>
    public bool Names(string tag) => tag.TrimStart().StartsWith(Kind, StringComparison.OrdinalIgnoreCase);

    public string Version(int number) => $"{Kind}/{number}";

    /// <summary>
    /// The file's version. Fails alone for another kind or a newer version, since the other keys then mean nothing.
    /// </summary>
    public Fin<int> Admit(JsonField root)
    {
        var field = FieldOf(root);
        var tag = field.Text().Trim().ToLowerInvariant();
        var version = 0;
        if (tag.Split('/') is [var kind, var number] && kind == Kind)
            _ = int.TryParse(number, CultureInfo.InvariantCulture, out version);
        if (version > Newest)
        {
            return new InputError(
                field.Spelt, $"is \"{tag}\", newer than the \"{Version(Newest)}\" that this release reads; update fddas");
        }

        if (version > 0 && tag == Version(version))
            return version;
        var known = Newest == 1 ? $"\"{Version(1)}\"" : $"from \"{Version(1)}\" to \"{Version(Newest)}\"";
        var cause = field.IsAbsent
            ? $"is missing; it must be {known}"
            : $"must be {known}, but is \"{Spelling.Excerpt(tag)}\"";
        if (new[] { Scenario, Result, Maximum }.Any(other => other != this && other.Names(tag)))
            return new InputError(field.Spelt, cause + "; is this the right file?");
        root.Log.Add(field.Path, field.Spelt, cause);
        return Newest;
    }

    /// <summary>It has a log of its own, so that looking at it records no fault.</summary>
    private static JsonField FieldOf(JsonField root) => JsonField.Root(root.Value).OpenObject("format")["format"];
}
