using OxyPlot;

namespace FdDas.Plots;

/// <summary>
/// Puts each point's label at the nearest place that covers no marker and no earlier label, with a thin line to it if that
/// is not close by. A label that finds no such place is left out.
/// </summary>
internal static class PointLabels
{
    private const double MarkerReach = Ink.MarkSize + 1.5;

    /// <summary>Pixels from a point to the edge of its label.</summary>
    private static readonly double[] Distances = [MarkerReach + 0.5, 16, 28, 42, 58];

    /// <summary>Above, below, right, left, and then the corners.</summary>
    private static readonly (int X, int Y)[] Directions = [(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)];

    public static void Draw(IRenderContext page, PanelFrame frame, ChartPoint[] points)
    {
        var type = new Lettering(page, Ink.FontSize - 2);
        var taken = points.Select(point => Around(frame.At(point.X, point.Y), 2 * MarkerReach, 2 * MarkerReach)).ToList();
        foreach (var point in points)
        {
            if (point.Label is not { } label)
                continue;
            var marker = frame.At(point.X, point.Y);
            var free = Places(marker, type.Width(label) + 2, type.Size + 1)
                .Where(place => IsInside(place.Box, frame.Area) && !taken.Any(other => Overlap(place.Box, other)));
            foreach (var (box, distance) in free.Take(1).ToArray())
            {
                if (distance > Distances[0])
                    DrawLeader(page, marker, box);
                type.Draw(label, box.Center, HorizontalAlignment.Center);
                taken.Add(box);
            }
        }
    }

    private static IEnumerable<(OxyRect Box, double Distance)> Places(ScreenPoint marker, double width, double height) =>
        from distance in Distances
        from way in Directions
        let centre = marker + new ScreenVector(way.X * (distance + (width / 2)), way.Y * (distance + (height / 2)))
        select (Around(centre, width, height), distance);

    private static void DrawLeader(IRenderContext page, ScreenPoint marker, OxyRect box)
    {
        ScreenPoint nearest = new(Math.Clamp(marker.X, box.Left, box.Right), Math.Clamp(marker.Y, box.Top, box.Bottom));
        page.DrawLine([marker, nearest], OxyColors.Gray, 0.6, Ink.Exact, null, LineJoin.Round);
    }

    private static OxyRect Around(ScreenPoint centre, double width, double height) => new(centre.X - (width / 2), centre.Y - (height / 2), width, height);

    private static bool IsInside(OxyRect box, OxyRect area) => area.Contains(box.TopLeft) && area.Contains(box.BottomRight);

    private static bool Overlap(OxyRect a, OxyRect b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;
}
