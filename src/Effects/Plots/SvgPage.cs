using System.Text;
using System.Xml.Linq;
using OxyPlot;

namespace FdDas.Plots;

/// <summary>A drawing as the text of an SVG file.</summary>
internal static class SvgPage
{
    /// <summary>With <paramref name="millimetresPerPixel"/> it has a size on paper, and otherwise one on the screen.</summary>
    public static string Render(OxySize size, Action<IRenderContext> draw, double? millimetresPerPixel = null)
    {
        using var bytes = new MemoryStream();
        using (var svg = new SvgRenderContext(bytes, size.Width, size.Height, true, new SvgRuler(), OxyColors.White, useVerticalTextAlignmentWorkaround: false))
        {
            draw(svg);
            svg.Complete();
            svg.Flush();
        }

        var text = Encoding.UTF8.GetString(bytes.ToArray());
        var root = XElement.Parse(text[text.IndexOf("<svg", StringComparison.Ordinal)..]);

        // Without a viewBox, a page that narrows the picture would crop it.
        root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {size.Width:0.####} {size.Height:0.####}"));
        if (millimetresPerPixel is { } scale)
        {
            root.SetAttributeValue("width", FormattableString.Invariant($"{size.Width * scale:0.##}mm"));
            root.SetAttributeValue("height", FormattableString.Invariant($"{size.Height * scale:0.##}mm"));

            // Lines that snap to a screen's pixels vanish where they are thinner than one.
            root.Descendants().Attributes("shape-rendering").Remove();
        }

        // Every text is placed by its baseline, which is the default. OxyPlot's word for that is not valid SVG.
        root.Descendants().Attributes("dominant-baseline").Remove();
        return root.ToString().ReplaceLineEndings("\n") + "\n";
    }
}
