using System.IO.Compression;
using System.Runtime.ExceptionServices;
using FdDas.Bounds;
using FdDas.Files;
using FdDas.Problem;
using FdDas.Search;
using FdDas.Search.Tree;
using FdDas.Solving;

namespace FdDas.Proofs;

/// <summary>
/// Streams a search's evidence into a proof. The head is filled in last, so the stream must seek. A fault of the disk
/// is held back until <see cref="End"/>, so that the search can finish.
/// </summary>
internal sealed class ProofWriter : SearchListener, IDisposable
{
    private readonly ScaledProblem problem;
    private readonly Stream file;
    private readonly BinaryWriter body;
    private ExceptionDispatchInfo? firstFault;

    public ProofWriter(ScaledProblem problem, Stream file)
    {
        this.problem = problem;
        this.file = file;
        file.Position = HeadLength;
        body = new(new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), 1 << 16));
    }

    /// <summary>
    /// What the verifier knows. Its time goes with the sets of flips, however quickly the search rules them out.
    /// </summary>
    public static BoundRules Verifiable { get; } = new()
    {
        UsesCells = false,
        SplitsSites = false,
        Revisits = false,
        MostSets = 1 << 22,
        MostLeakUsers = 2,
        MostLeakFlips = 64,
        LeakPersistence = 0,
        RefitsCut = false,
    };

    public override BoundRules Rules => Verifiable;

    /// <summary>The second version is needed only for shared caps.</summary>
    private ReadOnlySpan<byte> Tag => problem.Caps.Places > 0 ? "fddas-proof/2\n"u8 : "fddas-proof/1\n"u8;

    private int HeadLength => Tag.Length + sizeof(double) + sizeof(long);

    public override void Begin(RootRelaxation root) => Write(() => new ProofEncoding(problem, body).Begin(root.Proven.Cut));

    public override Action Hear(NodeEvidence evidence, SearchWorkspace workspace)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        new ProofEncoding(problem, writer).Step(evidence, workspace);
        var step = bytes.ToArray();
        return () => Write(() => body.Write(step));
    }

    public void End(ProofClaim claim)
    {
        firstFault?.Throw();
        new ProofEncoding(problem, body).End(claim.Policy);
        body.Dispose();
        using var head = new BinaryWriter(file, System.Text.Encoding.ASCII, leaveOpen: true);
        file.Position = 0;
        head.Write(Tag);
        head.Write(claim.LowerBound);
        head.Write(file.Length - HeadLength);
    }

    public void Dispose() => HoldingFault(body.Dispose);

    private void Write(Action write)
    {
        if (firstFault is null)
            HoldingFault(write);
    }

    private void HoldingFault(Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (WriteFault.IsOfDisk(fault))
        {
            firstFault ??= ExceptionDispatchInfo.Capture(fault);
        }
    }
}
