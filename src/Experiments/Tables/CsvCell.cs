using System.Globalization;

namespace FdDas.Experiments;

/// <summary>What a cell of a CSV file means, however the program that saved it spells that.</summary>
internal static class CsvCell
{
    /// <summary>A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.</summary>
    public static string Guarded(string text) => StartsLikeAFormula(text) ? "'" + text : text;

    public static string Unguarded(string cell) => cell is ['\'', .. var text] && StartsLikeAFormula(text) ? text : cell;

    /// <summary>Our own spelling. MATLAB writes NaN in an empty cell, and Inf; pandas writes True, and Excel TRUE.</summary>
    public static string Plain(string cell) => cell switch
    {
        "NaN" or "nan" => "",
        "Inf" or "Infinity" => "inf",
        "-Inf" or "-Infinity" => "-inf",
        "True" or "TRUE" => "true",
        "False" or "FALSE" => "false",
        _ => Unguarded(cell),
    };

    /// <summary>NaN for anything but a finite number.</summary>
    public static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : double.NaN;

    /// <summary>Null unless it is written as a whole number. In a column that has an empty cell, pandas writes 3 as 3.0.</summary>
    public static long? Whole(string cell) =>
        long.TryParse(cell.EndsWith(".0", StringComparison.Ordinal) ? cell[..^2] : cell, CultureInfo.InvariantCulture, out var whole) ? whole : null;

    private static bool StartsLikeAFormula(string text) => text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
