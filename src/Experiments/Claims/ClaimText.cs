using FdDas.Experiments;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>Results in words, for the terminal and the report.</summary>
internal static class ClaimText
{
    public const string Legend = "'paper' marks what the paper claims; 'edge', a case or reading past what it claims or simulates; "
        + "'ours', our formulation, which says nothing against theirs. "
        + "A verdict that rests on algebra needs no trials: they check our code.";

    public static string Word<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>What a verdict rests on.</summary>
    public static string Basis(ClaimResult result) =>
        result.IsNotRun ? "not run" : result.Algebra.Length > 0 ? "algebra" : "trials";

    /// <summary>One line for each claim.</summary>
    public static Table Overview(IEnumerable<ClaimResult> results) => new(
        ["claim", "about", "verdict", "rests on", "trials", "vacuous", "open", "worst", "95% interval",
            "other settings"],
        results.Select(result => new object[]
        {
            result.Claim.Id, Word(result.Claim.Subject), Word(result.Verdict), Basis(result),
            result.Trials, result.Vacuous, result.Open,
            result.Worst.Match(reading => Span(reading.Low, reading.High), ""),
            result.Interval.Match(range => Span(range.Low, range.High), ""),
            OtherSettings(result),
        }));

    public static IEnumerable<(string Name, string Text)> Facts(ClaimResult result)
    {
        var claim = result.Claim;
        var counts = Invariant($"{result.Trials} from seed {claim.Seed}: {result.Vacuous} vacuous, {result.Open} open, {result.Violations} beyond the limit");
        (string Name, string Text)[] facts =
        [
            ("claim", claim.Statement),
            ("by algebra", result.Algebra),
            ("measured", claim.Method),
            ("criterion", claim.Criterion.ToString()),
            ("trials", result.IsNotRun ? "none: it was not run" : counts),
            ("worst", result.Worst.Match(reading => reading.ToString(), "")),
            ("95% interval", result.Interval.Match(range => Span(range.Low, range.High), "")),
            ("trouble", result.Trouble.IfNone("")),
            ("other settings", string.Join("; ", result.Reruns.Select(rerun => $"{rerun.Setting}: {Word(rerun.Result.Verdict)}"))),
            ("counterexample", result.Counterexample.Match(found => $"{found.Scenario}, reading {found.Reading}", "")),
            ("proof", result.Proof.Match(proof => proof.IsWritten ? proof.Words : $"none, since {proof.Words}", "")),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Text));
    }

    /// <summary>The reruns whose verdict is not the default setting's.</summary>
    private static string OtherSettings(ClaimResult result)
    {
        var changes = result.Reruns.Where(rerun => rerun.Result.Verdict != result.Verdict).GroupBy(rerun => rerun.Result.Verdict, rerun => rerun.Setting);
        return changes.Any() ? string.Join("; ", changes.Select(settings => $"{Word(settings.Key)}: {string.Join(", ", settings)}"))
            : result.Reruns.Count > 0 ? "same" : "";
    }

    private static string Span(double low, double high) =>
        (Table.Show(low, 2), Table.Show(high, 2)) is var (first, last) && first == last ? first : $"{first} to {last}";
}
