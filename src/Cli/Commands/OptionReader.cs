using System.CommandLine;
using TextOption = System.CommandLine.Option<string>;

namespace FdDas.Cli;

/// <summary>Reads options' values and collects their faults, so that all are told at once. An option that is absent or faulty is none.</summary>
internal sealed class OptionReader(ParseResult parsed)
{
    private readonly List<Error> faults = [];

    public T Choice<T>(TextOption option, T otherwise)
        where T : struct, Enum =>
            Value(option, OptionText.Named<T>, $"one of {OptionText.Names<T>().Replace("|", ", ", StringComparison.Ordinal)}").IfNone(otherwise);

    public LanguageExt.Option<double> Number(TextOption option) => Value(option, OptionText.Number, "a number");

    public LanguageExt.Option<Arr<double>> Numbers(TextOption option) =>
        Value(option, text => OptionText.List(text, OptionText.Number), "a number or a list of numbers");

    public LanguageExt.Option<T> Whole<T>(TextOption option)
        where T : System.Numerics.INumber<T> => Value(option, OptionText.Whole<T>, "a whole number");

    public LanguageExt.Option<Watts> Power(TextOption option) =>
        Value(option, OptionText.Number, "a number of watts").Map(watts => new Watts(watts));

    public LanguageExt.Option<TimeSpan> Seconds(TextOption option) =>
        Value(option, OptionText.Number, "a number of seconds").Map(seconds => TimeSpan.FromSeconds(Math.Clamp(seconds, 0, 1e10)));

    /// <summary>"all" is none too.</summary>
    public LanguageExt.Option<Arr<int>> Selection(TextOption option) => OptionText.ParseActive(parsed.GetValue(option) ?? "all").IfFail(fault =>
    {
        faults.Add(fault);
        return None;
    });

    /// <summary>The value, unless a fault was met.</summary>
    public Fin<T> Unless<T>(T value) => InputError.Unless(faults, () => value);

    public LanguageExt.Option<T> Value<T>(TextOption option, Func<string, LanguageExt.Option<T>> parse, string expected)
    {
        var text = parsed.GetValue(option);
        var value = text is null ? None : parse(text);
        if (text is not null && value.IsNone)
            faults.Add(new InputError(option.Name, $"must be {expected}, but is '{text}'"));
        return value;
    }
}
