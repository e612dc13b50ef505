using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Plots;
using FdDas.Results;

namespace FdDas.Figures;

/// <summary>The name and pen that a scheme has in every figure, and the wording that figures share.</summary>
internal static class FigureStyle
{
    public static string Label(string scheme) => scheme switch
    {
        "bnb" => "Branch and bound",
        "exhaustive" => "Exhaustive search",
        _ => scheme.ToUpperInvariant(),
    };

    public static Pen PenOf(string scheme) => scheme switch
    {
        "bnb" => new(0, Stroke.Solid, Mark.Circle),
        "sca" => new(1, Stroke.Dashed, Mark.Cross),
        "fd-das" => new(2, Stroke.DashDot, Mark.Square),
        "hd-das" => new(3, Stroke.Dotted, Mark.Triangle),
        "fd-cas" => new(4, Stroke.LongDash, Mark.Diamond),
        "hd-cas" => new(6, Stroke.DashDotDot, Mark.Plus),
        _ => new(Pen.Black, Stroke.DashDot, Mark.Square),
    };

    public static SummaryChart ByScheme(Summary summary) => new(summary, (line, _) => (Label(line.Scheme), PenOf(line.Scheme)));

    public static string Users(PaperNetwork network) => $"{network.DownlinkUsers} downlink and {network.UplinkUsers} uplink users";

    /// <summary>Each case has its own verdict, with its 95% interval.</summary>
    public static string Verdicts(ClaimResult result, Func<string, string> shortLabel)
    {
        var cases = result.Findings.Select(finding => $"{shortLabel(finding.Label)}: {ClaimText.Word(finding.Verdict)}"
            + finding.Interval.Match(range => FormattableString.Invariant($" ({range.Low:F2} to {range.High:F2})"), ""));
        return $"{result.Claim.Id}: {result.Claim.Statement} {string.Join("; ", cases)}.";
    }

    public static string NodeLimit(Scheme scheme) =>
        FormattableString.Invariant($"Branch and bound stops at {scheme.Options!.NodeLimit.IfNone(0):N0} nodes");
}
