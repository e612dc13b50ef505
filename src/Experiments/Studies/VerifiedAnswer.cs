using FdDas.Files;
using FdDas.Numerics;

namespace FdDas.Studies;

/// <summary>Branch and bound whose answer counts only if its proof passes the verifier.</summary>
internal static class VerifiedAnswer
{
    /// <summary>The proof goes through a temporary file, so that its size costs no memory.</summary>
    public static Fin<Answer> Of(Scenario scenario, SolveOptions options, CancellationToken cancellation)
    {
        using var draft = Draft.In(Path.GetTempPath());
        var path = draft.FullName;
        return
            from proved in Solver.TryToProve(scenario, path, options with { Threads = 1 }, null, cancellation).Run()
            let written = proved.Written.IfFail(Unit (fault) => throw new ScratchFileException(fault.Message))
            from verification in ProofVerifier.Verify(scenario, path, threads: 1, null, cancellation).Run()
            from answer in Judged(proved.Solution, verification)
            select answer;
    }

    private static Fin<Answer> Judged(Solution solution, Verification verification)
    {
        if (verification.Failure.Case is string cause)
            return Error.New($"the proof was refused: {cause}");
        var allowed = Math.Max(solution.Options.Gap, Tolerances.Proving.NarrowestGap);
        return solution.Status != SolveStatus.Optimal || verification.Gap.Exists(gap => gap <= allowed)
            ? Answer.Of(solution)
            : Error.New("the proof holds, but does not close the gap");
    }
}
