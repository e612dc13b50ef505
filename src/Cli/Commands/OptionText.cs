using System.Globalization;

namespace FdDas.Cli;

/// <summary>Options that are taken as text, and what that text may spell.</summary>
internal static class OptionText
{
    /// <summary>"all", "none", a list such as 0,3,5 or a mask such as true,false,true; every antenna is <c>None</c>.</summary>
    public static Fin<LanguageExt.Option<Arr<int>>> ParseActive(string text) => text.Trim().ToUpperInvariant() switch
    {
        "ALL" => LanguageExt.Option<Arr<int>>.None,
        "NONE" or "" => Some(Arr<int>.Empty),
        _ when List(text, Flag).Case is Arr<bool> mask => Some(Enumerable.Range(0, mask.Count).Where(l => mask[l]).ToArr()),
        _ => List(text, Whole<int>).Match(
            list => FinSucc(Some(list)),
            () => new InputError("--active", $"must be all, none or a list such as 0,3,5, but is '{text}'")),
    };

    /// <summary>A mask of another length was meant for something else, such as the sites.</summary>
    public static Fin<Scenario> CheckMask(string? text, Scenario scenario) =>
        text is not null && List(text, Flag).Case is Arr<bool> mask && mask.Count != scenario.Antennas.Count
            ? new InputError("--active", $"has {mask.Count} entries, but needs {scenario.Antennas.Count}: one for each antenna")
            : scenario;

    public static System.CommandLine.Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static string Names<T>()
        where T : struct, Enum => string.Join('|', Enum.GetNames<T>()).ToLowerInvariant();

    public static LanguageExt.Option<T> Named<T>(string text)
        where T : struct, Enum => text.All(char.IsLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : None;

    public static LanguageExt.Option<bool> Flag(string text) => bool.TryParse(text, out var value) ? value : None;

    public static LanguageExt.Option<double> Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : None;

    public static LanguageExt.Option<T> Whole<T>(string text)
        where T : System.Numerics.INumber<T> =>
            T.TryParse(text, NumberStyles.Integer | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value) ? value : None;

    public static LanguageExt.Option<Arr<T>> List<T>(string text, Func<string, LanguageExt.Option<T>> parse)
    {
        var items = text.Split(',').Select(parse).ToArray();
        return items.All(item => item.IsSome) ? items.Select(item => (T)item).ToArr() : None;
    }
}
