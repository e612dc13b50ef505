using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Studies;

namespace FdDas.Verdicts;

/// <summary>The distribution of a claim's readings, beside its limit.</summary>
internal static class ReadingChart
{
    /// <summary>Enough for a smooth curve, and few enough that the page stays small.</summary>
    private const int MostSteps = 400;

    /// <summary>None where the readings are only yes or no, or none of them is a number.</summary>
    public static Option<Chart> Of(SchemeClaim claim, ClaimResult result)
    {
        Reading[] readings = [.. result.Samples.SelectMany(sample => sample.Readings).Where(reading => !reading.IsBlank)];
        if (claim.Stated.Kind == ClaimKind.Serves || !readings.Any(reading => double.IsFinite(reading.Low) || double.IsFinite(reading.High)))
            return None;
        Curve[] curves =
        [
            new("at least", new(0), [.. Staircase(readings.Select(reading => reading.Low))]),
            new("at most", new(1, Stroke.Dashed), [.. Staircase(readings.Select(reading => reading.High))]),
            new("claimed limit", new(Pen.Black, Stroke.Dotted), [new(claim.Stated.Limit, 0), new(claim.Stated.Limit, 1)]),
        ];
        var panel = new Panel("", new(claim.Measure), new("Share of the drops measured") { Limits = (-0.03, 1.03), Step = 0.2 }, curves);
        return new Chart("", [[panel]], []);
    }

    /// <summary>A drop without a policy lies beyond the axis, so the curve then stops short of 0 or 1.</summary>
    private static IEnumerable<ChartPoint> Staircase(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return
            from step in sorted.Index().Where(step => double.IsFinite(step.Item)).Chunk(1 + (sorted.Length / MostSteps))
            from rank in new[] { step[0].Index, step[^1].Index + 1 }
            select new ChartPoint(step[^1].Item, (double)rank / sorted.Length);
    }
}
