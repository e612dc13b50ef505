namespace FdDas.Plots;

/// <summary>An axis as it is drawn: its limits, and the step between its ticks. A logarithmic one counts in decades.</summary>
internal sealed record Ruling(Scale Scale, double Least, double Most, double Step = 1)
{
    private static readonly double[] RoundSteps = [1, 2, 5];

    public double Span => Most - Least;

    public IEnumerable<(double Value, string Label)> Ticks
    {
        get
        {
            var first = Math.Ceiling((Least / Step) - 1e-9);
            var count = (int)(Math.Floor((Most / Step) + 1e-9) - first) + 1;
            return Enumerable.Range(0, count).Select(i => (first + i) * Step).Select(value => (value, Label(value)));
        }
    }

    /// <summary>The scale's own limits, or else a little more than the values need.</summary>
    public static Ruling Around(Scale scale, IEnumerable<double> values)
    {
        var (least, most) = scale.Limits ?? Fit(scale, [.. values.Where(double.IsFinite).DefaultIfEmpty(0)]);
        return new(scale, least, most);
    }

    /// <summary>The same middle, with another span.</summary>
    public Ruling Spanning(double span) => this with { Least = (Least + Most - span) / 2, Most = (Least + Most + span) / 2 };

    /// <summary>With the finest step at which, on an axis so many pixels long, each tick has the room that it needs.</summary>
    public Ruling Spaced(double length, Func<Ruling, double> room) => Steps()
        .Select(step => this with { Step = step })
        .SkipWhile(ruling => Span / ruling.Step > length)
        .First(ruling => ruling.Step >= Span || length * ruling.Step / Span >= room(ruling));

    private static (double, double) Fit(Scale scale, double[] values)
    {
        if (scale.Categories is { } names)
            return (-0.5, Math.Max(names.Count, 1) - 0.5);
        var (least, most) = (values.Min(), values.Max());
        var margin = most - least > 1e-6 * Math.Max(Math.Abs(most), 1e-3) ? 0.04 * (most - least) : Math.Max(0.5, 0.02 * Math.Abs(most));
        return scale.IsLogarithmic ? (Math.Floor(least - margin), Math.Ceiling(most + margin)) : (least - margin, most + margin);
    }

    /// <summary>1, 2, 5, 10 and so on, times the scale's own step or a power of ten, without end.</summary>
    private IEnumerable<double> Steps()
    {
        var isWhole = Scale.IsWhole || Scale.IsLogarithmic || Scale.Categories is not null;
        var finest = Math.Pow(10, Math.Floor(Math.Log10(Span)) - 1);
        for (var unit = Scale.Step ?? (Scale.Categories is not null ? 1 : isWhole ? Math.Max(finest, 1) : finest); ; unit *= 10)
        {
            foreach (var multiple in RoundSteps)
                yield return unit * multiple;
        }
    }

    private string Label(double value) =>
        Scale.Categories is { } names ? names.ElementAtOrDefault((int)Math.Round(value)) ?? ""
        : Scale.IsLogarithmic ? "10" + string.Concat(Number(value).Select(digit => char.IsAsciiDigit(digit) ? "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'] : '⁻'))
        : Number(value);

    /// <summary>Adding zero turns −0 into 0.</summary>
    private static string Number(double value) => FormattableString.Invariant($"{value + 0.0:G10}").Replace('-', '−');
}
