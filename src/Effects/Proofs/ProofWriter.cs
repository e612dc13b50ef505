using System.IO.Compression;
using System.Runtime.ExceptionServices;
using FdDas.Bounds;
using FdDas.Bounds.Cells;
using FdDas.Files;
using FdDas.Model.Physics;
using FdDas.Problem;
using FdDas.Search;
using FdDas.Search.Tree;
using FdDas.Solving;

namespace FdDas.Proofs;

/// <summary>
/// Streams a proof into a file. The head is filled in last, so the stream must seek. A fault of the disk is held back
/// until <see cref="End"/>, so that the search can finish.
/// </summary>
internal sealed class ProofWriter : IDisposable
{
    private readonly ScaledProblem problem;
    private readonly Stream file;
    private readonly BinaryWriter body;
    private ExceptionDispatchInfo? firstFault;

    /// <param name="problem">The scenario.</param>
    /// <param name="file">Where the proof goes.</param>
    /// <param name="selection">The one that it is about; empty for all.</param>
    /// <param name="goal">Null for the least power.</param>
    public ProofWriter(ScaledProblem problem, Stream file, bool[] selection, GoalOptions? goal = null)
    {
        this.problem = problem;
        this.file = file;
        file.Position = HeadLength;
        body = new(new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), 1 << 16));
        Write(writer =>
        {
            foreach (var size in (int[])[problem.Antennas, problem.DownlinkUsers, problem.UplinkUsers, problem.Caps.Places])
                writer.Write((ushort)size);
            writer.WriteKind(goal?.Goal switch { null => 'P', Goal.Sinr => 'M', Goal.Users => 'U', Goal.Rate => 'R', _ => 'W' });
            writer.WriteSelection(problem.Antennas, selection);
            if (goal is not null)
                writer.Write(goal.PowerLimit);
            if (goal is not { IsOfRates: true })
                return;
            writer.Write(goal.KeepsTargets);
            writer.WriteReals([.. Enumerable.Range(0, problem.Users).Select(t => goal.WeightOf(problem.Scenario, t))]);
        });
    }

    private static ReadOnlySpan<byte> Tag => "fddas-proof/3\n"u8;

    private static int HeadLength => Tag.Length + sizeof(double) + sizeof(long);

    /// <summary>Writes the tree of a search on this problem, but for the byte that ends it.</summary>
    public SearchListener ListenerFor(ScaledProblem searched) => new TreeListener(this, searched);

    public void Write(Action<BinaryWriter> write)
    {
        if (firstFault is null)
            HoldingFault(() => write(body));
    }

    /// <summary>After the tree or the parts.</summary>
    public void End(ProofClaim claim)
    {
        firstFault?.Throw();
        body.Write(claim.Policy.IsSome);
        foreach (var policy in claim.Policy)
        {
            body.WriteSelection(problem.Antennas, problem.Mask(policy.Active));
            foreach (var beam in policy.Beamformers)
                body.WriteNumbers(beam.AsSpan());
            foreach (var power in policy.UplinkPower)
                body.Write(power.Value);
            var isMmse = problem.Receiver == UplinkReceiver.Mmse;
            body.Write(isMmse);
            foreach (var receiver in isMmse ? Receivers.Of(problem.Scenario, policy, Formulas.NoiseFloor(problem.Scenario, policy)) : [])
                body.WriteNumbers(receiver.AsSpan());
        }

        body.Dispose();
        using var head = new BinaryWriter(file, System.Text.Encoding.ASCII, leaveOpen: true);
        file.Position = 0;
        head.Write(Tag);
        head.Write(claim.Bound);
        head.Write(file.Length - HeadLength);
    }

    public void Dispose() => HoldingFault(body.Dispose);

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

    private sealed class TreeListener(ProofWriter proof, ScaledProblem problem) : SearchListener
    {
        private readonly LiftedModel? cells = TreeEncoding.CellsOf(problem);

        /// <summary>A proof meets each region once.</summary>
        public override BoundRules Rules { get; } = new() { Revisits = false };

        public override void Begin(RootRelaxation root) => proof.Write(body => new TreeEncoding(problem, cells, body).Begin(root.Proven.Cut.Multipliers));

        public override Action Hear(NodeEvidence evidence, SearchWorkspace workspace)
        {
            using var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            new TreeEncoding(problem, cells, writer).Step(evidence);
            var step = bytes.ToArray();
            return () => proof.Write(body => body.Write(step));
        }
    }
}
