using System.Collections.Immutable;
using FdDas.Bounds.Cells;
using FdDas.Bounds.Perspective;
using FdDas.OneSelection.Duality;
using FdDas.OneSelection.Mmse;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using static FdDas.Numerics.Kernel;

namespace FdDas.Proofs;

/// <summary>Writes the evidence for a least power as the records of a proof. docs/proofs.md has the format.</summary>
/// <param name="problem">The one that was searched.</param>
/// <param name="cells">Its model, if it has cells.</param>
/// <param name="writer">Takes the records.</param>
internal sealed class TreeEncoding(ScaledProblem problem, LiftedModel? cells, BinaryWriter writer)
{
    /// <summary>The most selections that one step may help with.</summary>
    private const int MostHelps = 1024;

    public static LiftedModel? CellsOf(ScaledProblem problem) => LiftedModel.Applies(problem) ? new(problem) : null;

    public void Begin(CutMultipliers root)
    {
        for (var l = 0; l < problem.Antennas; l++)
            writer.Write((byte)(cells?.GroupOf[l] ?? 0));
        Write(root);
    }

    /// <summary>A node's name starts with that of the enumeration which has set its selection aside, if one has.</summary>
    public void Step(NodeEvidence evidence, string origin = "")
    {
        var name = origin + Sides(evidence.Region.Choice);
        switch (evidence)
        {
            case NodeEvidence.Inherited:
                Start('D', evidence.Region, name);
                break;
            case NodeEvidence.Closed closed:
                Start('C', evidence.Region, name);
                Write(closed.Bound);
                break;
            case NodeEvidence.Split split:
                Write(split, name);
                break;
            case NodeEvidence.Enumerated enumerated:
                Start('N', evidence.Region, name);
                Write(enumerated.Bound);
                Write([.. enumerated.Further.Select(step => step.Region).Where(region => region.Choice is null)]);
                WriteHelps(enumerated.Prices, enumerated.Evaluated.Exact.Select(verdict =>
                    (ImmutableArray.Create(enumerated.Survivors.Selection(verdict.Index, new bool[problem.Antennas])), verdict.Evidence)));
                foreach (var step in enumerated.Further)
                    Step(step, name + '=');
                break;
        }
    }

    public void End() => writer.WriteKind('E');

    /// <summary>A whole tree, whose root is one selection that the exact solver has bounded.</summary>
    public void OneSelection(ImmutableArray<bool> selection, SelectionEvidence? evidence)
    {
        var none = CutMultipliers.Zero(problem, AntennaPrices.Lowest(problem));
        Begin(none);
        Start('N', Region.Only(selection.AsSpan()), "");
        writer.Write(false);
        Write(none);
        Write([]);
        WriteHelps(none.Prices, [(selection, evidence)]);
        End();
    }

    /// <summary>The same for one that its cells have bounded.</summary>
    public void OneSelection(ImmutableArray<NodeEvidence> steps)
    {
        Begin(CutMultipliers.Zero(problem, AntennaPrices.Lowest(problem)));
        foreach (var step in steps)
            Step(step);
        End();
    }

    private static string Sides(RangeChoice? choice) => choice is null ? "" : Sides(choice.Earlier) + (choice.IsAbove ? '>' : '<');

    private static ReadOnlySpan<double> NoiseMultipliers(AntennaPrices prices) => prices.Errors is { } errors ? errors.Multipliers.AsSpan() : [];

    private void Start(char kind, Region region, string sides)
    {
        writer.WriteKind(kind);
        writer.WriteRegion(region);
        writer.Write((ushort)sides.Length);
        writer.Write(System.Text.Encoding.ASCII.GetBytes(sides));
    }

    private void Write(Region[] setAside)
    {
        writer.Write((ushort)setAside.Length);
        foreach (var selection in setAside)
            writer.WriteRegion(selection);
    }

    /// <summary>A proof's quantities are the count of awake sites, then each paying site, and then a cell's variables but for s.</summary>
    private void Write(NodeEvidence.Split step, string name)
    {
        var child = step.Children[0].Region;
        var split = ReferenceEquals(child.Choice, step.Region.Choice) ? null : child.Choice!.Split;
        Start(split is null ? 'S' : 'R', step.Region, name);
        Write(step.Bound);
        writer.WriteRegion(step.Narrowed);
        var sites = problem.Costs.Sites;
        var (index, at) = split switch
        {
            RangeSplit.OfAwakeSites awake => (0, awake.Count),
            RangeSplit.OfSite one => (1 + sites.IndexOf(one.Site), 0),
            RangeSplit.OfVariable cell => (1 + sites.Length + cell.Variable - problem.Antennas, cell.At),
            _ => (step.Narrowed.Decisions.AsSpan().CommonPrefixLength(child.Decisions.AsSpan()), double.NaN),
        };
        writer.Write((ushort)index);
        if (split is not null)
            writer.Write(at);
    }

    private void Write(BoundEvidence evidence)
    {
        writer.Write(evidence is CellEvidence);
        if (evidence is CellEvidence cell)
            new CellEncoding(cells!, writer).Write(cell.Program);
        else
            Write(((CutEvidence)evidence).Cut.Multipliers);
    }

    private void Write(CutMultipliers cut)
    {
        // A cut that leaves the downlink out does not charge for its caps or errors either.
        var hasDownlink = cut.Downlink.Nu.AsSpan().ContainsAnyExcept(0);
        writer.WritePrices(problem.Caps, hasDownlink ? cut.Prices.Rho.AsSpan() : new double[problem.Antennas], hasDownlink ? cut.Prices.Shared.AsSpan() : []);
        writer.WriteCone(cut.Downlink.Z.AsSpan(), cut.Downlink.Nu.AsSpan());
        foreach (var (j, user) in cut.Uplink.Index())
        {
            writer.WriteReals(user.Power, user.CapMultiplier);
            writer.WriteRivals(j, user.Rivals);
        }

        writer.Write(SideConstraints.CountMultiplier(cut.Sides));
        writer.WriteOptional(cut.Joint is null ? [] : cut.Joint.Weights.AsSpan());
        foreach (var pair in cut.Joint?.Pairs ?? [])
        {
            writer.WriteNumbers(pair.Ratio);
            writer.Write(pair.Balance);
        }

        writer.Write(cut.AwakeSites);
        writer.WriteOptional(hasDownlink ? NoiseMultipliers(cut.Prices) : []);
    }

    private void WriteHelps(AntennaPrices prices, IEnumerable<(ImmutableArray<bool> Selection, SelectionEvidence? Evidence)> solved)
    {
        writer.WritePrices(problem.Caps, prices.Rho.AsSpan(), prices.Shared.AsSpan());
        writer.WriteOptional(NoiseMultipliers(prices));
        var helps = solved.Select(one => Help(one.Selection, one.Evidence)).OfType<Action>().Take(MostHelps).ToArray();
        writer.Write((ushort)helps.Length);
        foreach (var write in helps)
            write();
    }

    /// <summary>What writes a help; null if there is none to give.</summary>
    private Action? Help(ImmutableArray<bool> selection, SelectionEvidence? evidence) => evidence switch
    {
        CoupledEvidence coupled => () => Write(selection, coupled),
        DualEvidence dual when dual.Multipliers(problem, selection) is var (y, multipliers) => () => Write(selection, y, multipliers),
        _ => null,
    };

    private void Write(ImmutableArray<bool> selection, double[] y, double[] capMultipliers)
    {
        writer.WriteSelection(problem.Antennas, selection.AsSpan());
        writer.Write(false);
        writer.WriteReals(y);
        WritePrices(selection, capMultipliers);
        writer.WriteReals(capMultipliers.AsSpan(problem.Antennas));
    }

    private void Write(ImmutableArray<bool> selection, CoupledEvidence coupled)
    {
        writer.WriteSelection(problem.Antennas, selection.AsSpan());
        writer.Write(true);
        WritePrices(selection, coupled.Rho);
        writer.WriteReals([.. coupled.Lambda, .. coupled.Alpha, .. coupled.Powers]);
        writer.WriteNumbers([.. coupled.Beams, .. coupled.Receivers, .. coupled.Leaks]);
        writer.Write(coupled.Share);
        writer.WriteNumbers(coupled.Trial.AsSpan());
    }

    /// <summary>With the shared caps' multipliers that account for ρ at the least charge.</summary>
    private void WritePrices(ImmutableArray<bool> selection, IReadOnlyList<double> multipliers)
    {
        var rho = Tabulate(problem.Antennas, l => selection[l] ? multipliers[l] : 0);
        writer.WritePrices(problem.Caps, rho, problem.Caps.LeastCharging(rho));
    }
}
