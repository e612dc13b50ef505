using System.Text;
using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace FdDas.Plots;

/// <summary>
/// A drawing as a PDF of one page, with its fonts embedded, as publishers demand. OxyPlot's own writer embeds none, and has
/// only Western letters.
/// </summary>
internal sealed class PdfPage(XGraphics graphics, PdfFonts fonts) : ClippingRenderContext
{
    /// <summary>The letters met so far that no font has.</summary>
    private readonly SortedSet<Rune> missing = [];

    private XGraphicsState? unclipped;

    /// <summary>The drawing is first measured, in pixels, with the fonts that it will have.</summary>
    public static Fin<byte[]> Render(
        PdfFonts fonts, double pointsPerPixel, Func<IRenderContext, Fin<OxySize>> measure, Action<IRenderContext, OxySize> draw)
    {
        if (fonts.For(new('0')) is null)
            return new InputError("--font", "must name a .ttf file to embed, since neither Arial, Liberation Sans nor DejaVu Sans is installed");
        using var ruler = XGraphics.CreateMeasureContext(new(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);
        return measure(new PdfPage(ruler, fonts)).Bind(size => Render(fonts, pointsPerPixel, size, page => draw(page, size)));
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1 && PenOf(stroke, thickness, dashArray, lineJoin) is { } pen)
            graphics.DrawLines(pen, [.. points.Select(point => new XPoint(point.X, point.Y))]);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        var pen = PenOf(stroke, thickness, dashArray, lineJoin);
        var brush = fill.IsVisible() ? new XSolidBrush(OnWhite(fill)) : null;
        if (points.Count > 1 && (pen is not null || brush is not null))
            graphics.DrawPolygon(pen, brush, [.. points.Select(point => new XPoint(point.X, point.Y))], XFillMode.Winding);
    }

    /// <summary>The point is on the baseline, as <see cref="Lettering"/> places all text.</summary>
    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        var width = MeasureText(text, fontFamily, fontSize, fontWeight).Width;
        var x = horizontalAlignment switch { HorizontalAlignment.Left => 0, HorizontalAlignment.Center => -width / 2, _ => -width };
        foreach (var (run, font) in Runs(text, fontSize))
        {
            var before = graphics.Save();
            graphics.TranslateTransform(p.X, p.Y);
            graphics.RotateTransform(rotation);
            graphics.DrawString(run, font, new XSolidBrush(OnWhite(fill)), x, 0, XStringFormats.BaseLineLeft);
            graphics.Restore(before);
            x += graphics.MeasureString(run, font).Width;
        }
    }

    /// <summary>No text has no height, or OxyPlot would leave room for a title that is not there.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Runs(text, fontSize).Sum(run => graphics.MeasureString(run.Text, run.Font).Width), fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        unclipped = graphics.Save();
        graphics.IntersectClip(new XRect(clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height));
    }

    protected override void ResetClip() => graphics.Restore(unclipped!);

    private static Fin<byte[]> Render(PdfFonts fonts, double pointsPerPixel, OxySize size, Action<IRenderContext> draw)
    {
        using var document = new PdfDocument();
        document.Info.Creator = "FdDas";
        var sheet = document.AddPage();
        (sheet.Width, sheet.Height) = (XUnit.FromPoint(size.Width * pointsPerPixel), XUnit.FromPoint(size.Height * pointsPerPixel));
        using (var graphics = XGraphics.FromPdfPage(sheet))
        {
            graphics.ScaleTransform(pointsPerPixel);
            var page = new PdfPage(graphics, fonts);
            draw(page);
            if (page.missing.Count > 0)
            {
                var letters = string.Join(", ", page.missing.Take(5).Select(letter => $"{letter} (U+{letter.Value:X4})"));
                return new InputError("--font", $"no font that was found has {letters}; name a .ttf file that does, or write an SVG");
            }
        }

        using var bytes = new MemoryStream();
        document.Save(bytes);
        return bytes.ToArray();
    }

    /// <summary>Some publishers refuse transparency, so a colour is mixed with the paper's white here.</summary>
    private static XColor OnWhite(OxyColor colour)
    {
        var mixed = OxyColor.Interpolate(OxyColors.White, colour, colour.A / 255.0);
        return XColor.FromArgb(mixed.R, mixed.G, mixed.B);
    }

    private static XPen? PenOf(OxyColor colour, double thickness, double[]? dashes, LineJoin join)
    {
        if (!colour.IsVisible() || thickness <= 0)
            return null;
        var pen = new XPen(OnWhite(colour), thickness) { LineJoin = Enum.Parse<XLineJoin>(join.ToString()) };
        if (dashes is not null)
            pen.DashPattern = [.. dashes.Select(pixels => pixels / thickness)];
        return pen;
    }

    /// <summary>The stretches of a text that share a font.</summary>
    private IEnumerable<(string Text, XFont Font)> Runs(string text, double size)
    {
        var runs = new List<(string Text, PdfFonts.Face Face)>();
        foreach (var letter in text.EnumerateRunes())
        {
            if (fonts.For(letter) is not { } face)
                missing.Add(letter);
            else if (runs is [.., var last] && last.Face == face)
                runs[^1] = (last.Text + letter, face);
            else
                runs.Add((letter.ToString(), face));
        }

        return runs.Select(run => (run.Text, run.Face.At(size)));
    }
}
