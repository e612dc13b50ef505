using System.Globalization;

namespace FdDas;

/// <summary>A power in watts.</summary>
/// <param name="Value">The number of watts.</param>
public readonly record struct Watts(double Value)
{
    /// <summary>A cap that never binds.</summary>
    public static Watts Unlimited => new(double.PositiveInfinity);

    /// <summary>The same power in dBm: 10 log₁₀(P / 1 mW).</summary>
    public Dbm ToDbm() => new((10 * Math.Log10(Value)) + 30);

    /// <summary>The sum of two powers.</summary>
    public static Watts operator +(Watts left, Watts right) => new(left.Value + right.Value);

    /// <summary>The difference of two powers.</summary>
    public static Watts operator -(Watts left, Watts right) => new(left.Value - right.Value);

    /// <summary>A multiple of a power.</summary>
    public static Watts operator *(double factor, Watts power) => new(factor * power.Value);

    /// <summary>The ratio of two powers.</summary>
    public static double operator /(Watts left, Watts right) => left.Value / right.Value;

    /// <inheritdoc/>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Value:G6} W");
}

/// <summary>A power in decibels above one milliwatt.</summary>
/// <param name="Value">The number of dBm.</param>
public readonly record struct Dbm(double Value)
{
    /// <summary>The same power in watts.</summary>
    public Watts ToWatts() => new(Math.Pow(10, (Value - 30) / 10));

    /// <inheritdoc/>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Value:G6} dBm");
}

/// <summary>A ratio of powers in decibels.</summary>
/// <param name="Value">The number of dB.</param>
public readonly record struct Decibels(double Value)
{
    /// <summary>10 log₁₀ of a ratio of powers.</summary>
    public static Decibels FromRatio(double ratio) => new(10 * Math.Log10(ratio));

    /// <summary>
    /// Evenly spaced levels, including both ends where the step reaches them. It never throws: it is empty, which a
    /// study refuses, unless the numbers are finite, the step is positive and there are at most ten million levels.
    /// </summary>
    public static Arr<Decibels> Range(double first, double last, double step)
    {
        const int mostLevels = 10_000_000;
        const double roundingOfSteps = 1e-9; // 0.3 / 0.1 is a little below 3.
        var levels = Math.Floor(((last - first) / step) + roundingOfSteps) + 1;
        return double.IsFinite(step) && step > 0 && last >= first && levels <= mostLevels
            ? Enumerable.Range(0, (int)levels).Select(i => new Decibels(first + (i * step))).ToArr()
            : Arr<Decibels>.Empty;
    }

    /// <summary>The ratio of powers itself.</summary>
    public double ToRatio() => Math.Pow(10, Value / 10);

    /// <inheritdoc/>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Value:G6} dB");
}
