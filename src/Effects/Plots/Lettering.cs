using System.Globalization;
using System.Text;
using OxyPlot;

namespace FdDas.Plots;

/// <summary>Text of one size, measured by the page that will show it. It is set as it stands: no character is markup.</summary>
internal sealed record Lettering(IRenderContext Page, double Size = Ink.FontSize, double Weight = FontWeights.Normal)
{
    /// <summary>A baseline lies this many font sizes below the middle of its line.</summary>
    private const double BaselineDrop = 0.35;

    public double LineHeight => 1.3 * Size;

    /// <summary>Without what XML cannot hold: control characters, halves of surrogate pairs, U+FFFE and U+FFFF.</summary>
    public static string Legible(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "?" : rune.ToString()));

    public double Width(string text) => Page.MeasureText(Legible(text), Ink.Font, Size, Weight).Width;

    public double Widest(IEnumerable<string> texts) => texts.Select(Width).DefaultIfEmpty(0).Max();

    /// <summary>Lines no wider than given, broken between words, or inside a word that is wider by itself.</summary>
    public string[] Wrap(string text, double width)
    {
        var lines = new List<string>();
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines is [.., var last] && Width($"{last} {word}") <= width)
                lines[^1] = $"{last} {word}";
            else
                lines.AddRange(Pieces(word, width));
        }

        return [.. lines];
    }

    /// <summary>The text, or as much of it as fits before an ellipsis.</summary>
    public string Shorten(string text, double width) => Width(text) <= width ? text : Pieces(text, width - Width("…")).First() + "…";

    /// <summary>One line, whose middle is level with the anchor.</summary>
    public void Draw(string line, ScreenPoint anchor, HorizontalAlignment alignment) =>
        Set(line, new(anchor.X, anchor.Y + (BaselineDrop * Size)), 0, alignment);

    /// <summary>Lines one below another, from the anchor down.</summary>
    public void Draw(IEnumerable<string> lines, ScreenPoint top, HorizontalAlignment alignment)
    {
        foreach (var (row, line) in lines.Index())
            Draw(line, new(top.X, top.Y + ((row + 0.5) * LineHeight)), alignment);
    }

    /// <summary>One line that reads upwards.</summary>
    public void DrawUpright(string line, ScreenPoint anchor, HorizontalAlignment alignment) =>
        Set(line, new(anchor.X + (BaselineDrop * Size), anchor.Y), -90, alignment);

    private void Set(string line, ScreenPoint baseline, double degrees, HorizontalAlignment alignment) =>
        Page.DrawText(baseline, Legible(line), OxyColors.Black, Ink.Font, Size, Weight, degrees, alignment, VerticalAlignment.Bottom, null);

    /// <summary>An accent stays with its letter.</summary>
    private IEnumerable<string> Pieces(string word, double width)
    {
        var piece = "";
        for (var letters = StringInfo.GetTextElementEnumerator(word); letters.MoveNext();)
        {
            var letter = letters.GetTextElement();
            if (piece.Length > 0 && Width(piece + letter) > width)
            {
                yield return piece;
                piece = "";
            }

            piece += letter;
        }

        yield return piece;
    }
}
