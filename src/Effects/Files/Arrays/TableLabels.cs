using System.Text.RegularExpressions;

namespace FdDas.Files;

/// <summary>A row or column of a table that could be data, or numbers that label the data.</summary>
/// <param name="Axis">0 for a row, 1 for a column.</param>
/// <param name="Index">Its place in the table's array.</param>
/// <param name="Cause">Where it is in the file, and what it may be.</param>
internal sealed record DoubtfulLine(int Axis, int Index, string Cause);

/// <summary>Tells row numbers, column numbers and ids from channels, which are seldom whole numbers.</summary>
internal static partial class TableLabels
{
    /// <summary>Labels that were printed like the data, as 1.0, 2.0, 3.0, are known only if there are this many.</summary>
    private const int FewestPrintedAsData = 3;

    /// <summary>Which of a table's rows, or of its columns, may label the others. A heading may be missing.</summary>
    public static int[] Among(TableCell[][] lines, string[] headings)
    {
        var hasMeasurements = lines.Any(IsMeasured);
        return
        [
            .. from line in lines.Index()
               where lines.Length > 1 && line.Item.All(cell => cell.IsWhole && cell.Value.Real >= 0)
               where NameOfLabels().IsMatch(headings.ElementAtOrDefault(line.Index) ?? "")
                   || (hasMeasurements && TellsApart(line.Item))
               select line.Index,
        ];
    }

    /// <summary>Fractions, and perhaps zeros. The first of several cells may itself be a label.</summary>
    private static bool IsMeasured(TableCell[] line) =>
        line.Any(cell => !cell.IsWhole)
            && line.Skip(line.Length > 2 ? 1 : 0).All(cell => !cell.IsWhole || cell.Value == Complex.Zero);

    /// <summary>Zeros and ones are data, as in an identity matrix, unless they are the count 0, 1.</summary>
    private static bool TellsApart(TableCell[] line)
    {
        var numbers = line.Select(cell => cell.Value.Real).ToArray();
        return line.All(cell => cell.Text.All(char.IsAsciiDigit))
            ? numbers is [0, 1] || (numbers.Length > 1 && numbers.Max() > 1)
            : numbers.Distinct().Count() >= FewestPrintedAsData;
    }

    [GeneratedRegex(
        @"(^|[\W_]|user|ue)(id|idx|index)$|^(user|ue|rx|tx|row|antenna|site|drop|no\.?|unnamed: 0)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NameOfLabels();
}
