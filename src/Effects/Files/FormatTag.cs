using System.Globalization;

namespace FdDas.Files;

/// <summary>The "format" of a stored file: its kind and version.</summary>
internal sealed record FormatTag(string Kind, int Version)
{
    public static FormatTag Scenario { get; } = new("fddas-scenario", 1);

    public static FormatTag Result { get; } = new("fddas-result", 1);

    public override string ToString() => $"{Kind}/{Version}";

    /// <summary>Fails alone for another kind or a newer version, since the other keys then mean nothing to us.</summary>
    public Fin<Unit> Admit(JsonField root)
    {
        var field = JsonField.Root(root.Value).OpenObject("format")["format"];
        var tag = field.Text().Trim().ToLowerInvariant();
        if (tag.Split('/') is [var kind, var number] && kind == Kind && int.TryParse(number, CultureInfo.InvariantCulture, out var n) && n > Version)
            return new InputError(field.Spelt, $"is \"{tag}\", newer than the \"{this}\" that this release reads; update fddas");
        if (tag == ToString())
            return unit;
        var cause = field.IsAbsent ? $"is missing; it must be \"{this}\"" : $"must be \"{this}\", but is \"{Spelling.Excerpt(tag)}\"";
        if (new[] { Scenario, Result }.Any(other => other != this && tag.StartsWith(other.Kind, StringComparison.Ordinal)))
            return new InputError(field.Spelt, cause + "; is this the right file?");
        root.Log.Add(field.Path, field.Spelt, cause);
        return unit;
    }
}
