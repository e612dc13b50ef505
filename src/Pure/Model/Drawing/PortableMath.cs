namespace FdDas.Model.Drawing;

/// <summary>
/// Logarithms and powers from + − × ÷ alone, which IEEE 754 fixes to the last bit.
/// Math.Log and Math.Pow come from the platform's C library and may differ between machines.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    /// <summary>ln x for finite x > 0, by ln m = 2 artanh((m − 1)/(m + 1)) with m in [0.75, 1.5).</summary>
    public static double Log(double x)
    {
        var exponent = Math.ILogB(x);
        exponent += Math.ScaleB(x, -exponent) >= 1.5 ? 1 : 0;
        var mantissa = Math.ScaleB(x, -exponent);
        var t = (mantissa - 1) / (mantissa + 1);
        var series = 0.0;
        for (var n = 23; n >= 1; n -= 2)
            series = (series * t * t) + (1.0 / n);
        return (2 * t * series) + (exponent * Ln2);
    }

    public static double Log10(double x) => Log(x) / Ln10;

    /// <summary>10^(dB/10). Whole multiples of 10 dB give the nearest double, so that 30 dBm is exactly 1 W.</summary>
    public static double FromDecibels(double decibels)
    {
        if (!(Math.Abs(decibels) < 3000))
            return decibels < 0 ? 0 : decibels * double.PositiveInfinity;
        var decades = Math.Round(decibels / 10);
        var rest = (decibels - (10 * decades)) / 10 * Ln10;
        var (series, scale) = (1.0, 1.0);
        for (var n = 22; n >= 1; n--)
            series = 1 + (series * rest / n);
        for (var n = 0; n < Math.Abs(decades); n++)
            scale *= 10;
        return decades < 0 ? series / scale : series * scale;
    }

    public static Watts ToWatts(Dbm power) => new(FromDecibels(power.Value - 30));
}
