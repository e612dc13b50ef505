using MathNet.Numerics.Distributions;

namespace FdDas.Experiments;

/// <summary>A 95% confidence interval.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    internal const double Tail = 0.025;

    /// <summary>The Clopper–Pearson interval of a probability, which covers it at least 95% of the time.</summary>
    public static Interval OfShare(int successes, int trials) => new(
        successes == 0 ? 0 : Beta.InvCDF(successes, trials - successes + 1, Tail),
        successes == trials ? 1 : Beta.InvCDF(successes + 1, trials - successes, 1 - Tail));
}

/// <summary>The centre of a sample, and how well it is known.</summary>
/// <param name="Count">The size of the sample.</param>
/// <param name="Mean">The arithmetic mean.</param>
/// <param name="MeanInterval">Student's t interval; none for one value. It is too narrow where rare huge values rule the mean.</param>
/// <param name="Median">The median.</param>
/// <param name="MedianInterval">Between two order statistics, which holds for any distribution; none below six values.</param>
public sealed record Estimate(int Count, double Mean, Option<Interval> MeanInterval, double Median, Option<Interval> MedianInterval)
{
    /// <summary>The estimate from some finite values, in any order; none if there are none.</summary>
    public static Option<Estimate> Of(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        System.Array.Sort(sorted);
        var n = sorted.Length;
        if (n == 0)
            return None;
        var mean = sorted.Sum() / n;
        return new Estimate(n, mean, AroundMean(sorted, mean), (sorted[(n - 1) / 2] + sorted[n / 2]) / 2, AroundMedian(sorted));
    }

    private static Option<Interval> AroundMean(double[] values, double mean)
    {
        var n = values.Length;
        if (n < 2)
            return None;
        var standardError = Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (n - 1) / n);
        var reach = StudentT.InvCDF(0, 1, n - 1, 1 - Interval.Tail) * standardError;
        return new Interval(mean - reach, mean + reach);
    }

    /// <summary>The k-th value from each end, for the largest k with P(Binomial(n, ½) &lt; k) ≤ 2.5%.</summary>
    private static Option<Interval> AroundMedian(double[] sorted)
    {
        var n = sorted.Length;
        var k = Math.Max(0, (int)((n / 2.0) - Math.Sqrt(n)) - 1);
        while (Binomial.CDF(0.5, n, k) <= Interval.Tail)
            k++;
        return k == 0 ? None : new Interval(sorted[k - 1], sorted[n - k]);
    }
}
