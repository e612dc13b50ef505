using FdDas.Experiments;
using static System.Net.WebUtility;

namespace FdDas.Claims;

/// <summary>The readable report: an overview, then each claim with its criterion and evidence.</summary>
internal static class ClaimPage
{
    public static string Html(IReadOnlyList<ClaimResult> results, string preface, Func<ClaimResult, Option<string>> replay) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <title>FdDas claims</title>
        <style>
        body { font: 16px/1.5 sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
        th, td { text-align: left; vertical-align: top; padding: 0.1rem 1rem 0.1rem 0; }
        th { white-space: nowrap; }
        pre { overflow: auto; font-size: 13px; background: #f6f6f6; color: #222; padding: 0.5rem; }
        .held { color: #1a6b34; } .refuted { color: #a3261b; } .undecided { color: #666; }
        </style>
        <h1>Verdicts on claims</h1>
        <p>{{HtmlEncode(preface)}}</p>
        <p>Each criterion was fixed before the run. <em>Held</em> means that it was met on the instances tried, which is evidence and not a proof.
        A <em>vacuous</em> trial does not meet the claim's premise, and counts neither way. An <em>open</em> trial shows neither side of the limit,
        as after solver trouble, and never counts for a claim.</p>
        <table>
        <tr><th>claim<th>about<th>verdict<th>rests on<th>statement
        {{string.Concat(results.Select(Line))}}</table>
        {{string.Concat(results.GroupBy(result => result.Claim.Topic).Select(topic => Topic(topic, replay)))}}</html>

        """;

    private static string Line(ClaimResult result) =>
        $"<tr><td><a href=\"#{result.Claim.Id}\">{result.Claim.Id}</a><td>{ClaimText.Word(result.Claim.Subject)}<td>{Badge(result)}"
        + $"<td>{ClaimText.Basis(result)}<td>{HtmlEncode(result.Claim.Statement)}\n";

    private static string Badge(ClaimResult result) => $"<b class=\"{ClaimText.Word(result.Verdict)}\">{ClaimText.Word(result.Verdict)}</b>"
        + (result.DependsOn.Length > 0 ? ", but depends on the setting" : "");

    private static string Topic(IGrouping<string, ClaimResult> topic, Func<ClaimResult, Option<string>> replay) =>
        $"<h2>{HtmlEncode(topic.Key.Length > 0 ? topic.Key : "Evidence")}</h2>\n" + string.Concat(topic.Select(result => Section(result, replay(result))));

    private static string Section(ClaimResult result, Option<string> replay)
    {
        var files = result.Counterexample.Map(_ => ClaimReport.CounterexampleFile(result)).AsEnumerable()
            .Prepend(ClaimReport.TableFile(result))
            .Concat(ClaimReport.ProofFile(result));
        var table = result.Claim.Criterion.IsStatistical ? $"<pre>{HtmlEncode(result.ToTable().ToString())}</pre>\n" : "";
        return $"<h3 id=\"{result.Claim.Id}\">{result.Claim.Id} ({ClaimText.Word(result.Claim.Subject)}): {Badge(result)}</h3>\n<table>\n"
            + string.Concat(ClaimText.Facts(result).Select(fact => $"<tr><th>{fact.Name}<td>{HtmlEncode(fact.Text)}\n"))
            + $"<tr><th>files<td>{string.Join(", ", files.Select(file => $"<a href=\"{file}\">{file}</a>"))}\n</table>\n"
            + table + replay.Match(command => $"<pre>{HtmlEncode(command)}</pre>\n", "");
    }
}
