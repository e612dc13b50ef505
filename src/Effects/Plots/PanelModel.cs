using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FdDas.Plots;

/// <summary>
/// A panel's grid and curves as an OxyPlot model. It has no words, since OxyPlot leaves them no room, and reads _{ and ^{
/// in them as markup.
/// </summary>
internal static class PanelModel
{
    /// <summary>What a reader must be told of a panel that <see cref="HasArrows"/>.</summary>
    public const string ArrowNote = "A whisker that ends in an arrow goes on below the panel. In dBm, an interval that reaches zero watts has no lower end.";

    /// <summary>The room for arrows under the lowest value, as a share of the values' range.</summary>
    private const double ArrowRoom = 0.08;

    /// <summary>An arrow's tip stands this many pixels above the axis.</summary>
    private const double ArrowLift = 2;

    /// <summary>The limits that hold a panel's points.</summary>
    public static (Ruling Across, Ruling Up) Rulings(Panel panel)
    {
        ChartPoint[] points = [.. Curves(panel).SelectMany(curve => curve.Points)];
        return (Ruling.Around(panel.X, points.Select(p => p.X)), Ruling.Around(panel.Y, Heights(points)));
    }

    public static bool HasArrows(Panel panel)
    {
        var up = Rulings(panel).Up;
        return Curves(panel).Where(curve => curve.Pen.Stroke != Stroke.Band).SelectMany(Bounded).Any(point => EndsInArrow(point, up));
    }

    public static void Draw(IRenderContext page, Panel panel, OxyRect place, OxyThickness leastMargins)
    {
        var frame = PanelFrame.Fit(page, panel, place, leastMargins);
        var area = frame.Area;
        var model = new PlotModel
        {
            Padding = new(0),
            PlotMargins = new(area.Left - place.Left, area.Top - place.Top, place.Right - area.Right, place.Bottom - area.Bottom),
            Axes = { Axis(frame.Across, AxisPosition.Bottom), Axis(frame.Up, AxisPosition.Left) },
        };

        // Whiskers stand side by side, within the width of a marker, so that none hides another.
        var curves = Curves(panel);
        var spacing = frame.Across.Span * Math.Min(0.005, 0.025 / curves.Count);
        foreach (var series in curves.SelectMany((curve, i) => SeriesOf(curve, frame, spacing * (i - ((curves.Count - 1) / 2.0)))))
            model.Series.Add(series);

        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(page, place);
        if (model.GetLastPlotException() is { } fault)
            throw new InvalidOperationException($"the plot '{panel.Title}' cannot be drawn: {fault.Message}", fault);
        if (model.PlotArea.TopLeft.DistanceTo(area.TopLeft) + model.PlotArea.BottomRight.DistanceTo(area.BottomRight) > 0.01)
            throw new InvalidOperationException($"the curves of the plot '{panel.Title}' would not line up with the labels of its axes");
        frame.DrawWords();
        PointLabels.Draw(page, frame, [.. curves.SelectMany(curve => curve.Points)]);
    }

    private static IReadOnlyList<Curve> Curves(Panel panel) => panel.Y.IsLogarithmic ? [.. panel.Curves.Select(InDecades)] : panel.Curves;

    private static Curve InDecades(Curve curve) => curve with
    {
        Points = [.. curve.Points.Select(p => p with { Y = Math.Log10(p.Y), Low = Math.Log10(Math.Max(p.Low, 0)), High = Math.Log10(p.High) })],
    };

    private static IEnumerable<ChartPoint> Bounded(Curve curve) => curve.Points.Where(p => !double.IsNaN(p.Low) && double.IsFinite(p.High));

    private static bool EndsInArrow(ChartPoint point, Ruling up) => point.Low < up.Least && point.High > up.Least;

    /// <summary>What the panel must hold. In decibels, an interval that nearly reaches zero watts is very long, and is cut.</summary>
    private static IEnumerable<double> Heights(ChartPoint[] points)
    {
        var upper = points.SelectMany(p => new[] { p.Y, p.High }).Where(double.IsFinite).DefaultIfEmpty(0).ToArray();
        var (least, range) = (upper.Min(), upper.Max() - upper.Min());
        var floor = least - (2 * range);
        return upper.Concat(points.Select(p => p.Low < floor && !double.IsNaN(p.Y) ? least - (ArrowRoom * range) : p.Low));
    }

    private static LinearAxis Axis(Ruling ruling, AxisPosition position) => new()
    {
        Position = position,
        Minimum = ruling.Least,
        Maximum = ruling.Most,
        MajorStep = ruling.Step,
        MinorStep = ruling.Step,
        TickStyle = TickStyle.Outside,
        MajorTickSize = PanelFrame.TickLength,
        MinorTickSize = 0,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(228, 228, 228),
        LabelFormatter = _ => "",
    };

    private static IEnumerable<Series> SeriesOf(Curve curve, PanelFrame frame, double shift) =>
        curve.Pen.Stroke == Stroke.Band ? [Band(curve, frame.Up.Least)] : [Whiskers(curve, frame, shift), Line(curve)];

    private static AreaSeries Band(Curve curve, double floor)
    {
        var band = new AreaSeries { Fill = Ink.Shade(curve.Pen), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
        band.Points.AddRange(Bounded(curve).Select(p => new DataPoint(p.X, Math.Max(p.Low, floor))));
        band.Points2.AddRange(Bounded(curve).Select(p => new DataPoint(p.X, p.High)));
        return band;
    }

    private static LineSeries Whiskers(Curve curve, PanelFrame frame, double shift)
    {
        var (pixelAcross, pixelUp) = (frame.Across.Span / frame.Area.Width, frame.Up.Span / frame.Area.Height);
        var tip = frame.Up.Least + (ArrowLift * pixelUp);
        var whiskers = new LineSeries { Color = Ink.Whisker(curve.Pen), StrokeThickness = 1, MinimumSegmentLength = 0 };
        foreach (var point in Bounded(curve))
        {
            var x = point.X + shift;
            var isCut = EndsInArrow(point, frame.Up);
            whiskers.Points.AddRange([new(x, isCut ? tip : Math.Max(point.Low, frame.Up.Least)), new(x, point.High), DataPoint.Undefined]);
            if (isCut)
                whiskers.Points.AddRange([Barb(x, -1), new(x, tip), Barb(x, 1), DataPoint.Undefined]);
        }

        return whiskers;

        DataPoint Barb(double x, int side) => new(x + (3 * side * pixelAcross), tip + (6 * pixelUp));
    }

    private static LineSeries Line(Curve curve)
    {
        var line = new LineSeries
        {
            Color = Ink.Colour(curve.Pen),
            StrokeThickness = Ink.LineWidth,
            LineStyle = curve.Pen.Stroke == Stroke.None ? LineStyle.None : LineStyle.Solid,
            Dashes = Ink.Dashes(curve.Pen),
            MinimumSegmentLength = 0.3,
            MarkerType = Ink.Marker(curve.Pen),
            MarkerSize = Ink.MarkSize,
            MarkerStroke = Ink.Colour(curve.Pen),
            MarkerStrokeThickness = Ink.MarkLineWidth,
            MarkerFill = Ink.Fill(curve.Pen),
            EdgeRenderingMode = Ink.Exact,
        };
        line.Points.AddRange(curve.Points.Select(p => double.IsFinite(p.Y) ? new DataPoint(p.X, p.Y) : DataPoint.Undefined));
        return line;
    }
}
