using FdDas.Files;

namespace FdDas.Plotting;

/// <summary>An option's NAME=TEXT. Either side may itself hold an equals sign.</summary>
internal sealed record Assignment(string Name, string Text)
{
    /// <summary>The name is the longest known one that fits.</summary>
    public static Fin<Assignment> Parse(string option, string given, IReadOnlyList<string> names)
    {
        if (names.Where(name => given.StartsWith(name + "=", StringComparison.Ordinal)).MaxBy(name => name.Length) is { } known)
            return new Assignment(known, given[(known.Length + 1)..]);
        return given.Split('=', 2) is [var typed, _]
            ? Unknown(option, typed, names)
            : new InputError(option, $"must be a name, an equals sign and a value, but is '{Spelling.Excerpt(given)}'");
    }

    public static InputError Unknown(string option, string typed, IReadOnlyList<string> names) => new(
        option, $"'{Spelling.Excerpt(typed)}' is not in this study; {(names.Count == 0 ? "there is none to choose" : Spelling.Hint(typed, names))}");

    /// <summary>Every value, or every fault.</summary>
    public static Fin<T[]> All<T>(IEnumerable<Fin<T>> results)
    {
        Fin<T>[] all = [.. results];
        return InputError.Unless(all.SelectMany(InputError.In), () => all.Select(result => result.ThrowIfFail()).ToArray());
    }
}
