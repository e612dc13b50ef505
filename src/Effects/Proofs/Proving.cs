using FdDas.Files;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search;
using FdDas.Solving;

namespace FdDas.Proofs;

/// <summary>Branch and bound that writes its proof as it goes.</summary>
internal static class Proving
{
    private const string NoStrictPolicy =
        "The proof has only the lower bound: no policy was found that meets every constraint with no tolerance.";

    public static IEnumerable<Error> Faults(Scenario scenario, SolveOptions options)
    {
        const string Advice = "proofs cover MRC with budgets, site power and caps, so solve without one";
        var covered = ExtensionKind.Budget | ExtensionKind.SitePower | ExtensionKind.SharedCaps;
        foreach (var fault in Extensions.Unsupported(scenario, "--proof", Advice, covered))
            yield return fault;
        if (options.Method != Method.Bnb)
            yield return new InputError("--proof", "applies only to --method bnb");
        if (options.Solver != SelectionSolver.Duality)
            yield return new InputError("--proof", "cannot be combined with --solver sdp");
    }

    /// <summary>The findings. They do not depend on the proof's reaching its file.</summary>
    public static Findings Run(
        ScaledProblem problem, Incumbent start, SolveOptions options, Budget budget, string path, Action<Error> onUnwritten)
    {
        Findings? findings = null;
        var hasBegun = false;
        var written = AtomicFile.Write(path, file =>
        {
            using var writer = new ProofWriter(problem, file);
            hasBegun = true;
            findings = BranchAndBound.Run(problem, start, options, budget, writer);
            findings = End(writer, problem.Scenario, findings, options.Gap);
        }).Run();

        // A search that began and gave nothing has failed for a cause of its own.
        if (hasBegun && findings is null)
            written.ThrowIfFail();
        written.IfFail(onUnwritten);
        return findings ?? BranchAndBound.Run(problem, start, options, budget, SearchListener.Silent);
    }

    private static Findings End(ProofWriter writer, Scenario scenario, Findings findings, double gap)
    {
        var claim = ProofClaim.Of(scenario, findings, gap);
        writer.End(claim);
        var lacksPolicy = findings.Policy.IsSome && claim.Policy.IsNone;
        return lacksPolicy ? findings with { Notes = findings.Notes.Add(NoStrictPolicy) } : findings;
    }
}
