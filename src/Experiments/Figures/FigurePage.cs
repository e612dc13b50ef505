using System.Net;
using System.Text;

namespace FdDas.Figures;

/// <summary>One HTML page that holds every figure and table, and needs no other file.</summary>
internal static class FigurePage
{
    public const string FileName = "index.html";

    public static string Html(FigurePlan plan, IReadOnlyList<Figure> figures) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>FdDas figures</title>
        <style>
        body { font: 16px/1.5 Helvetica, Arial, sans-serif; color: #222; background: #fff; max-width: 960px; margin: 2rem auto; padding: 0 1rem; }
        h2 { margin: 2.5rem 0 0.5rem; padding-top: 1rem; border-top: 1px solid #ddd; font-size: 1.1rem; }
        img { width: 100%; }
        pre { overflow: auto; max-height: 32rem; font-size: 12px; background: #f6f6f6; padding: 0.5rem; }
        summary { cursor: pointer; }
        </style>
        </head>
        <body>
        <h1>Full-duplex distributed antenna networks: six figures</h1>
        <p>The simulations of Ng, Wu and Schober, "Power Efficient Resource Allocation for Full-Duplex Radio Distributed Antenna Networks",
        run by FdDas on {{plan.Network.AntennaCount}} antennas with {{plan.Drops}} drops a point.
        {{(plan.Drops < 30 ? "<strong>So few drops give a first look, not results.</strong>" : "")}}
        The paper gives neither its path-loss constant nor the statistics of self-interference, so levels may differ from its own.</p>
        <p>A drop is <em>served</em> when a scheme finds a policy for it: <em>optimal</em> with a proof, <em>feasible</em> without.
        <em>Infeasible</em> drops are proven to have no policy, <em>undecided</em> ones have neither, and <em>failed</em> ones met an error.
        Only served drops enter a mean or a median.</p>
        <ol>
        {{string.Concat(figures.Select(figure => $"<li><a href=\"#{figure.Name}\">{WebUtility.HtmlEncode(figure.Title)}</a></li>\n"))}}</ol>
        {{string.Concat(figures.Select(Section))}}</body>
        </html>

        """;

    private static string Section(Figure figure, int index) => $"""
        <h2 id="{figure.Name}">Figure {index + 1}</h2>
        <img src="{Embedded("image/svg+xml", figure.Svg)}" alt="{WebUtility.HtmlEncode(figure.Title)}">
        <details>
        <summary>Table (<a download="{figure.Name}.csv" href="{Embedded("text/csv", figure.Table.ToCsv())}">CSV</a>)</summary>
        <pre>{WebUtility.HtmlEncode(figure.Table.ToString())}</pre>
        </details>

        """;

    private static string Embedded(string type, string text) => $"data:{type};base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(text))}";
}
