namespace FdDas.Files;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    private const int LongestShown = 60;

    /// <summary>"did you mean 'x'?" where a known name is close, otherwise the known names.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        var names = known.ToArray();
        return Closest(typed, names) is { } name ? $"did you mean '{name}'?" : $"expected one of: {string.Join(", ", names)}";
    }

    /// <summary>The known name that is a few edits away, or that begins or ends with what was typed; otherwise null.</summary>
    public static string? Closest(string typed, IEnumerable<string> known)
    {
        var plain = Plain(typed.Length > 200 ? typed[..200] : typed);
        var ranked = known.Select(name => (Name: name, Plain: Plain(name))).OrderBy(name => Distance(plain, name.Plain)).ToArray();
        return ranked.FirstOrDefault(name => Distance(plain, name.Plain) <= Math.Max(1, name.Plain.Length / 3)).Name
            ?? ranked.FirstOrDefault(name => plain.Length >= 3 && name.Plain.Contains(plain, StringComparison.Ordinal)).Name;
    }

    /// <summary>A user's text made fit for a one-line message: short, and without control characters.</summary>
    public static string Excerpt(string text) => text.Length > LongestShown ? Printable(text[..LongestShown]) + "…" : Printable(text);

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        }

        return d[a.Length, b.Length];
    }
}
