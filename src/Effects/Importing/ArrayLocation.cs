using FdDas.Files;

namespace FdDas.Importing;

/// <summary>The parts of "FILE:VARIABLE[axes]", each of which may be left out.</summary>
/// <param name="File">The file, or null.</param>
/// <param name="Name">The variable, with any braces and fields, or empty.</param>
/// <param name="Axes">The text in brackets, or empty.</param>
internal sealed record ArrayLocation(string? File, string Name, string Axes)
{
    private static readonly string[] Extensions =
        [".mat", ".npy", ".npz", ".csv", ".tsv", ".txt", ".dat", ".h5", ".hdf5"];

    public static Fin<ArrayLocation> Parse(string option, string text) =>
        text.Count('[') == text.Count(']')
            ? Split(text)
            : new InputError(
                option, $"the brackets in '{Spelling.Excerpt(text)}' do not match; put the whole value in quotes");

    public static ArrayLocation Split(string text)
    {
        var bracket = text.EndsWith(']') ? Math.Max(0, LastOutside(text, '[', '[', ']')) : text.Length;
        var where = text[..bracket].Trim();
        var axes = text[bracket..];
        var brace = where.IndexOf('{', StringComparison.Ordinal);
        if (IsFileName(where) && (brace < 0 || Files.SystemPath.IsFile(where)))
            return new(where, "", axes);
        var colon = LastOutside(where, ':', '{', '}');
        if (colon > 0)
            return new(where[..colon], where[(colon + 1)..], axes);
        return brace > 0 && IsFileName(where[..brace])
            ? new(where[..brace], where[brace..], axes)
            : new(null, where, axes);
    }

    private static bool IsFileName(string text) =>
        Extensions.Contains(Path.GetExtension(text), StringComparer.OrdinalIgnoreCase);

    /// <summary>The last place of a character that no pair of brackets encloses, or −1.</summary>
    private static int LastOutside(string text, char wanted, char open, char close)
    {
        var depth = 0;
        for (var at = text.Length - 1; at >= 0; at--)
        {
            depth += text[at] == close ? 1 : text[at] == open ? -1 : 0;
            if (depth <= 0 && text[at] == wanted)
                return at;
        }

        return -1;
    }
}
