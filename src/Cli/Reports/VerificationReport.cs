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
        {
            yield return double.IsPositiveInfinity(lower.Value)
                ? "Verified: no policy meets every target."
                : Invariant($"Verified: no policy costs less than {lower.Value:R} W.");
        }

        foreach (var upper in verification.UpperBound)
            yield return Invariant($"Its policy meets every constraint with no tolerance, for at most {upper.Value:R} W.");
        foreach (var gap in verification.Gap)
            yield return Invariant($"Gap: {gap:0.0e0}");
        if (allowedGap.Case is double allowed && verification.Verified && !verification.IsWithin(allowed))
        {
            var cause = verification.Gap.Match(gap => Invariant($"its gap is {gap:R}"), "it holds no policy");
            yield return Invariant($"The proof does not meet --gap {allowed}: {cause}.");
        }
    }
}
