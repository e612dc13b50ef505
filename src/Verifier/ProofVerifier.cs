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
    /// the effect fails only if the file cannot be read, or if it is cancelled.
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
            using var proof = new ProofReader(file, scenario)
            {
                OnStep = () =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress?.Invoke(file.CanSeek ? (double)file.Position / file.Length : 0);
                },
            };
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            var statement = proof.Statement;
            if (!statement.IsOfOneSelection && statement.Region.Any(decision => decision != '-'))
                throw new ProofFailure("it is about neither one selection nor all");
            return statement.Goal is { } goal ? OfGoal(scenario, goal, proof, options) : OfLeastPower(scenario, proof, options);
        }
        catch (Exception fault) when (Cause(fault) is { } cause)
        {
            return new() { Failure = cause };
        }
    }

    private static Verification OfLeastPower(Scenario scenario, ProofReader proof, ParallelOptions options)
    {
        var (network, statement) = (new Network(scenario), proof.Statement);
        Coverage.Check(network, statement.Region, statement.Claim, proof.Tree(), Adviser.Instance, options);
        var upper = Optional(proof.Policy()).Map(policy => new Watts(new PolicyRule(network, statement.Region, policy, Adviser.Instance).MeetingTargets().Power));
        return statement.IsOfOneSelection
            ? new() { Selection = new VerifiedSelection(Vectors.Allowed(statement.Region), new(statement.Claim), upper), UpperBound = upper }
            : new() { LowerBound = new Watts(statement.Claim), UpperBound = upper };
    }

    private static Verification OfGoal(Scenario scenario, Goal goal, ProofReader proof, ParallelOptions options)
    {
        var statement = proof.Statement;
        var maxima = new Maxima(scenario, statement, Adviser.Instance, options);
        maxima.Check(proof.Parts());
        var downlink = statement.IsOfRates ? scenario.Downlink.Users.Count : 0;
        var question = new GoalOptions(goal)
        {
            Active = statement.IsOfOneSelection ? Some<Arr<int>>(Vectors.Allowed(statement.Region)) : None,
            TotalPower = double.IsFinite(statement.Limit) ? new Watts(statement.Limit) : None,
            KeepsTargets = statement.KeepsTargets,
            DownlinkWeights = statement.Weights[..downlink],
            UplinkWeights = statement.Weights[downlink..],
        };
        return new() { Maximum = new VerifiedMaximum(question, statement.Claim, Optional(proof.Policy()).Map(maxima.Value)) };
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
