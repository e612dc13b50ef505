using static System.FormattableString;

namespace FdDas.Cli.Reports;

/// <summary>The verifier's verdict. Bounds are printed in full, since a rounded one would not be proven.</summary>
internal static class VerificationReport
{
    public static string Text(Verification verification, Option<double> allowedGap) =>
        string.Join('\n', Lines(verification, allowedGap)) + "\n";

    private static IEnumerable<string> Lines(Verification verification, Option<double> allowedGap)
    {
        foreach (var cause in verification.Failure)
            yield return $"Not verified: {cause}.";
        foreach (var lower in verification.LowerBound)
            yield return $"Verified: {Least(lower)}.";
        foreach (var one in verification.Selection)
        {
            yield return $"Verified for one selection only, {Antennas(one.Active)}: on it, {Least(one.LowerBound)}.";
            yield return "The proof says nothing of any other selection.";
        }

        foreach (var line in verification.Maximum.AsEnumerable().SelectMany(Lines))
            yield return line;
        foreach (var upper in verification.UpperBound)
            yield return Invariant($"Its policy meets every constraint with no tolerance, for at most {upper.Value:R} W.");
        var ownGap = verification.Gap || verification.Selection.Bind(one => one.Gap) || verification.Maximum.Bind(maximum => maximum.Gap);
        foreach (var gap in ownGap)
            yield return Invariant($"Gap{(verification.Selection.IsSome ? " on that selection" : "")}: ") + GapText(verification, gap);
        if (allowedGap.Case is double allowed && verification.Verified && !verification.IsWithin(allowed))
        {
            var cause = ownGap.Match(gap => Invariant($"its gap is {gap:R}"), "it holds no policy");
            yield return Invariant($"The proof does not meet --gap {allowed}: {cause}.");
        }
    }

    private static IEnumerable<string> Lines(VerifiedMaximum maximum)
    {
        var options = maximum.Options;
        yield return "Verified: " + (
            !maximum.IsInfeasible ? $"no policy {(options.Goal == Goal.Users ? "serves" : "has")} more than {Value(options.Goal, maximum.UpperBound)}."
            : options.Goal == Goal.Sinr ? "no policy meets the targets, even if they all fall until the lowest is -150 dB."
            : "there is no policy.");
        yield return options.Active.Match(
            active => $"That is for one selection only, {Antennas(active)}; the proof says nothing of any other.", "That is for every selection.");
        foreach (var limit in options.TotalPower)
            yield return Invariant($"The total power is limited to {limit.Value:R} W.");
        if (options.IsOfRates)
            yield return options.KeepsTargets ? "Every user keeps its target." : "Targets do not count.";
        if (options.DownlinkWeights.Concat(options.UplinkWeights).Any(weight => weight != 1))
            yield return $"The rates have the weights {Listed(options.DownlinkWeights)} in the downlink, and {Listed(options.UplinkWeights)} in the uplink.";
        foreach (var value in maximum.Value)
            yield return $"Its policy keeps every limit with no tolerance, and {(options.Goal == Goal.Users ? "serves" : "has at least")} {Value(options.Goal, value)}.";
    }

    private static string Least(Watts lower) =>
        double.IsPositiveInfinity(lower.Value) ? "no policy meets every target" : Invariant($"no policy costs less than {lower.Value:R} W");

    private static string Antennas(Arr<int> active) => active.IsEmpty ? "with no active antenna" : $"with the active antennas {string.Join(',', active)}";

    private static string Listed(Arr<double> weights) => weights.IsEmpty ? "(none)" : string.Join(',', weights.Map(weight => Invariant($"{weight:R}")));

    private static string Value(Goal goal, double value) => goal switch
    {
        Goal.Sinr => Invariant($"{value:R} dB of common margin"),
        Goal.Users => Invariant($"{value:R} of the users"),
        Goal.Rate => Invariant($"{value:R} bit/s/Hz"),
        _ => Invariant($"{value:R} bit/s/Hz for each watt"),
    };

    private static string GapText(Verification verification, double gap) => verification.Maximum.Map(maximum => maximum.Options.Goal).Case switch
    {
        Goal.Sinr => Invariant($"{gap:0.0e0} dB"),
        Goal.Users => Invariant($"{gap:R} users"),
        _ => Invariant($"{gap:0.0e0}"),
    };
}
