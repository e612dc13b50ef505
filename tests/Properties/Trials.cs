using FsCheck;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace FdDas.Properties;

/// <summary>Runs a seeded property and prints how often each situation occurred.</summary>
internal static class Trials
{
    /// <summary>FDDAS_TRIALS multiplies the number of trials, for a longer soak.</summary>
    public static int Factor { get; } = int.TryParse(Environment.GetEnvironmentVariable("FDDAS_TRIALS"), out var factor) ? factor : 1;

    /// <summary>
    /// <paramref name="property"/> asserts, and returns labels for the situations that it met.
    /// The run fails unless every label in <paramref name="mustReach"/> occurred.
    /// </summary>
    public static IReadOnlyDictionary<string, int> Run<T>(
        ITestOutputHelper output, int count, Arbitrary<T> instances, Func<T, IEnumerable<string>> property, params string[] mustReach)
    {
        var tally = new SortedDictionary<string, int>(StringComparer.Ordinal);
        var trials = count * Factor;
        Check.One(
            Config.QuickThrowOnFailure.WithMaxTest(trials).WithQuietOnSuccess(true).WithReplay(20150101UL, 1234567UL),
            Prop.ForAll(instances, instance =>
            {
                foreach (var label in property(instance))
                    tally[label] = tally.GetValueOrDefault(label) + 1;
            }));
        output.WriteLine($"{trials} trials: {string.Join(", ", tally.Select(entry => $"{entry.Key} {entry.Value}"))}");
        Assert.All(mustReach, label => Assert.Contains(label, tally.Keys));
        return tally;
    }
}
