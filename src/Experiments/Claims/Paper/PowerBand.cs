using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>A least power in watts, between a proven bound and a checked policy. Either is infinite where there is no policy.</summary>
internal readonly record struct PowerBand(double Low, double High)
{
    public static PowerBand Of(Solution solution) => new(solution.LowerBound.Value, solution.TotalPower.Match(power => power.Value, double.PositiveInfinity));

    public static PowerBand Exactly(double power) => new(power, power);

    /// <summary>This power divided by another, less 1.</summary>
    public Reading ExcessOver(PowerBand other) => Compared(other, ratio => ratio - 1);

    public Reading DecibelsOver(PowerBand other) => Compared(other, ratio => Decibels.FromRatio(ratio).Value);

    public override string ToString() =>
        double.IsPositiveInfinity(Low) ? "no policy" : High <= Low * (1 + 1e-5) ? $"{new Watts(High)}" : $"{new Watts(Low)} to {new Watts(High)}";

    private Reading Compared(PowerBand other, Func<double, double> scale) =>
        Reading.Between(scale(Math.Min(Low, High) / other.High), scale(High / Math.Min(other.Low, other.High))) with { Note = $"{this} against {other}" };
}
