using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using static FdDas.Numerics.Kernel;

namespace FdDas.Proofs;

/// <summary>Writes the search's evidence as the records of a proof. docs/proofs.md has the format.</summary>
internal sealed class ProofEncoding(ScaledProblem problem, BinaryWriter writer)
{
    /// <summary>The most selections that one step may help with.</summary>
    private const int MostHelps = 1024;

    public void Begin(RelaxationCut root)
    {
        writer.Write((ushort)problem.Antennas);
        writer.Write((ushort)problem.DownlinkUsers);
        writer.Write((ushort)problem.UplinkUsers);
        if (problem.Caps.Places > 0)
            writer.Write((ushort)problem.Caps.Places);
        Write(root.Multipliers);
    }

    public void Step(NodeEvidence evidence, SearchWorkspace workspace)
    {
        switch (evidence)
        {
            case NodeEvidence.Inherited:
                writer.Write((byte)'D');
                Write(evidence.Region);
                break;
            case NodeEvidence.Closed { Bound: CutEvidence bound }:
                Write('C', evidence.Region, bound.Cut);
                break;
            case NodeEvidence.Split { Bound: CutEvidence bound } split:
                Write('S', evidence.Region, bound.Cut);
                Write(split.Narrowed);
                writer.Write((ushort)split.Narrowed.Decisions.AsSpan().CommonPrefixLength(split.Children[0].Region.Decisions.AsSpan()));
                break;
            case NodeEvidence.Enumerated { Bound: CutEvidence bound } enumerated:
                Write('N', evidence.Region, bound.Cut);
                Write(bound.Cut.Multipliers.Prices);
                WriteHelps(enumerated, workspace);
                break;
            default:
                throw new InvalidOperationException("the search used a rule that proofs do not have");
        }
    }

    public void End(Option<Policy> best)
    {
        writer.Write((byte)'E');
        writer.Write(best.IsSome);
        foreach (var policy in best)
        {
            Write(problem.Mask(policy.Active));
            foreach (var entry in policy.Beamformers.ToArray().SelectMany(beam => beam.ToArray()))
                Write(entry);
            foreach (var power in policy.UplinkPower)
                writer.Write(power.Value);
        }
    }

    private void Write(char kind, Region region, RelaxationCut cut)
    {
        writer.Write((byte)kind);
        Write(region);
        Write(cut.Multipliers);
    }

    private void Write(CutMultipliers cut)
    {
        // A cut that leaves the downlink out does not charge for its caps either.
        var hasDownlink = cut.Downlink.Nu.AsSpan().ContainsAnyExcept(0);
        if (hasDownlink)
            Write(cut.Prices);
        else
            WriteCaps(new double[problem.Antennas], new double[problem.Caps.Shared.Length]);
        for (var t = 0; t < problem.DownlinkUsers; t++)
        {
            for (var k = 0; k < problem.DownlinkUsers; k++)
                Write(t == k ? cut.Downlink.Nu[k] : cut.Downlink.Z[(t * problem.DownlinkUsers) + k]);
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
            Write(cut.Uplink[j], j);
        writer.Write(SideConstraints.CountMultiplier(cut.Sides));
        writer.Write(cut.Joint is not null);
        if (cut.Joint is null)
            return;
        Write(cut.Joint.Weights.AsSpan());
        foreach (var pair in cut.Joint.Pairs)
        {
            Write(pair.Ratio);
            writer.Write(pair.Balance);
        }
    }

    private void Write(UplinkMultipliers user, int j)
    {
        var rivals = user.Rivals.Where(rival => rival.User != j).ToArray();
        writer.Write(user.Power);
        writer.Write(user.CapMultiplier);
        writer.Write((byte)rivals.Length);
        foreach (var rival in rivals)
        {
            writer.Write((byte)rival.User);
            writer.Write(rival.Share);
            Write(rival.Ratio);
        }
    }

    private void WriteHelps(NodeEvidence.Enumerated step, SearchWorkspace workspace)
    {
        var helps = step.Evaluated.Exact
            .Select(verdict => SelectionEvidence.Of(problem, step.Survivors, verdict, workspace))
            .OfType<SelectionEvidence>().Take(MostHelps).ToArray();
        writer.Write((ushort)helps.Length);
        foreach (var help in helps)
        {
            Write(help.Selection.AsSpan());
            Write(help.Y.AsSpan());
            var rho = Tabulate(problem.Antennas, l => help.CapMultipliers[l]);
            WriteCaps(rho, problem.Caps.LeastCharging(Tabulate(rho.Length, l => help.Selection[l] ? rho[l] : 0)));
            Write(help.CapMultipliers.AsSpan()[rho.Length..]);
        }
    }

    private void Write(AntennaPrices prices) => WriteCaps(prices.Rho.AsSpan(), prices.Shared.AsSpan());

    /// <summary>ρ, then a multiplier for each of the scenario's shared caps. The search leaves out those that others imply.</summary>
    private void WriteCaps(ReadOnlySpan<double> rho, ReadOnlySpan<double> shared)
    {
        Write(rho);
        var byPlace = new double[problem.Caps.Places];
        for (var r = 0; r < shared.Length; r++)
            byPlace[problem.Caps.Shared[r].Place] = shared[r];
        Write(byPlace);
    }

    private void Write(Region region)
    {
        foreach (var decision in region.Decisions)
            writer.Write((byte)(decision switch { Decision.Off => '0', Decision.On => '1', _ => '-' }));
    }

    private void Write(ReadOnlySpan<bool> selection)
    {
        foreach (var isOn in selection)
            writer.Write((byte)(isOn ? '1' : '0'));
    }

    private void Write(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
            writer.Write(value);
    }

    private void Write(Complex z)
    {
        writer.Write(z.Real);
        writer.Write(z.Imaginary);
    }
}
