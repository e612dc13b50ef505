namespace FdDas.Model.Drawing;

/// <summary>Where sites stand.</summary>
internal static class SiteGrid
{
    /// <summary>
    /// The first points of a hexagonal grid, taken ring by ring and centred on their centroid.
    /// Three give the paper's triangle, and seven a hexagon with its centre.
    /// </summary>
    public static Arr<Position> Hexagonal(int count, double spacing)
    {
        var reach = (int)Math.Sqrt(count) + 1;
        var steps = Enumerable.Range(-reach, (2 * reach) + 1);
        var points = steps.SelectMany(_ => steps, (a, b) => (a, b))
            .OrderBy(p => (p.a * p.a) + (p.a * p.b) + (p.b * p.b))
            .ThenBy(p => p.b < 0)
            .ThenBy(p => ((2 * p.a) + p.b) * (p.b < 0 ? 1 : -1))
            .Take(count)
            .Select(p => new Position(p.a + (p.b / 2.0), p.b * Math.Sqrt(3) / 2))
            .ToArray();
        var (x, y) = (points.Sum(p => p.X) / count, points.Sum(p => p.Y) / count);
        return points.Select(p => new Position((p.X - x) * spacing, (p.Y - y) * spacing)).ToArr();
    }

    public static double Distance(Position a, Position b) => Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)));
}
