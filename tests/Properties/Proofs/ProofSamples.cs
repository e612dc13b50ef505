using System.IO.Compression;
using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Selections;
using FdDas.Proofs;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using FdDas.Solving;
using FdDas.Verifier.Format;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas.Properties.Proofs;

/// <summary>A proof as the verifier reads it, to be tampered with.</summary>
internal sealed record ReadProof(double Claim, CutHints Root, Step[] Steps, PolicyClaim? Policy)
{
    public required string Region { get; init; }

    public required int[] Groups { get; init; }

    public static ReadProof Of(Scenario scenario, byte[] proof)
    {
        using var reader = new ProofReader(new MemoryStream(proof), scenario);
        var tree = reader.Tree();
        return new(reader.Statement.Claim, tree.Root, [.. tree.Steps], reader.Policy()) { Region = reader.Statement.Region, Groups = tree.Groups };
    }

    /// <summary>Why its lower bound is refused; null if it holds.</summary>
    public string? Refusal(Scenario scenario) => ProofSamples.Refusal(() =>
        Coverage.Check(new(scenario), Region, Claim, new(Groups, Root, Steps), Adviser.Instance, ProofSamples.OneThread));
}

internal static class ProofSamples
{
    public const int HeadLength = 30;

    public static ParallelOptions OneThread => new() { MaxDegreeOfParallelism = 1 };

    /// <summary>Why a check fails; null if it passes.</summary>
    public static string? Refusal(Action check) =>
        Record.Exception(check)?.GetBaseException() is { } fault ? Assert.IsType<ProofFailure>(fault).Message : null;

    /// <summary>A proof from the tree alone, with no incumbent and small enumerations, so that it has every kind of step.</summary>
    public static (Solution Findings, byte[] Proof) Deep(Scenario scenario, long nodeLimit = long.MaxValue, int mostToEnumerate = 16)
    {
        var (problem, options, file) = (new ScaledProblem(scenario), SolveOptions.Default, new MemoryStream());
        var root = RootRelaxation.Of(problem);
        using var writer = new ProofWriter(problem, file, []);
        var listener = writer.ListenerFor(problem);
        listener.Begin(root);
        var node = RootNode.Of(problem, root, Incumbent.None, listener.Rules, new(problem)) with { MostToEnumerate = mostToEnumerate };
        var tree = SearchTree.From(node, Incumbent.None, Aim.Of(options)) with { Bound = root.Bound };
        var findings = SearchProperties.Searched(problem, tree, options with { NodeLimit = nodeLimit }, listener);
        writer.Write(body => body.WriteKind('E'));
        writer.End(ProofClaim.Of(scenario, findings, options.Gap));
        return (Conclusion.Draw(scenario, options, findings).ThrowIfFail(), file.ToArray());
    }

    public static Verification Verify(Scenario scenario, byte[] proof) => ProofVerifier.Verify(scenario, new MemoryStream(proof), 1, null, default);

    /// <summary>What one writer of a tree writes, as the verifier reads it.</summary>
    public static ReadProof Written(ScaledProblem problem, bool[] selection, Action<TreeEncoding> write)
    {
        var file = new MemoryStream();
        using var writer = new ProofWriter(problem, file, selection);
        writer.Write(body => write(new(problem, TreeEncoding.CellsOf(problem), body)));
        writer.End(new(0, None));
        return ReadProof.Of(problem.Scenario, file.ToArray());
    }

    public static CutHints HintsOf(ScaledProblem problem, RelaxationCut cut) => Written(problem, [], tree =>
    {
        tree.Begin(cut.Multipliers);
        tree.End();
    }).Root;

    public static Cut CutOf(Network network, CutHints hints, string region) =>
        new(network, hints, region, Ranges.Whole(new(network, new int[network.Antennas])));

    public static double PowerOf(Network network, PolicyClaim policy) =>
        new PolicyRule(network, new('-', network.Antennas), policy, Adviser.Instance).MeetingTargets().Power;

    public static string Text(IEnumerable<bool> selection) => string.Concat(selection.Select(on => on ? '1' : '0'));

    public static string Text(Region region) => string.Concat(region.Decisions.Select(decision => "-01"[(int)decision]));

    public static byte[] Body(byte[] proof)
    {
        using var body = new MemoryStream();
        using (var gzip = new GZipStream(new MemoryStream(proof[HeadLength..]), CompressionMode.Decompress))
            gzip.CopyTo(body);
        return body.ToArray();
    }

    /// <summary>A well-formed file around any body.</summary>
    public static byte[] Packed(double claim, byte[] body)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(body);
        return [.. "fddas-proof/3\n"u8, .. BitConverter.GetBytes(claim), .. BitConverter.GetBytes(packed.Length), .. packed.ToArray()];
    }
}
