using System.IO.Compression;
using FdDas.Problem;
using FdDas.Proofs;
using FdDas.Search;
using FdDas.Search.Tree;
using FdDas.Solving;
using FdDas.Verifier.Format;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas.Properties.Proofs;

/// <summary>A proof as the verifier reads it, to be tampered with.</summary>
internal sealed record ReadProof(double Claim, CutHints Root, Step[] Steps, PolicyClaim? Policy)
{
    public static ReadProof Of(Scenario scenario, byte[] proof)
    {
        using var reader = new ProofReader(new MemoryStream(proof), new(scenario));
        return new(reader.Claim, reader.Root, [.. reader.Steps()], reader.Policy());
    }

    /// <summary>Why its lower bound is refused; null if it holds.</summary>
    public string? Refusal(Scenario scenario) =>
        Record.Exception(() => Coverage.Check(new(scenario), Claim, Root, Steps, LeakAdvice.Best, new() { MaxDegreeOfParallelism = 1 }))
            ?.GetBaseException() is { } fault ? Assert.IsType<ProofFailure>(fault).Message : null;
}

internal static class ProofSamples
{
    public const int HeadLength = 30;

    /// <summary>A proof from the tree alone, with no incumbent and small enumerations, so that it has every kind of step.</summary>
    public static (Solution Findings, byte[] Proof) Deep(Scenario scenario, long nodeLimit = long.MaxValue, int mostToEnumerate = 16)
    {
        var (problem, options, file) = (new ScaledProblem(scenario), SolveOptions.Default, new MemoryStream());
        var root = RootRelaxation.Of(problem);
        using var writer = new ProofWriter(problem, file);
        writer.Begin(root);
        var tree = SearchTree.From(SearchProperties.RootOf(root, writer.Rules) with { MostToEnumerate = mostToEnumerate }, Incumbent.None, Aim.Of(options));
        var findings = SearchProperties.Searched(problem, tree, options with { NodeLimit = nodeLimit }, writer);
        writer.End(ProofClaim.Of(scenario, findings, options.Gap));
        return (Conclusion.Draw(scenario, options, findings).ThrowIfFail(), file.ToArray());
    }

    public static Verification Verify(Scenario scenario, byte[] proof) => ProofVerifier.Verify(scenario, new MemoryStream(proof), 1, null, default);

    public static byte[] Body(byte[] proof)
    {
        using var body = new MemoryStream();
        using (var gzip = new GZipStream(new MemoryStream(proof[HeadLength..]), CompressionMode.Decompress))
            gzip.CopyTo(body);
        return body.ToArray();
    }

    /// <summary>A well-formed file around any body.</summary>
    public static byte[] Packed(double claim, byte[] body, bool hasSharedCaps = false)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(body);
        var tag = hasSharedCaps ? "fddas-proof/2\n"u8 : "fddas-proof/1\n"u8;
        return [.. tag, .. BitConverter.GetBytes(claim), .. BitConverter.GetBytes(packed.Length), .. packed.ToArray()];
    }
}
