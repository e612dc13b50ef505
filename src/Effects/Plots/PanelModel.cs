using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FdDas.Plots;

/// <summary>One panel as an OxyPlot model.</summary>
internal static class PanelModel
{
    /// <summary>The model has no title on its vertical axis, because OxyPlot would let that run into the tick labels.</summary>
    public static PlotModel Of(Panel panel)
    {
        var curves = panel.Y.IsLogarithmic ? [.. panel.Curves.Select(InDecades)] : panel.Curves;
        var points = curves.SelectMany(curve => curve.Points).ToArray();
        var (horizontal, vertical) = (Axis(panel.X, AxisPosition.Bottom, points.Select(p => p.X)), Axis(panel.Y, AxisPosition.Left, Heights(points)));
        (horizontal.Title, horizontal.AxisTitleDistance, vertical.IntervalLength) = (panel.X.Title, 13, 32);
        var model = new PlotModel
        {
            Title = panel.Title,
            TitleFontSize = Ink.FontSize + 1,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinPlotArea,
            DefaultFont = Ink.Font,
            DefaultFontSize = Ink.FontSize,
            PlotMargins = new(70, 2, 8, 46),
            PlotType = panel.IsMap ? PlotType.Cartesian : PlotType.XY,
            Axes = { horizontal, vertical },
        };

        // Whiskers stand side by side, within the width of a marker, so that none hides another.
        var spacing = (horizontal.Maximum - horizontal.Minimum) * Math.Min(0.005, 0.025 / curves.Count);
        foreach (var series in curves.SelectMany((curve, i) => Draw(curve, vertical.Minimum, spacing * (i - ((curves.Count - 1) / 2.0)))))
            model.Series.Add(series);
        foreach (var point in points.Where(p => p.Label is not null))
            model.Annotations.Add(Label(point, isBelow: points.Any(other => IsJustAbove(other, point, vertical.Maximum - vertical.Minimum))));
        return model;
    }

    private static Curve InDecades(Curve curve) =>
        curve with { Points = [.. curve.Points.Select(p => p with { Y = Math.Log10(p.Y), Low = Math.Log10(p.Low), High = Math.Log10(p.High) })] };

    /// <summary>What the panel must hold. In decibels, an interval that nearly reaches zero watts is very long, and is left to run off.</summary>
    private static IEnumerable<double> Heights(ChartPoint[] points)
    {
        var upper = points.SelectMany(p => new[] { p.Y, p.High }).Where(double.IsFinite).DefaultIfEmpty(0).ToArray();
        var floor = upper.Min() - (upper.Max() - upper.Min());
        return upper.Concat(points.Where(p => double.IsNaN(p.Y) || p.Low >= floor).Select(p => p.Low));
    }

    private static LinearAxis Axis(Scale scale, AxisPosition position, IEnumerable<double> values)
    {
        var (least, most) = scale.Limits ?? Fit(scale, [.. values.Where(double.IsFinite).DefaultIfEmpty(0)]);
        return new()
        {
            Position = position,
            Minimum = least,
            Maximum = most,
            MajorStep = scale.Categories is null ? scale.Step ?? double.NaN : 1,
            MinimumMajorStep = scale.IsWhole || scale.IsLogarithmic ? 1 : 0,
            IntervalLength = 45,
            TickStyle = TickStyle.Outside,
            MajorTickSize = 4,
            MinorTickSize = 0,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(228, 228, 228),
            LabelFormatter = value => TickLabel(scale, Math.Round(value, 12) + 0),
        };
    }

    private static string TickLabel(Scale scale, double value) =>
        scale.Categories is { } names ? names.ElementAtOrDefault((int)Math.Round(value)) ?? ""
        : scale.IsLogarithmic ? FormattableString.Invariant($"10^{{{value}}}")
        : FormattableString.Invariant($"{value:G7}").Replace('-', '−');

    private static (double, double) Fit(Scale scale, double[] values)
    {
        if (scale.Categories is { } names)
            return (-0.5, names.Count - 0.5);
        var (least, most) = (values.Min(), values.Max());
        var margin = most - least > 1e-6 * Math.Max(Math.Abs(most), 1e-3) ? 0.04 * (most - least) : Math.Max(0.5, 0.02 * Math.Abs(most));
        return scale.IsLogarithmic ? (Math.Floor(least - margin), Math.Ceiling(most + margin)) : (least - margin, most + margin);
    }

    private static IEnumerable<Series> Draw(Curve curve, double floor, double shift)
    {
        var bounded = curve.Points.Where(p => !double.IsNaN(p.Low) && double.IsFinite(p.High)).Select(p => p with { Low = Math.Max(p.Low, floor) })
            .ToArray();
        if (curve.Pen.Stroke == Stroke.Band)
        {
            var band = new AreaSeries { Fill = Ink.Shade(curve.Pen), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
            band.Points.AddRange(bounded.Select(p => new DataPoint(p.X, p.Low)));
            band.Points2.AddRange(bounded.Select(p => new DataPoint(p.X, p.High)));
            return [band];
        }

        var whiskers = new LineSeries { Color = OxyColor.FromAColor(150, Ink.Colour(curve.Pen)), StrokeThickness = 1 };
        whiskers.Points.AddRange(
            bounded.SelectMany(p => new[] { new DataPoint(p.X + shift, p.Low), new DataPoint(p.X + shift, p.High), DataPoint.Undefined }));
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

    /// <summary>Whether a marker stands where a point's label would, on a map that shows this many units from bottom to top.</summary>
    private static bool IsJustAbove(ChartPoint other, ChartPoint point, double span) =>
        other.Y > point.Y && other.Y - point.Y < 0.06 * span && Math.Abs(other.X - point.X) < 0.1 * span;

    private static TextAnnotation Label(ChartPoint point, bool isBelow) => new()
    {
        Text = point.Label,
        TextPosition = new(point.X, point.Y),
        Offset = new(0, isBelow ? 7 : -7),
        TextVerticalAlignment = isBelow ? VerticalAlignment.Top : VerticalAlignment.Bottom,
        Padding = new(0),
        FontSize = Ink.FontSize - 2,
        StrokeThickness = 0,
    };
}
