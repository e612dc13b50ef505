using System.Globalization;

namespace FdDas.Model.Drawing;

/// <summary>The values that a parameter may take. A choice among words is held as the word's index.</summary>
internal sealed record NumberRange(double Least, double Most, bool IsWhole, IReadOnlyList<string> Words)
{
    public static NumberRange Real(double least, double most) => new(least, most, false, []);

    public static NumberRange Whole(double least, double most) => new(least, most, true, []);

    public static NumberRange OneOf(params string[] words) => new(0, words.Length - 1, true, words);

    public string Show(double value) =>
        Words.Count > 0 && Holds(value) ? Words[(int)value]
        : double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf")
        : value.ToString("R", CultureInfo.InvariantCulture);

    public Fin<double> Check(string place, double value) => Holds(value) ? value : Refuse(place, Show(value));

    public Fin<double> Parse(string place, string text)
    {
        var word = text.Trim().ToLowerInvariant().Replace('−', '-');
        var value = Words.Count > 0 ? Words.ToList().FindIndex(known => Letters(known) == Letters(word)) : Number(word);
        return Holds(value) ? value : Refuse(place, $"'{text}'");

        static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit));
    }

    private static double Number(string word) => word switch
    {
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN,
    };

    private bool Holds(double value) => value >= Least && value <= Most && (!IsWhole || double.IsInteger(value) || double.IsInfinity(value));

    private Fin<double> Refuse(string place, string given) => new InputError(place, Words.Count > 0
        ? $"must be {string.Join(" or ", Words)}, but is {given}"
        : $"must be a {(IsWhole ? "whole " : "")}number from {Show(Least)} to {Show(Most)}, but is {given}");
}
