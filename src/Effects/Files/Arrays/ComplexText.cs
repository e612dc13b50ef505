using System.Globalization;

namespace FdDas.Files;

/// <summary>Complex numbers as MATLAB, NumPy, Julia and spreadsheets print them: 1.5, 2i, 1+2i, 1 - 2j, (1+2j), 1+2im, 1+-2j, 1,5+2,5i.</summary>
internal static class ComplexText
{
    public static Complex? Parse(string cell)
    {
        var text = cell.Replace('−', '-').Replace(',', '.').ToLowerInvariant().Trim();
        text = text.Replace('d', 'e'); // Fortran's 1.5D-3.
        if (text is ['(', .., 'i' or 'j', ')']) // Around a real number, brackets may be a spreadsheet's minus sign.
            text = text[1..^1].Trim();
        var unit = text.EndsWith("im", StringComparison.Ordinal) ? 2 : text is [.., 'i' or 'j'] ? 1 : 0;
        if (unit == 0)
            return Real(text) is { } real ? new Complex(real, 0) : null;

        text = text[..^unit].TrimEnd('*', ' ').Replace("+-", "-", StringComparison.Ordinal);
        var sign = text.Length - 1;
        while (sign > 0 && !(text[sign] is '+' or '-' && text[sign - 1] != 'e'))
            sign--;
        var (first, second) = sign > 0 ? (text[..sign], text[sign] + text[(sign + 1)..].TrimStart()) : ("0", text);
        return Real(first) is { } re && Real(second is "" or "+" or "-" ? second + "1" : second) is { } im ? new Complex(re, im) : null;
    }

    private static double? Real(string text) =>
        double.TryParse(text.Replace("inf", "Infinity", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;
}
