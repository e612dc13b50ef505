using FdDas.Running;
using FdDas.Verdicts;

namespace FdDas.Cli.Reports;

/// <summary>What fddas sweep prints of its claims.</summary>
internal static class VerdictReport
{
    public static string Of(IEnumerable<JudgedClaim> claims, string folder) =>
        string.Concat(claims.Select(claim => $"\n{claim.Verdict}: {claim.Statement}\n  {claim.Finding}\n{Counterexample(claim, folder)}"))
        + $"\nWrote the page {Path.Combine(folder, VerdictFolder.PageName)}.";

    private static string Counterexample(JudgedClaim claim, string folder)
    {
        if (claim.Counterexample is not { } found)
            return "";
        var place = Path.Combine(folder.StartsWith('-') ? "./" + folder : folder, claim.Id);
        var command = found.Command is null ? "" : $"  Reproduce it with: cd {SlurmScripts.Quote(place)} && {found.Command}\n";
        return $"  The counterexample is {Path.Combine(place, found.Scenario)}. {found.Description} {found.ProofNote}\n{command}";
    }
}
