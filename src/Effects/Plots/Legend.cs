using OxyPlot;

namespace FdDas.Plots;

/// <summary>The named curves of some panels, in as few rows as the width allows.</summary>
internal sealed class Legend
{
    private const double Swatch = 34;
    private const double TextIndent = Swatch + 5;
    private const double Gap = 12;
    private const double RowGap = 2;

    private readonly Lettering type;
    private readonly Entry[][] rows;

    public Legend(IRenderContext page, IEnumerable<Panel> panels, double width)
    {
        type = new(page);
        Entry[] entries =
        [
            .. from curve in panels.SelectMany(panel => panel.Curves).Where(curve => curve.Name != "").DistinctBy(curve => curve.Name)
               let lines = type.Wrap(curve.Name, width - TextIndent)
               select new Entry(curve.Pen, lines, TextIndent + type.Widest(lines)),
        ];
        var mostColumns = Math.Clamp((int)(width / TextIndent), 1, Math.Max(entries.Length, 1));
        rows = Enumerable.Range(1, mostColumns)
            .Select(columns => entries.Chunk(columns).ToArray())
            .Where(grid => grid.Length == entries.Length || WidthOf(grid) <= width)
            .MinBy(grid => grid.Length)!;
    }

    public double Height => rows.Sum(HeightOf);

    public double Width => rows.Length == 0 ? 0 : WidthOf(rows);

    public void Draw(ScreenPoint topLeft)
    {
        var top = topLeft.Y;
        foreach (var row in rows)
        {
            var left = topLeft.X;
            foreach (var (entry, width) in Enumerable.Zip(row, ColumnWidths(rows)))
            {
                DrawSwatch(entry.Pen, left, top + (type.LineHeight / 2));
                type.Draw(entry.Lines, new(left + TextIndent, top), HorizontalAlignment.Left);
                left += width + Gap;
            }

            top += HeightOf(row);
        }
    }

    private static double WidthOf(Entry[][] grid) => ColumnWidths(grid).Sum(column => column + Gap) - Gap;

    private static IEnumerable<double> ColumnWidths(Entry[][] grid) =>
        grid[0].Select((_, column) => grid.Where(row => column < row.Length).Max(row => row[column].Width));

    private double HeightOf(Entry[] row) => (type.LineHeight * row.Max(entry => entry.Lines.Length)) + RowGap;

    private void DrawSwatch(Pen pen, double left, double y)
    {
        var colour = Ink.Colour(pen);
        if (pen.Stroke == Stroke.Band)
            type.Page.DrawRectangle(new(left, y - 6, Swatch, 12), Ink.Shade(pen), OxyColors.Undefined, 0, Ink.Exact);
        else if (pen.Stroke != Stroke.None)
            type.Page.DrawLine([new(left, y), new(left + Swatch, y)], colour, Ink.LineWidth, Ink.Exact, Ink.Dashes(pen), LineJoin.Round);

        // A marker without a line stands by its own name, not halfway to the name before.
        ScreenPoint centre = new(left + (pen.Stroke == Stroke.None ? Swatch - Ink.MarkSize : Swatch / 2), y);
        type.Page.DrawMarker(centre, Ink.Marker(pen), null, Ink.MarkSize, Ink.Fill(pen), colour, Ink.MarkLineWidth, Ink.Exact);
    }

    private sealed record Entry(Pen Pen, string[] Lines, double Width);
}
