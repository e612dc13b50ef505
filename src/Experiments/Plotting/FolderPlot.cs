using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Plotting;

/// <summary>One panel from a finished study's folder, with the facts that its caption should give.</summary>
internal sealed record FolderPlot(Panel Panel, string[] Caption)
{
    /// <summary>More cannot be told apart.</summary>
    private const int MostCurves = 24;

    public static Eff<FolderPlot> Of(string root, PlotRequest request) =>
        from outline in StudyOutline.Read(root)
        from slice in Slice.Of(outline.Study, request).ToEff()
        from drops in StoredDrops.Read(root, outline, request.Metric)
        from schemes in ChosenSchemes(drops, request).ToEff()
        from samples in Samples(root, drops, slice, schemes, request)
        from metric in InUnit(drops.Metric, request).ToEff()
        let summary = new Summary(slice.Study, metric, request.Over, samples.Select(RowOf).ToArr())
        let least = SummaryChart.LeastValue(slice.Study, drops.Metric)
        from drawn in (request.Statistic == Statistic.Cdf ? Cdf(summary, samples, request) : Curves(summary, least, request)).ToEff()
        from panel in Finish(drawn, summary, request).ToEff()
        select new FolderPlot(panel, [.. CaptionOf(summary, panel, request)]);

    private static Fin<string[]> ChosenSchemes(StoredDrops drops, PlotRequest request) => Assignment.All(
        (request.Schemes.Count > 0 ? request.Schemes : drops.Schemes).Distinct()
            .Select(name => drops.Schemes.Contains(name) ? FinSucc(name) : Assignment.Unknown("--scheme", name, drops.Schemes)));

    private static Eff<DropValues[]> Samples(string root, StoredDrops drops, Slice slice, string[] schemes, PlotRequest request)
    {
        var samples =
            from point in slice.Points
            from sample in Summariser.Values(drops.RowsAt(point.Number, schemes), schemes.Length, slice.Study.DropCount, column: 0, request.Over)
            select (point.Number, Sample: sample with { Point = point.Values });
        if (request.Statistic != Statistic.Cdf || drops.Metric.EachUser is null)
            return SuccessEff(samples.Select(one => one.Sample).ToArray());
        return request.Over == Averaging.CommonDrops
            ? FailEff<DropValues[]>(new InputError("--over", $"the folder has each user's {drops.Metric.Name} only over each scheme's own drops"))
            : drops.ReadEachUser(root).Map(users => samples.Select(one => one.Sample with { Population = [.. users[(one.Number, one.Sample.Scheme)]] }).ToArray());
    }

    private static SummaryRow RowOf(DropValues sample) => new(sample.Point, sample.Scheme, sample.Tally, Estimate.Of(sample.Values));

    private static Fin<Metric> InUnit(Metric metric, PlotRequest request) =>
        !request.InWatts ? metric
        : metric.IsPower ? metric.Derived(metric.Name, $"{metric.Label} (W)")
        : new InputError("--watts", $"is for a power that would be in dBm, which {metric.Name} is not");

    private static Fin<Panel> Cdf(Summary summary, DropValues[] samples, PlotRequest request) =>
        request.Across.IsSome
            ? new InputError("--across", "a CDF has the metric across; choose its points with --at")
            : Names(summary, firstSetting: 0, [.. samples.Select(sample => (sample.Scheme, sample.Point))], request)
                .Map(names => DistributionChart.CdfPanel(summary, "", samples, (_, n) => names[n]))
                .Map(panel => panel with { Y = panel.Y with { Title = "CDF" } });

    private static Fin<Panel> Curves(Summary summary, double least, PlotRequest request) =>
        from names in Names(summary, firstSetting: 1, [.. SummaryChart.Plain(summary).Lines.Select(line => (line.Scheme, line.Rows[0].Point))], request)
        let chart = new SummaryChart(summary, (_, n) => (names[n], Pen.Number(n))) { Least = least }
        let panel = request.Statistic switch { Statistic.Mean => chart.Means(""), Statistic.Median => chart.Medians(""), _ => chart.Served("") }
        select summary.Study.Sweeps.IsEmpty ? panel with { X = panel.X with { Categories = names } } : panel;

    private static Fin<string[]> Names(Summary summary, int firstSetting, (string, Arr<double>)[] curves, PlotRequest request) =>
        curves.Length > MostCurves
            ? new InputError("plot", $"would have {curves.Length} curves, but the limit is {MostCurves}; choose some with --at or --scheme")
            : CurveNames.Of(summary.Study, firstSetting, curves, request.Labels);

    private static Fin<Panel> Finish(Panel panel, Summary summary, PlotRequest request)
    {
        if (!panel.Curves.SelectMany(curve => curve.Points).Any(point => double.IsFinite(point.Y)))
        {
            var cause = summary.Rows.Exists(row => row.Estimate.IsSome)
                ? "is zero, which has no place on an axis in dBm; use --watts"
                : $"has no value in {SummaryTable.Describe(summary.Over)}, so there is nothing to draw";
            return new InputError(summary.Metric.Name, cause);
        }

        if (request.XRange.IsSome && panel.X.Categories is not null)
            return new InputError("--x-range", "this axis has names and not numbers; choose among them with --at or --scheme");
        return panel with
        {
            X = Adjusted(panel.X, request.XLabel, request.XRange),
            Y = Adjusted(panel.Y, request.YLabel, request.YRange),
            Curves = request.HasIntervals ? panel.Curves : [.. panel.Curves.Select(WithoutIntervals)],
        };
    }

    private static Scale Adjusted(Scale scale, Option<string> label, Option<(double, double)> range) =>
        range.Match(limits => scale with { Limits = limits, Step = null }, scale) with { Title = label.IfNone(scale.Title) };

    private static Curve WithoutIntervals(Curve curve) => curve with { Points = [.. curve.Points.Select(point => new ChartPoint(point.X, point.Y))] };

    private static IEnumerable<string> CaptionOf(Summary summary, Panel panel, PlotRequest request)
    {
        yield return $"{summary.Study.DropCount} drops a point, the same for every scheme.";
        if (request.Statistic != Statistic.Served)
        {
            var inWatts = request.Statistic == Statistic.Mean && summary.Metric.IsPower ? ", taken in watts" : "";
            yield return $"The {(request.Statistic == Statistic.Cdf ? "CDF" : request.Statistic.ToString().ToLowerInvariant())} "
                + $"is over {SummaryTable.Describe(summary.Over)}{inWatts}.";
        }

        if (panel.Curves.SelectMany(curve => curve.Points).Any(point => double.IsFinite(point.High)))
            yield return "Whiskers are 95% confidence intervals.";
        if (PanelModel.HasArrows(panel))
            yield return PanelModel.ArrowNote;
        yield return SummaryChart.Counts(name => name, summary);
    }
}
