using System.Text;
using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;
using FdDas.Running;
using static System.FormattableString;
using static System.Net.WebUtility;

namespace FdDas.Verdicts;

/// <summary>The page of a judged study. It is one file without scripts, which holds its plots and counterexamples, so it can be sent alone.</summary>
/// <param name="root">The folder of the verdicts.</param>
/// <param name="headline">The summary of what the study optimises.</param>
/// <param name="claims">The verdicts.</param>
internal sealed class VerdictPage(string root, Summary headline, IReadOnlyList<JudgedClaim> claims)
{
    public const string ChartName = "readings.svg";

    /// <summary>So that the page still passes as an attachment.</summary>
    private const long LargestFileHeld = 2 << 20;

    private const int MostRowsShown = 200;

    public string Html(string studyText, string rerun) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <title>Verdicts on a study</title>
        <style>
        body { font: 16px/1.5 sans-serif; color: #222; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
        table { border-collapse: collapse; margin: 0.8rem 0; font-size: 14px; display: block; overflow-x: auto; }
        th, td { text-align: left; vertical-align: top; padding: 0.2rem 1rem 0.2rem 0; border-bottom: 1px solid #eee; }
        pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f4f4; padding: 0.6rem; }
        pre, code, small { font-size: 13px; }
        img { max-width: 100%; }
        .held { color: #1a6b34; } .refuted { color: #a3261b; } .undecided { color: #666; }
        </style>
        <h1>Verdicts on a study</h1>
        <p>{{Introduction()}}</p>
        {{Overview()}}
        {{string.Concat(claims.Select(Section))}}
        <h2>Results</h2>
        {{Image(ChartSvg.Render(SummaryChart.Of(headline)), headline.Label)}}
        {{Results()}}
        <h2>How to run it again</h2>
        <p>The whole study is {{Download("study.toml", Encoding.UTF8.GetBytes(studyText))}}. It was judged by FdDas {{Manifest.ThisVersion}}.</p>
        <pre>{{HtmlEncode(studyText)}}</pre>
        <p>In the folder <code>verdicts</code> of the results, this repeats it:</p>
        <pre>{{HtmlEncode(rerun)}}</pre>
        <p>To have other answers judged, write the scenarios with <code>fddas sweep study.toml --write-drops drops</code>. Save the answer to each
        under the same stem in another folder, and name that folder in <code>--policies</code>.</p>
        </html>

        """;

    private static string Badge(string verdict) => $"<b class=\"{HtmlEncode(verdict)}\">{HtmlEncode(verdict)}</b>";

    private static string Image(string svg, string description) =>
        $"<p><img alt=\"{HtmlEncode(description)}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\"></p>";

    private static string Download(string name, byte[] content) =>
        $"<a download=\"{HtmlEncode(name)}\" href=\"data:application/octet-stream;base64,{Convert.ToBase64String(content)}\">{HtmlEncode(name)}</a>";

    /// <summary>The cells are HTML already.</summary>
    private static string Grid(IEnumerable<string> columns, IEnumerable<IEnumerable<string>> rows)
    {
        string[] lines = [.. rows.Take(MostRowsShown + 1).Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{cell}"))}\n")];
        return $"<table>\n<tr>{string.Concat(columns.Select(column => $"<th>{HtmlEncode(column)}"))}\n{string.Concat(lines.Take(MostRowsShown))}</table>\n"
            + (lines.Length > MostRowsShown ? Invariant($"<p>These are the first {MostRowsShown} rows.</p>\n") : "");
    }

    private static string Cell(object value) => HtmlEncode(Table.Show(value, 4));

    private static string Points(JudgedClaim claim)
    {
        var hasInterval = claim.Points.Any(point => point.IntervalLow is not null);
        string[] columns = ["point", "verdict", "drops", "met", "missed", "open", "does not apply"];
        return Grid(hasInterval ? [.. columns, "95% interval"] : columns, claim.Points.Select(IEnumerable<string> (point) =>
        [
            Cell(point.Point), Badge(point.Verdict), Cell(point.Drops), Cell(point.Drops - point.Vacuous - point.Open - point.Violations),
            Cell(point.Violations), Cell(point.Open), Cell(point.Vacuous),
            .. point is { IntervalLow: { } low, IntervalHigh: { } high } ? [$"{Cell(low)} to {Cell(high)}"] : System.Array.Empty<string>(),
        ]));
    }

    private string Introduction()
    {
        var study = headline.Study;
        var schemes = string.Join(", ", study.Schemes.Map(scheme => $"<b>{HtmlEncode(scheme.Name)}</b>"));
        var points = study.PointCount > 1 ? Invariant($" at each of {study.PointCount} points of a sweep") : "";
        return Invariant($"The schemes {schemes} met the same {study.DropCount} drops{points}. ")
            + "A <em>drop</em> is one full-duplex distributed antenna network, with its users and channels. Every policy, which is a choice of antennas, "
            + "beams and uplink powers, was checked against the constraints by the plain formulas. Where a scheme chose only the antennas, "
            + "FdDas found the best beams and powers for them.";
    }

    private string Overview() => claims.Count == 0
        ? "<p>No claim has been stated.</p>"
        : Grid(["verdict", "claim"], claims.Select(claim => new[] { Badge(claim.Verdict), $"<a href=\"#{Cell(claim.Id)}\">{Cell(claim.Statement)}</a>" }))
            + $"<p>{Badge("held")} means that the claim was met on these drops, which is evidence and not a proof for others. "
            + $"{Badge("refuted")} means that it was missed even with every doubt counted in its favour; for a share or a mean, at 95% confidence. "
            + $"{Badge("undecided")} says nothing for or against it: an answer was missing, the solver's bounds left a gap, or the drops were too few. "
            + "A claim must hold at every point.</p>";

    private string Section(JudgedClaim claim)
    {
        var chart = Path.Combine(root, claim.Id, ChartName);
        var plot = !File.Exists(chart) ? ""
            : Image(File.ReadAllText(chart), claim.Measure)
                + "<p><small>The drops of all points. Each true value lies between the two curves, which part where the solver left a gap. "
                + "A drop without a policy lies beyond the axis.</small></p>\n";
        return $"<h2 id=\"{Cell(claim.Id)}\">{Badge(claim.Verdict)}: {Cell(claim.Statement)}</h2>\n<p>{Cell(claim.Finding)}</p>\n{Points(claim)}"
            + $"<p><small>Measured on each drop, or trial: {Cell(claim.Measure)}. {Cell(claim.Criterion)}</small></p>\n{plot}"
            + (claim.Counterexample is { } evidence ? Counterexample(claim.Id, evidence) : "");
    }

    private string Counterexample(string id, Evidence evidence) =>
        $"<h3>The counterexample</h3>\n<p>{Cell(evidence.Description)} {Cell(evidence.ProofNote)}</p>\n"
        + Grid(["file", "content", "check it with"], evidence.Files.Select(file => new[]
        {
            Attached(id, file.Name), Cell(file.Content), $"<code>{Cell(file.Check ?? "")}</code>",
        }))
        + (evidence.Command is { } command
            ? $"<p>Save these files in one folder. There, this judges the claim on the counterexample alone:</p>\n<pre>{Cell(command)}</pre>\n"
            : "<p>The other scheme has its antennas elsewhere, so only the whole study, below, repeats this comparison.</p>\n");

    private string Attached(string id, string name) => new FileInfo(Path.Combine(root, id, name)) is { Exists: true, Length: <= LargestFileHeld } file
        ? Download(name, File.ReadAllBytes(file.FullName))
        : $"{Cell(name)} (not in this page; see the folder <code>verdicts/{Cell(id)}</code>)";

    private string Results()
    {
        var table = SummaryTable.BriefTable(headline);
        return $"<p>{Cell(SummaryTable.Caption(headline))}. A scheme that serves only the easy drops looks better here than it is.</p>\n"
            + Grid(table.Columns, table.Rows.Select(row => row.Select(Cell)));
    }
}
