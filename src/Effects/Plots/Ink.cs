using OxyPlot;

namespace FdDas.Plots;

/// <summary>Pens and type in OxyPlot's terms.</summary>
internal static class Ink
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const double FontSize = 13;
    public const double LineWidth = 1.6;
    public const double MarkSize = 3.6;
    public const double MarkLineWidth = 1.3;
    public const EdgeRenderingMode Exact = EdgeRenderingMode.PreferGeometricAccuracy;

    /// <summary>Okabe and Ito's palette, without its yellow.</summary>
    private static readonly OxyColor[] Palette =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#666666" }.Select(OxyColor.Parse)];

    public static OxyColor Colour(Pen pen) => pen.Colour == Pen.Black ? OxyColors.Black : Palette[pen.Colour % Palette.Length];

    public static OxyColor Shade(Pen pen) => OxyColor.FromAColor(60, Colour(pen));

    public static OxyColor Whisker(Pen pen) => OxyColor.FromAColor(150, Colour(pen));

    public static OxyColor Fill(Pen pen) => pen.IsFilled ? Colour(pen) : OxyColors.Transparent;

    /// <summary>The lengths of dashes and gaps, in pixels; null for a solid line.</summary>
    public static double[]? Dashes(Pen pen) => pen.Stroke switch
    {
        Stroke.Dashed => [5, 4],
        Stroke.Dotted => [1.6, 3.4],
        Stroke.DashDot => [7, 4, 1.6, 4],
        Stroke.LongDash => [11, 8],
        Stroke.DashDotDot => [6, 4, 1.6, 3, 1.6, 4],
        _ => null,
    };

    public static MarkerType Marker(Pen pen) => Enum.Parse<MarkerType>(pen.Mark.ToString());
}
