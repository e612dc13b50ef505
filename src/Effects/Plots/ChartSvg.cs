using FdDas.Files;
using OxyPlot;

namespace FdDas.Plots;

/// <summary>Lays out a chart from the top: title, legend, panels and notes.</summary>
internal static class ChartSvg
{
    private const double Width = 960;
    private const double Margin = 16;
    private const double TextWidth = Width - (2 * Margin);
    private const double Gap = 10;

    /// <summary>Enough for most panels, which then line up.</summary>
    private const double LeastLeftMargin = 62;

    public static Eff<Unit> Write(string path, Chart chart) => Eff(() => Render(chart)).Bind(svg => AtomicFile.WriteText(path, svg));

    public static string Render(Chart chart)
    {
        Panel[][] rows = [.. chart.Rows.Where(row => row.Length > 0)];
        Panel[] panels = [.. rows.SelectMany(row => row)];
        var ruler = new SvgRuler();
        var title = TitleType(ruler).Wrap(chart.Title, TextWidth);
        string[] arrows = panels.Any(PanelModel.HasArrows) ? [PanelModel.ArrowNote] : [];
        string[] notes = [.. chart.Notes.Concat(arrows).SelectMany(note => NoteType(ruler).Wrap(note, TextWidth))];

        var legendTop = Gap + (title.Length * TitleType(ruler).LineHeight) + Gap;
        var places = Places(rows, legendTop + new Legend(ruler, panels, TextWidth).Height + Gap).ToArray();
        var notesTop = places[^1].Bottom + Gap;
        var height = Math.Ceiling(notesTop + (notes.Length * NoteType(ruler).LineHeight) + Margin);
        return SvgPage.Render(new(Width, height), page =>
        {
            TitleType(page).Draw(title, new(Margin, Gap), HorizontalAlignment.Left);
            new Legend(page, panels, TextWidth).Draw(new(Margin, legendTop));
            foreach (var (panel, place) in Enumerable.Zip(panels, places))
                PanelModel.Draw(page, panel, place, new(LeastLeftMargin, 0, 0, 0));
            NoteType(page).Draw(notes, new(Margin, notesTop), HorizontalAlignment.Left);
        });
    }

    private static Lettering TitleType(IRenderContext page) => new(page, 16, FontWeights.Bold);

    private static Lettering NoteType(IRenderContext page) => new(page, 11.5);

    private static IEnumerable<OxyRect> Places(Panel[][] rows, double top)
    {
        foreach (var row in rows)
        {
            var (pitch, height) = ((Width - Margin) / row.Length, row.Any(panel => panel.IsMap) ? 450 : 330);
            for (var i = 0; i < row.Length; i++)
                yield return new(Margin + (i * pitch), top, pitch - Margin, height);
            top += height + Gap;
        }
    }
}
