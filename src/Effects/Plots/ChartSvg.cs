using System.Text;
using FdDas.Files;
using OxyPlot;

namespace FdDas.Plots;

/// <summary>Lays out a chart from the top: title, legend, panels and notes.</summary>
internal static class ChartSvg
{
    private const double Width = 960;
    private const double Margin = 16;
    private const double LineHeight = 20;
    private const double NoteSize = 11.5;
    private const double NoteHeight = 15;
    private const double Swatch = 30;

    public static Eff<Unit> Write(string path, Chart chart) => Eff(() => Render(chart)).Bind(svg => AtomicFile.WriteText(path, svg));

    public static string Render(Chart chart)
    {
        var named = chart.Rows.SelectMany(row => row).SelectMany(panel => panel.Curves).Where(curve => curve.Name != "");
        var legend = Flow(named.DistinctBy(curve => curve.Name), EntryWidth);
        var notes = chart.Notes.SelectMany(Wrap).ToArray();
        var panels = Place(chart.Rows, Margin + (LineHeight * (1.4 + legend.Count))).ToArray();
        var notesTop = panels[^1].Area.Bottom + 4;
        var height = Math.Ceiling(notesTop + (NoteHeight * notes.Length) + Margin);

        using var bytes = new MemoryStream();
        using (var svg = new SvgRenderContext(bytes, Width, height, true, new Ruler(), OxyColors.White, useVerticalTextAlignmentWorkaround: true))
        {
            DrawText(svg, new(Margin, Margin - 2), chart.Title, 16, FontWeights.Bold);
            foreach (var (row, entries) in legend.Index())
                DrawLegendRow(svg, entries, Margin + (LineHeight * (1.8 + row)));
            foreach (var (panel, area) in panels)
                DrawPanel(svg, panel, area);
            foreach (var (row, note) in notes.Index())
                DrawText(svg, new(Margin, notesTop + (NoteHeight * row)), note, NoteSize);
            svg.Complete();
            svg.Flush();
        }

        return Scalable(Encoding.UTF8.GetString(bytes.ToArray()), height);
    }

    /// <summary>Without a viewBox, a page that narrows the picture would crop it.</summary>
    private static string Scalable(string svg, double height) =>
        FormattableString.Invariant($"<svg viewBox=\"0 0 {Width} {height}\"{svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + 4)..]}\n")
            .ReplaceLineEndings("\n");

    private static IEnumerable<(Panel Panel, OxyRect Area)> Place(IEnumerable<Panel[]> rows, double top)
    {
        foreach (var row in rows.Where(row => row.Length > 0))
        {
            var (width, height) = ((Width - Margin) / row.Length, row.Any(panel => panel.IsMap) ? 460 : 340);
            foreach (var (i, panel) in row.Index())
                yield return (panel, new(i * width, top, width, height));
            top += height;
        }
    }

    private static void DrawPanel(SvgRenderContext svg, Panel panel, OxyRect place)
    {
        var model = PanelModel.Of(panel);
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(svg, place);
        if (model.GetLastPlotException() is { } fault)
            throw new InvalidOperationException($"the plot '{panel.Title}' cannot be drawn: {fault.Message}", fault);
        ScreenPoint beside = new(place.Left + Margin + 2, model.PlotArea.Center.Y);
        svg.DrawText(
            beside, panel.Y.Title, OxyColors.Black, Ink.Font, Ink.FontSize, FontWeights.Normal,
            rotate: -90, HorizontalAlignment.Center, VerticalAlignment.Top, null);
    }

    private static void DrawLegendRow(SvgRenderContext svg, List<Curve> entries, double y)
    {
        var x = Margin;
        foreach (var curve in entries)
        {
            var (pen, colour, exact) = (curve.Pen, Ink.Colour(curve.Pen), EdgeRenderingMode.PreferGeometricAccuracy);
            if (pen.Stroke == Stroke.Band)
                svg.DrawRectangle(new(x, y - 6, Swatch, 12), Ink.Shade(pen), OxyColors.Undefined, 0, exact);
            else if (pen.Stroke != Stroke.None)
                svg.DrawLine([new(x, y), new(x + Swatch, y)], colour, Ink.LineWidth, exact, Ink.Dashes(pen), LineJoin.Round);
            svg.DrawMarker(new(x + (Swatch / 2), y), Ink.Marker(pen), null, Ink.MarkSize, Ink.Fill(pen), colour, 1.3, exact);
            DrawText(svg, new(x + Swatch + 6, y - 8), curve.Name, Ink.FontSize);
            x += EntryWidth(curve);
        }
    }

    /// <summary>The ruler trims spaces; a full stop is as wide as one.</summary>
    private static IEnumerable<string> Wrap(string note) =>
        Flow(note.Split(' '), word => TextWidth(word + ".", NoteSize)).Select(words => string.Join(' ', words));

    private static double EntryWidth(Curve curve) => Swatch + 22 + TextWidth(curve.Name, Ink.FontSize);

    private static double TextWidth(string text, double size) => new Ruler().MeasureText(text, Ink.Font, size, FontWeights.Normal).Width;

    private static void DrawText(SvgRenderContext svg, ScreenPoint topLeft, string text, double size, double weight = FontWeights.Normal) =>
        svg.DrawText(topLeft, text, OxyColors.Black, Ink.Font, size, weight, 0, HorizontalAlignment.Left, VerticalAlignment.Top, null);

    /// <summary>Breaks items into lines as wide as the page.</summary>
    private static List<List<T>> Flow<T>(IEnumerable<T> items, Func<T, double> width)
    {
        var (lines, used) = (new List<List<T>>(), double.PositiveInfinity);
        foreach (var item in items)
        {
            if (used + width(item) > Width - (2 * Margin))
            {
                lines.Add([]);
                used = 0;
            }

            lines[^1].Add(item);
            used += width(item);
        }

        return lines;
    }

    /// <summary>OxyPlot's PDF writer knows Helvetica's widths, so the layout needs no installed font. It gives them in points, of 4/3 pixels.</summary>
    private sealed class Ruler() : PdfRenderContext(Width, Width, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var points = base.MeasureText(text, "Arial", fontSize, fontWeight);
            return new(points.Width * 4 / 3, points.Height);
        }
    }
}
