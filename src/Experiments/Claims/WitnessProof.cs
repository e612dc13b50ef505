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
    /// goal. A verdict stands without its proof, so a refusal is passed on in words, and does not fail the effect.
    /// </summary>
    public static Eff<WitnessProof> Write(string path, Witness witness, Option<Arr<int>> active, CancellationToken cancellation) => EffMaybe(() =>
    {
        var verified =
            from written in witness.Study.Aim.Prove(witness.Scenario, path, CallFor(witness.Study, active), cancellation)
            from verification in ProofVerifier.Verify(witness.Scenario, path, null, null, cancellation).Run()
            select verification;
        var proof = verified.Match(
            verification => Described(verification, witness),
            fault => new(false, $"the solver could not write one ({Trial.OneLine(fault).Replace($"{path}:", "it", StringComparison.Ordinal)})"));
        if (!proof.IsWritten && SystemPath.IsFile(path))
            File.Delete(SystemPath.Of(path));
        return cancellation.IsCancellationRequested ? FinFail<WitnessProof>(Errors.Cancelled) : proof;
    });

    private static SolverCall CallFor(Study study, Option<Arr<int>> active) => new(active.Match(
        chosen => new() { Method = Method.Fixed, Active = chosen },
        () => study.Schemes.Find(scheme => scheme is { KeepsProblem: true, Call: { GoalMethod: GoalMethod.Bnb, Options.Method: Method.Bnb } })
            .Match(scheme => scheme.Options!, () => new SolveOptions { Method = Method.Bnb, NodeLimit = DefaultNodeLimit })));

    private static WitnessProof Described(Verification verification, Witness witness)
    {
        if (verification.Failure.Case is string cause)
            return new(false, $"the verifier refused the solver's proof ({cause})");
        var selection = verification.Selection.Map(one => one.Active) || verification.Maximum.Bind(maximum => maximum.Options.Active);
        var antennas = selection.Match(
            active => active.Count == witness.Scenario.Antennas.Count ? "with every antenna on, " : "on the chosen antennas, ", "");
        return new(true, antennas + verification.Maximum.Match(maximum => Greatest(maximum, witness.Study.Aim), () => Least(verification)));
    }

    private static string Least(Verification verification)
    {
        var least = (verification.LowerBound || verification.Selection.Map(one => one.LowerBound)).Match(bound => bound.Value, 0);
        return verification.UpperBound.Match(
            most => Invariant($"the least power is between {least:G7} and {most.Value:G7} W"),
            () => double.IsPositiveInfinity(least) ? "no policy meets the targets" : Invariant($"the least power is at least {least:G7} W"));
    }

    private static string Greatest(VerifiedMaximum maximum, Aim aim) => maximum.IsInfeasible
        ? "no policy keeps the goal's limits"
        : $"the greatest {aim.Quantity} is " + maximum.Value.Match(
            value => value == maximum.UpperBound ? Invariant($"{value:G7}") : Invariant($"between {value:G7} and {maximum.UpperBound:G7} {aim.ValueUnit}"),
            () => Invariant($"at most {maximum.UpperBound:G7} {aim.ValueUnit}"));
}
