using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>A proof that was written and then accepted by the verifier, or why there is none.</summary>
/// <param name="IsWritten">Whether the file is there.</param>
/// <param name="Words">What it proves, or the reason.</param>
internal sealed record WitnessProof(bool IsWritten, string Words)
{
    /// <summary>For a study none of whose schemes sets a limit.</summary>
    private const long DefaultNodeLimit = 100_000;

    /// <summary>
    /// Proves the optimum of a counterexample, or of some of its antennas. It asks the solver, whatever the scenario and the
    /// goal, and passes on a refusal. Only a fault of the disk, or cancellation, fails the effect.
    /// </summary>
    public static Eff<WitnessProof> Write(string path, Witness witness, Option<Arr<int>> active, CancellationToken cancellation) => EffMaybe(() =>
    {
        var proved = witness.Study.Aim.Prove(witness.Scenario, path, CallFor(witness.Study, active), cancellation);
        var verified = proved.Bind(written => written.Bind(_ => ProofVerifier.Verify(witness.Scenario, path, null, null, cancellation).Run()));
        var proof = verified.Match(Described, fault => new(false, $"the solver cannot write one here ({Trial.OneLine(fault)})"));
        if (!proof.IsWritten && SystemPath.IsFile(path))
            File.Delete(SystemPath.Of(path));
        return cancellation.IsCancellationRequested ? Errors.Cancelled : proved.IfFail(FinSucc(unit)).Map(_ => proof);
    });

    private static SolverCall CallFor(Study study, Option<Arr<int>> active) => new(active.Match(
        chosen => new() { Method = Method.Fixed, Active = chosen },
        () => study.Schemes.Find(scheme => scheme is { KeepsProblem: true, Call: { GoalMethod: GoalMethod.Bnb, Options.Method: Method.Bnb } })
            .Match(scheme => scheme.Options!, () => new SolveOptions { Method = Method.Bnb, NodeLimit = DefaultNodeLimit })));

    private static WitnessProof Described(Verification verification)
    {
        if (verification.Failure.Case is string cause)
            return new(false, $"the verifier refused the solver's proof ({cause})");
        var least = verification.LowerBound.Match(bound => bound.Value, 0);
        return new(true, verification.UpperBound.Match(
            most => Invariant($"the least power is between {least:G7} W and {most.Value:G7} W"),
            () => double.IsPositiveInfinity(least) ? "no policy meets the targets" : Invariant($"the least power is at least {least:G7} W")));
    }
}
