using System.Text;
using OxyPlot;

namespace FdDas.Plots;

/// <summary>
/// Measures text for an SVG, whose reader chooses the font. Where Helvetica and Arial are missing, that is mostly DejaVu
/// Sans, which is about a sixth wider, so room is left for it. No installed font is read, and every machine draws alike.
/// </summary>
internal sealed class SvgRuler() : PdfRenderContext(1, 1, OxyColors.White)
{
    private const double BoldFactor = 1.17;

    /// <summary>A renderer may round each letter up to whole pixels.</summary>
    private const double RoundingFactor = 1.03;

    /// <summary>The widths of ' ' to '~' in DejaVu Sans, in hundredths of the font size, rounded up.</summary>
    private static readonly int[] Ascii =
    [
        32, 41, 46, 84, 64, 96, 78, 28, 40, 40, 50, 84, 32, 37, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 34, 34, 84, 84, 84, 54,
        100, 69, 69, 70, 78, 64, 58, 78, 76, 30, 30, 66, 56, 87, 75, 79, 61, 79, 70, 64, 62, 74, 69, 99, 69, 62, 69, 40, 34, 40, 84, 50,
        50, 62, 64, 55, 64, 62, 36, 64, 64, 28, 28, 58, 28, 98, 64, 62, 64, 64, 42, 53, 40, 64, 60, 82, 60, 60, 53, 64, 34, 64, 84,
    ];

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var sizes = text.EnumerateRunes().Sum(Hundredths) / 100.0;
        return new(sizes * fontSize * RoundingFactor * (fontWeight > FontWeights.Normal ? BoldFactor : 1), fontSize);
    }

    /// <summary>Past ASCII these are generous guesses: Latin, Greek and Cyrillic letters, the minus sign, emoji, and the rest.</summary>
    private static int Hundredths(Rune rune) => rune.Value switch
    {
        >= ' ' and <= '~' => Ascii[rune.Value - ' '],
        < 0x530 => Rune.IsLower(rune) ? 76 : 100,
        '−' => 84,
        > 0xFFFF => 135,
        _ => 105,
    };
}
