using FdDas.Files;
using FdDas.Verifier.Format;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas;

/// <summary>Checks a proof against a scenario, sharing no numerics with the solver that wrote it.</summary>
public static class ProofVerifier
{
    /// <summary>
    /// Recomputes every inequality of a proof from the scenario. A wrong or damaged proof is an ordinary outcome;
    /// the effect fails only if the file cannot be read, if proofs do not cover the scenario, or if it is cancelled.
    /// </summary>
    /// <param name="scenario">The network that the proof is judged against, whichever it was written for.</param>
    /// <param name="path">The proof.</param>
    /// <param name="threads">Threads to use; one for each core if null.</param>
    /// <param name="progress">Called with the share of the file that has been read, from one thread at a time.</param>
    /// <param name="cancellation">Stops the check.</param>
    public static Eff<Verification> Verify(
        Scenario scenario,
        string path,
        int? threads = null,
        Action<double>? progress = null,
        CancellationToken cancellation = default) => EffMaybe<Verification>(() =>
    {
        if (threads is < 1 or > 1024)
            return new InputError("--threads", "must be from 1 to 1024");
        if (Network.Unsupported(scenario).FirstOrDefault() is { } unsupported)
            return unsupported;
        if (SystemPath.IsFolder(path))
            return new InputError(path, "is a folder, not a file");
        try
        {
            using var file = File.OpenRead(SystemPath.Of(path));
            return Verify(scenario, file, threads ?? Environment.ProcessorCount, progress, cancellation);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return new InputError(path, "no such file");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            return new InputError(path, $"cannot be read: {fault.Message}");
        }
    });

    internal static Verification Verify(
        Scenario scenario, Stream file, int threads, Action<double>? progress, CancellationToken cancellation)
    {
        try
        {
            var network = new Network(scenario);
            using var proof = new ProofReader(file, network);
            var steps = proof.Steps().Select(step =>
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(file.CanSeek ? (double)file.Position / file.Length : 0);
                return step;
            });
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            Coverage.Check(network, proof.Claim, proof.Root, steps, LeakAdvice.Best, options);
            var upper = proof.Policy() is { } policy ? Some(new Watts(PolicyRule.Power(network, policy))) : None;
            return new() { LowerBound = new Watts(proof.Claim), UpperBound = upper };
        }
        catch (Exception fault) when (Cause(fault) is { } cause)
        {
            return new() { Failure = cause };
        }
    }

    /// <summary>Why a proof is refused; null for a fault that says nothing about the proof.</summary>
    private static string? Cause(Exception fault) => fault switch
    {
        AggregateException several => Cause(several.InnerExceptions.MinBy(StepOf)!),
        ProofFailure { Step: > 0 } failure => $"step {failure.Step}: {failure.Message}",
        ProofFailure failure => failure.Message,
        EndOfStreamException => "the file is damaged: it ends too early",
        InvalidDataException => "the file is damaged: its body cannot be decoded",
        _ => null,
    };

    private static long StepOf(Exception fault) =>
        fault is ProofFailure { Step: > 0 } failure ? failure.Step : long.MaxValue;
}
