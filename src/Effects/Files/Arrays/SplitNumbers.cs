using System.Text.RegularExpressions;

namespace FdDas.Files;

/// <summary>Complex numbers that a table's separator runs through: (1.5,2), and 1.5 beside 2i.</summary>
internal static partial class SplitNumbers
{
    private const string Number = @"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?";

    /// <summary>
    /// Writes each (re,im) of C++ or Fortran as re+imi. Among other numbers, (1,5) may be a spreadsheet's −1.5, so pairs
    /// must show a sign, point or exponent somewhere, or be all that there is.
    /// </summary>
    public static string JoinPairs(string text)
    {
        if (!Pair().IsMatch(text))
            return text;
        var arePairs = Pair().Matches(text).Any(pair => pair.Value.Any("-+.eEdD".Contains))
            || !Pair().Replace(text, "").Any(char.IsAsciiDigit);
        return arePairs ? Pair().Replace(text.Replace(")(", ") (", StringComparison.Ordinal), AsSum) : text;
    }

    /// <summary>
    /// The rows with their parts joined, where real and imaginary cells alternate in each, perhaps after whole numbers
    /// that label it. Otherwise null. A table of only 0, ±1 and ±i is taken to mean those entries.
    /// </summary>
    public static TableCell[][]? JoinNeighbours(TableCell[][] rows)
    {
        var labels = System.Array.FindIndex(rows[0], cell => cell.HasImaginaryUnit) - 1;
        var isSplit = labels >= 0
            && rows.All(row => row[..labels].All(cell => cell.IsWhole) && row[labels..].Chunk(2).All(AreParts))
            && rows.Any(row => row[labels..].Any(cell => cell.Value.Magnitude is not (0 or 1)));
        TableCell[] Joined(TableCell[] row) => [.. row[..labels], .. row[labels..].Chunk(2).Select(Sum)];
        return isSplit ? [.. rows.Select(Joined)] : null;
    }

    private static bool AreParts(TableCell[] cells) =>
        cells is [{ HasImaginaryUnit: false }, { HasImaginaryUnit: true } second] && LoneImaginary().IsMatch(second.Text);

    private static TableCell Sum(TableCell[] parts) =>
        new(parts[0].Text + parts[1].Text, new(parts[0].Value.Real, parts[1].Value.Imaginary));

    private static string AsSum(Match pair)
    {
        var imaginary = pair.Groups["im"].Value;
        return $"{pair.Groups["re"].Value}{(imaginary[0] is '+' or '-' ? "" : "+")}{imaginary}i";
    }

    [GeneratedRegex($@"\([ \t]*(?<re>(?>{Number}))[ \t]*,[ \t]*(?<im>(?>{Number}))[ \t]*\)")]
    private static partial Regex Pair();

    /// <summary>No sign stands between a real and an imaginary part.</summary>
    [GeneratedRegex(@"^[-+−]*(?:[eEdD][-+−]|[^-+−])*$")]
    private static partial Regex LoneImaginary();
}
