using System.Globalization;
using FdDas.Files;
using FdDas.Model.Drawing;
using Tomlyn.Model;

namespace FdDas.StudyFiles;

/// <summary>A value in a TOML file, possibly absent. Reading it wrongly logs a fault and goes on, so that all faults show at once.</summary>
internal sealed record TomlField(string Place, object? Value, List<Error> Faults)
{
    public bool IsAbsent => Value is null;

    /// <summary>The items of an array; a lone value is a list of one.</summary>
    public IEnumerable<TomlField> Items => Value switch
    {
        null => [],
        TomlArray array => array.Select((item, i) => new TomlField($"{Place}[{i}]", item, Faults)),
        TomlTableArray tables => tables.Select((item, i) => new TomlField($"{Place}[{i}]", item, Faults)),
        _ => [this],
    };

    private string Shown => Value switch
    {
        TomlTable => "a table",
        TomlArray or TomlTableArray => "a list",
        bool flag => flag ? "true" : "false",
        _ => Spelling.Excerpt(Convert.ToString(Value, CultureInfo.InvariantCulture) ?? ""),
    };

    /// <summary>Names match whatever their case, and with _ or a space for -.</summary>
    public static string? Match(string typed, IEnumerable<string> known) => known.FirstOrDefault(name => Plain(name) == Plain(typed));

    public void Refuse(string cause) => Faults.Add(new InputError(Place, cause));

    /// <summary>A table's entries under their proper names, in the order of the file.</summary>
    public OrderedDictionary<string, TomlField> Entries(IEnumerable<string> known, Func<string, string?>? belongsElsewhere = null)
    {
        var entries = new OrderedDictionary<string, TomlField>();
        if (Value is not (null or TomlTable))
            Refuse($"must be a table, but is {Shown}");
        foreach (var (key, value) in Value as TomlTable ?? [])
        {
            var field = new TomlField(Place == "" ? Spelling.Excerpt(key) : $"{Place}.{Spelling.Excerpt(key)}", value, Faults);
            if (Match(key, known) is not { } name)
                field.Refuse(belongsElsewhere?.Invoke(key) ?? $"unknown key; {Spelling.Hint(key, known)}");
            else if (!entries.TryAdd(name, field))
                field.Refuse($"gives {name} a second time");
        }

        return entries;
    }

    public Option<double> Number(NumberRange range) => IsAbsent ? None : Logged(range.Parse(Place, Shown));

    public Option<long> Integer() => IsAbsent ? None : Logged<long>(long.TryParse(Shown, CultureInfo.InvariantCulture, out var number)
        ? number
        : new InputError(Place, $"must be a whole number, but is '{Shown}'"));

    public Option<bool> Flag() =>
        IsAbsent ? None : Logged<bool>(Value is bool flag ? flag : new InputError(Place, $"must be true or false, but is {Shown}"));

    public Option<string> Text() =>
        IsAbsent ? None : Logged<string>(Value is string text ? text : new InputError(Place, $"must be text in quotes, but is {Shown}"));

    public Option<T> OneOf<T>(IEnumerable<T> choices, Func<T, string> name) =>
        Text().Bind(typed => Logged<T>(Match(typed, choices.Select(name)) is { } found
        ? choices.First(choice => name(choice) == found)
        : new InputError(Place, $"'{Shown}' is unknown; {Spelling.Hint(typed, choices.Select(name))}")));

    private static string Plain(string name) => name.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');

    private Option<T> Logged<T>(Fin<T> result)
    {
        result.IfFail(Faults.Add);
        return result.ToOption();
    }
}
