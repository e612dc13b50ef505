using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;
using static System.FormattableString;

namespace FdDas.Verdicts;

/// <summary>Why a stated claim has its verdict, in sentences for its authors.</summary>
internal static class FindingWords
{
    public static string Of(SchemeClaim claim, ClaimResult result)
    {
        var counted = result.Trials - result.Vacuous;
        if (counted == 0)
            return "It applies to none of the drops, since none of them could be served.";
        string[] sentences =
        [
            Counts(result, counted),
            result.Violations > 0 || (result.Verdict == Verdict.Held && claim.Stated.Kind != ClaimKind.Serves) ? WorstDrop(claim, result) : "",
            result.Claim.Criterion.IsStatistical ? Statistic(claim, result) : "",
            result.Verdict == Verdict.Undecided ? WhyOpen(claim, result) : "",
        ];
        return Spelling.Printable(string.Join(' ', sentences.Where(sentence => sentence.Length > 0)));
    }

    /// <summary>A reading with the figures behind it.</summary>
    public static string Shown(SchemeClaim claim, Reading reading)
    {
        if (claim.Stated.Kind == ClaimKind.Serves || reading.IsBlank || (reading.Low == reading.High && double.IsInfinity(reading.Low)))
            return reading.Note;
        var range = Range(claim, reading.Low, reading.High);
        return claim.Stated.Kind == ClaimKind.Within ? $"{reading.Note}, so it is {range} from the optimum" : $"{reading.Note}, a lead of {range}";
    }

    private static string Counts(ClaimResult result, int counted)
    {
        var met = counted - result.Open - result.Violations;
        var unserved = result.Vacuous > 0 ? Invariant($" It does not apply to {result.Vacuous} more, which could not be served.") : "";
        return Invariant($"Of {counted} {(counted == 1 ? "drop" : "drops")}, it is met on {met}, missed on {result.Violations} and open on {result.Open}.")
            + unserved;
    }

    private static string WorstDrop(SchemeClaim claim, ClaimResult result) => result.Worst.Match(worst => $"The worst is {Shown(claim, worst)}.", "");

    private static string Statistic(SchemeClaim claim, ClaimResult result)
    {
        var telling = result.Findings.First(finding => finding.Verdict == result.Verdict);
        var where = result.Findings.Length > 1 ? $"At {telling.Label}, for one, the" : "The";
        return telling.Interval.Match(
            range => claim.Stated.IsOnAverage
                ? $"{where} 95% interval of the mean is {Range(claim, range.Low, range.High)}."
                : $"{where} 95% interval of the share that meets it is {Table.Show(100 * range.Low, 3)}% to {Table.Show(100 * range.High, 3)}%.",
            () => $"{where} drops give no interval.");
    }

    private static string WhyOpen(SchemeClaim claim, ClaimResult result)
    {
        var readings = result.Samples.Where((_, point) => result.Findings[point].Verdict == Verdict.Undecided)
            .SelectMany(sample => sample.Readings)
            .Where(reading => !reading.IsVacuous)
            .ToArray();
        var open = readings.FirstOrDefault(reading => result.Claim.Criterion.Judge(reading) == Verdict.Undecided);
        return open is { IsBlank: true } ? $"Nothing could be measured on {open.Note}."
            : claim.Stated.IsOnAverage && readings.Any(reading => double.IsInfinity(reading.Low) || double.IsInfinity(reading.High))
                ? "A mean needs both policies on every drop that counts; claim a share of the drops instead."
            : open is not null && open.Low == open.High ? $"It is too close to the limit to tell on {Shown(claim, open)}."
            : open is not null ? $"The solver's bounds leave it open on {Shown(claim, open)}. A smaller gap or a higher node-limit may decide it."
            : readings.Length == 0 ? "At some point of the study it applies to no drop."
            : "More drops may decide it.";
    }

    private static string Range(SchemeClaim claim, double low, double high)
    {
        var unit = claim.Unit == "%" ? "%" : $" {claim.Unit}";
        var (first, last) = (Table.Show(low, 4) + unit, Table.Show(high, 4) + unit);
        return first == last ? first : $"{first} to {last}";
    }
}
