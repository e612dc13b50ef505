using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FdDas.Plots;

/// <summary>One panel as an OxyPlot model.</summary>
internal static class PanelModel
{
    public static PlotModel Of(Panel panel)
    {
        var points = panel.Curves.SelectMany(curve => curve.Points).ToArray();
        var model = new PlotModel
        {
            Title = panel.Title,
            TitleFontSize = Ink.FontSize + 1,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinPlotArea,
            DefaultFont = Ink.Font,
            DefaultFontSize = Ink.FontSize,
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            PlotMargins = new(66, 2, 8, 46),
            PlotType = panel.IsMap ? PlotType.Cartesian : PlotType.XY,
        };
        var vertical = Axis(panel.Y, AxisPosition.Left, points.SelectMany(p => new[] { p.Y, p.High, Visible(panel, p) }));
        var horizontal = Axis(panel.X, AxisPosition.Bottom, points.Select(p => p.X));
        model.Axes.Add(horizontal);
        model.Axes.Add(vertical);

        // Whiskers stand side by side, within the width of a marker, so that none hides another.
        var spacing = (horizontal.Maximum - horizontal.Minimum) * Math.Min(0.005, 0.025 / panel.Curves.Count);
        foreach (var series in panel.Curves.SelectMany((curve, i) => Draw(curve, vertical.Minimum, spacing * (i - ((panel.Curves.Count - 1) / 2.0)))))
            model.Series.Add(series);
        foreach (var point in points.Where(p => p.Label is not null))
            model.Annotations.Add(Label(point));
        return model;
    }

    /// <summary>On a scale of decibels an interval that nearly reaches zero watts is very long, and must not set the panel's range.</summary>
    private static double Visible(Panel panel, ChartPoint point) =>
        double.IsNaN(point.Y) || panel.Y.IsLogarithmic ? point.Low : Math.Max(point.Low, point.Y - (2 * (point.High - point.Y)));

    private static Axis Axis(Scale scale, AxisPosition position, IEnumerable<double> values)
    {
        var isUpright = position == AxisPosition.Left;
        Axis axis = scale.IsLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Minimum, axis.Maximum) = scale.Limits ?? Fit(scale, values);
        (axis.Position, axis.Title, axis.TickStyle, axis.MinorTickSize, axis.MajorTickSize) = (position, scale.Title, TickStyle.Outside, 0, 4);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.IntervalLength) = (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228), isUpright ? 32 : 45);

        // OxyPlot allows for the markup of an exponent as if it were printed.
        axis.AxisTitleDistance = scale.IsLogarithmic ? 0 : 13;
        axis.MajorStep = scale.Categories is null ? scale.Step ?? double.NaN : 1;
        axis.MinimumMajorStep = scale.IsWhole ? 1 : 0;
        axis.LabelFormatter = scale.Categories is { } names ? x => names.ElementAtOrDefault((int)Math.Round(x)) ?? ""
            : scale.IsLogarithmic ? Decade
            : x => FormattableString.Invariant($"{Math.Round(x, 12) + 0:G7}").Replace('-', '−');
        return axis;
    }

    private static string Decade(double value) =>
        Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-9 ? FormattableString.Invariant($"10^{{{Math.Log10(value):0}}}") : "";

    private static (double, double) Fit(Scale scale, IEnumerable<double> values)
    {
        if (scale.Categories is { } names)
            return (-0.5, names.Count - 0.5);
        var shown = values.Select(value => scale.IsLogarithmic ? Math.Log10(value) : value).Where(double.IsFinite).DefaultIfEmpty(0).ToArray();
        var (least, most) = (shown.Min(), shown.Max());
        var margin = most - least > 1e-6 * Math.Max(Math.Abs(most), 1e-3) ? 0.04 * (most - least) : Math.Max(0.5, 0.02 * Math.Abs(most));
        return scale.IsLogarithmic ? (Math.Pow(10, Math.Floor(least - margin)), Math.Pow(10, Math.Ceiling(most + margin))) : (least - margin, most + margin);
    }

    private static IEnumerable<Series> Draw(Curve curve, double floor, double shift)
    {
        var bounded = curve.Points.Where(p => !double.IsNaN(p.Low) && double.IsFinite(p.High)).Select(p => p with { Low = Math.Max(p.Low, floor) }).ToArray();
        if (curve.Pen.Stroke == Stroke.Band)
        {
            var band = new AreaSeries { Fill = Ink.Shade(curve.Pen), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
            band.Points.AddRange(bounded.Select(p => new DataPoint(p.X, p.Low)));
            band.Points2.AddRange(bounded.Select(p => new DataPoint(p.X, p.High)));
            return [band];
        }

        var whiskers = new LineSeries { Color = OxyColor.FromAColor(150, Ink.Colour(curve.Pen)), StrokeThickness = 1 };
        whiskers.Points.AddRange(bounded.SelectMany(p => new[] { new DataPoint(p.X + shift, p.Low), new DataPoint(p.X + shift, p.High), DataPoint.Undefined }));
        var line = new LineSeries
        {
            Color = Ink.Colour(curve.Pen),
            StrokeThickness = Ink.LineWidth,
            LineStyle = curve.Pen.Stroke == Stroke.None ? LineStyle.None : LineStyle.Solid,
            Dashes = Ink.Dashes(curve.Pen),
            MarkerType = Ink.Marker(curve.Pen),
            MarkerSize = Ink.MarkSize,
            MarkerStroke = Ink.Colour(curve.Pen),
            MarkerStrokeThickness = 1.3,
            MarkerFill = Ink.Fill(curve.Pen),
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(curve.Points.Select(p => double.IsFinite(p.Y) ? new DataPoint(p.X, p.Y) : DataPoint.Undefined));
        return [whiskers, line];
    }

    private static TextAnnotation Label(ChartPoint point) => new()
    {
        Text = point.Label,
        TextPosition = new(point.X, point.Y),
        Offset = new(0, -7),
        TextVerticalAlignment = VerticalAlignment.Bottom,
        Padding = new(0),
        FontSize = Ink.FontSize - 2,
        StrokeThickness = 0,
    };
}
