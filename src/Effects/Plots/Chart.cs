namespace FdDas.Plots;

/// <summary>A figure as data: rows of panels, one legend for all, and notes beneath.</summary>
internal sealed record Chart(string Title, IEnumerable<Panel[]> Rows, IReadOnlyList<string> Notes);

internal sealed record Panel(string Title, Scale X, Scale Y, IReadOnlyList<Curve> Curves)
{
    /// <summary>A map: a unit is as long across as up.</summary>
    public bool IsMap { get; init; }
}

/// <summary>An axis. Without limits it fits the data.</summary>
internal sealed record Scale(string Title)
{
    /// <summary>For a vertical axis.</summary>
    public bool IsLogarithmic { get; init; }

    public (double Least, double Most)? Limits { get; init; }

    /// <summary>Ticks fall on multiples of this.</summary>
    public double? Step { get; init; }

    /// <summary>Ticks fall on whole numbers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }
}

/// <summary>A value with its interval. NaN leaves a gap; a low end far below the rest, or of −∞, is drawn as an arrow.</summary>
internal readonly record struct ChartPoint(double X, double Y, double Low = double.NaN, double High = double.NaN, string? Label = null);

/// <summary>Points joined by a pen, with whiskers for their intervals. A curve without a name stays out of the legend.</summary>
internal sealed record Curve(string Name, Pen Pen, IReadOnlyList<ChartPoint> Points);

internal enum Stroke
{
    Solid,
    Dashed,
    Dotted,
    DashDot,
    LongDash,
    DashDotDot,
    None,

    /// <summary>The area between the points' low and high ends.</summary>
    Band,
}

internal enum Mark
{
    Circle,
    Cross,
    Square,
    Plus,
    Triangle,
    Diamond,
    None,
}

/// <summary>How a curve looks. <paramref name="Colour"/> counts through a palette that is safe for colour-blind readers.</summary>
internal sealed record Pen(int Colour, Stroke Stroke = Stroke.Solid, Mark Mark = Mark.None)
{
    public const int Black = -1;

    private static readonly Stroke[] Broken = [Stroke.Dashed, Stroke.DashDot, Stroke.Dotted, Stroke.LongDash, Stroke.DashDotDot];

    public bool IsFilled { get; init; }

    /// <summary>
    /// The n-th of many pens that differ in print too. Only the first is solid, so where curves coincide, each shows
    /// through the gaps of those drawn after it.
    /// </summary>
    public static Pen Number(int n) => new(n, n == 0 ? Stroke.Solid : Broken[(n - 1) % Broken.Length], (Mark)(n % (int)Mark.None));
}
