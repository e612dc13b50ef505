using FdDas.Files;
using OxyPlot;

namespace FdDas.Plots;

/// <summary>A plot's size in print, in millimetres, and that of its type, in points. Without a height, it follows from the width.</summary>
internal sealed record PrintSize(double Width, Option<double> Height, double FontSize)
{
    public const double MillimetresPerPoint = 25.4 / 72;

    /// <summary>Plots are drawn in pixels, with type of one size, and then scaled as a whole.</summary>
    public double MillimetresPerPixel => MillimetresPerPoint * FontSize / Ink.FontSize;
}

/// <summary>One panel under its legend, at its size in print, with no title and no notes.</summary>
internal sealed class PaperPlot(Panel panel, PrintSize size)
{
    private const double Margin = 2;
    private const double PanelShape = 0.72;
    private const double MostPanelHeight = 380;
    private const double LeastPanelSide = 150;

    private double Width => size.Width / size.MillimetresPerPixel;

    private double InnerWidth => Width - (2 * Margin);

    private double UsualPanelHeight => Math.Clamp(PanelShape * Width, LeastPanelSide, MostPanelHeight);

    public Eff<Unit> WriteSvg(string path) =>
        from page in EffMaybe(() => Measure(new SvgRuler()))
        from written in AtomicFile.WriteText(path, SvgPage.Render(page, svg => Draw(svg, page), size.MillimetresPerPixel))
        select written;

    /// <summary>With a TrueType font to embed, or else one that is installed.</summary>
    public Eff<Unit> WritePdf(string path, Option<string> fontFile) =>
        from fonts in PdfFonts.Find(fontFile)
        from pdf in EffMaybe(() => PdfPage.Render(fonts, size.MillimetresPerPixel / PrintSize.MillimetresPerPoint, Measure, Draw))
        from written in AtomicFile.Write(path, stream => stream.Write(pdf))
        select written;

    /// <summary>Curves that stand side by side are named once: along the axis if there is room, and otherwise in the legend.</summary>
    private Panel PanelOn(IRenderContext page)
    {
        if (panel.X.Categories is not { } names || !names.SequenceEqual(panel.Curves.Select(curve => curve.Name)))
            return panel;
        return PanelFrame.Fit(page, panel, new(0, 0, InnerWidth, UsualPanelHeight), new(0)).AreNamesUpright
            ? panel with { X = panel.X with { Categories = [.. names.Select(_ => "")] } }
            : panel with { Curves = [.. panel.Curves.Select(curve => curve with { Name = "" })] };
    }

    private Legend LegendOn(IRenderContext page) => new(page, [PanelOn(page)], InnerWidth);

    private Fin<OxySize> Measure(IRenderContext ruler)
    {
        if (Width < LeastPanelSide)
            return TooSmall("--width", LeastPanelSide);
        var besidePanel = LegendOn(ruler).Height + (2 * Margin);
        var height = size.Height.Match(given => given / size.MillimetresPerPixel, besidePanel + UsualPanelHeight);
        return height < besidePanel + LeastPanelSide ? TooSmall("--height", besidePanel + LeastPanelSide) : new OxySize(Width, height);
    }

    private InputError TooSmall(string option, double pixels) => new(
        option,
        FormattableString.Invariant($"must be at least {Math.Ceiling(pixels * size.MillimetresPerPixel)} mm for this plot in type of {size.FontSize} points"));

    private void Draw(IRenderContext page, OxySize whole)
    {
        var legend = LegendOn(page);
        legend.Draw(new((whole.Width - legend.Width) / 2, Margin));
        var top = Margin + legend.Height;
        PanelModel.Draw(page, PanelOn(page), new(Margin, top, InnerWidth, whole.Height - top - Margin), new(0));
    }
}
