using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Batch;

/// <summary>The lower triangle of VᴴSD⁻¹V by rows, or its downlink block, and how far subtraction shrank it.</summary>
internal readonly ref struct BatchGram(Span<LaneComplex> entries, Lanes cancellation)
{
    public Span<LaneComplex> Entries { get; } = entries;

    public Lanes Cancellation { get; } = cancellation;
}

/// <summary>The sums over a centre's antennas from which those of each batch around it are corrected.</summary>
internal readonly ref struct BatchSums
{
    public readonly BatchReceivers Receiver;
    private readonly ScaledProblem problem;
    private readonly AntennaPrices prices;
    private readonly Workspace workspace;
    private readonly int active;
    private readonly double circuits;
    private readonly double largestWeight;

    [MethodImpl(Hot)]
    public BatchSums(ScaledProblem problem, scoped ReadOnlySpan<bool> centre, AntennaPrices prices, Workspace workspace)
    {
        this.problem = problem;
        this.prices = prices;
        this.workspace = workspace;
        var cut = problem.Costs.CircuitCut;
        var size = cut.Constant + prices.Charge.Constant;
        circuits = cut.Constant - prices.Charge.Constant;
        for (var l = 0; l < centre.Length; l++)
        {
            workspace.Mask[l] = centre[l] ? 1 : 0;
            workspace.Ones[l] = 1;
            workspace.InverseRootPrice[l] = Math.Sqrt(prices.InverseWithoutErrors(problem, l));
            workspace.Positions[l] = centre[l] ? active : -1;
            largestWeight = Math.Max(largestWeight, workspace.InverseRootPrice[l]);
            if (!centre[l])
                continue;
            workspace.Support[active++] = l;
            circuits += cut.Slope[l] - prices.Charge.Slope[l];
            size += Math.Abs(cut.Slope[l]) + prices.Charge.Slope[l];
        }

        for (var index = 0; index < problem.Costs.Sites.Length; index++)
        {
            var site = problem.Costs.Sites[index];
            workspace.SiteActive[index] = site.ActiveIn(centre);
            circuits += workspace.SiteActive[index] > 0 ? site.Power : 0;
            size += workspace.SiteActive[index] > 0 ? site.Power : 0;
        }

        // A lane takes some of these terms away again, and must not be left with their rounding.
        circuits -= Tolerances.Margin.SumOverAntennas * size;
        var users = problem.DownlinkUsers;
        for (var k = 0; k < users; k++)
        {
            workspace.Priced[k].SetScaled(1, workspace.InverseRootPrice.Vectors, problem.Downlink[k]);
            for (var t = 0; t <= k; t++)
            {
                var entry = workspace.Priced[k].Inner(workspace.Mask.Vectors, workspace.Priced[t]);
                workspace.CentreGram[(k * users) + t] = entry;
            }
        }

        Receiver = BatchReceivers.Around(problem, centre, workspace.Mask.Vectors, workspace.Receiver);
    }

    /// <summary>The size of the Gram matrix: the downlink users, and the leak paths.</summary>
    public static int PathCount(ScaledProblem problem) => problem.DownlinkUsers + BatchReceivers.LeakPaths(problem);

    /// <summary>Circuit power less the charge for the caps.</summary>
    [MethodImpl(Inline)]
    public Lanes Circuits(in SelectionBatch batch)
    {
        var sum = All(circuits);
        for (var f = 0; f < batch.Flipped.Length; f++)
        {
            var m = batch.Flipped[f];
            sum = Fma(batch.Changes[f], All(problem.Costs.CircuitCut.Slope[m] - prices.Charge.Slope[m]), sum);
        }

        return problem.Costs.Sites.IsEmpty ? sum : sum + SiteChanges(batch);
    }

    /// <summary>The batch's antennas, with s_l for weights.</summary>
    public Support MasksOf(scoped in SelectionBatch batch) => SupportOf(batch, workspace.Ones);

    /// <summary>A mask of the lanes with more active antennas than the budget.</summary>
    [MethodImpl(Inline)]
    public Lanes OverBudget(in SelectionBatch batch)
    {
        var count = All(active);
        foreach (var change in batch.Changes)
            count += change;
        return Vector512.GreaterThan(count, All(problem.SideConstraints.MostActive));
    }

    [MethodImpl(Inline)]
    public BatchGram DownlinkGram(scoped in SelectionBatch batch)
    {
        var gram = workspace.Gram[0];
        var loss = batch.Gram(workspace.Priced, problem.DownlinkUsers, workspace.CentreGram, gram, PathCount(problem));
        return new(gram, loss);
    }

    /// <summary>
    /// Completes the matrix with the rows of the leak paths. Fills, for each path, the squared size of its terms.
    /// </summary>
    [MethodImpl(Hot)]
    public void AddLeakRows(in SelectionBatch batch, Span<LaneComplex> gram, Span<Lanes> pathSizes)
    {
        var support = SupportOf(batch, workspace.InverseRootPrice);
        var downlink = problem.DownlinkUsers;
        for (var j = 0; j < BatchReceivers.LeakPaths(problem); j++)
        {
            var path = workspace.Paths[j][..support.Antennas.Length];
            var row = gram[((downlink + j) * problem.Users)..];
            pathSizes[j] = Receiver.LeakPath(j, batch, support, largestWeight, path);
            for (var k = 0; k < downlink; k++)
                row[k] = Inner(path, workspace.Priced[k], support.Antennas);
            for (var r = 0; r <= j; r++)
                row[downlink + r] = LaneComplex.Inner(path, workspace.Paths[r]);
        }
    }

    [MethodImpl(Inline)]
    private static LaneComplex Inner(ReadOnlySpan<LaneComplex> left, ComplexSpan right, ReadOnlySpan<int> antennas)
    {
        Lanes reRe = default, imIm = default, reIm = default, imRe = default;
        var rightRe = right.Re.Scalars();
        var rightIm = right.Im.Scalars();
        for (var i = 0; i < antennas.Length; i++)
        {
            var entry = left[i];
            var re = All(rightRe[antennas[i]]);
            var im = All(rightIm[antennas[i]]);
            reRe = Fma(entry.Re, re, reRe);
            imIm = Fma(entry.Im, im, imIm);
            reIm = Fma(entry.Re, im, reIm);
            imRe = Fma(entry.Im, re, imRe);
        }

        return new(reRe + imIm, reIm - imRe);
    }

    /// <summary>The power of the sites that a lane wakes, less that of those which it puts to sleep.</summary>
    [MethodImpl(Hot)]
    private Lanes SiteChanges(in SelectionBatch batch)
    {
        var counts = workspace.SiteCounts[0];
        foreach (var m in batch.Flipped)
        {
            if (workspace.SiteOf[m] is >= 0 and var site)
                counts[site] = All(workspace.SiteActive[site]);
        }

        // Each flip is charged for the change that it makes, given those before it.
        var sum = Lanes.Zero;
        for (var f = 0; f < batch.Flipped.Length; f++)
        {
            if (workspace.SiteOf[batch.Flipped[f]] is not (>= 0 and var site))
                continue;
            var wasAwake = Vector512.Min(counts[site], Lanes.One);
            counts[site] += batch.Changes[f];
            sum += problem.Costs.Sites[site].Power * (Vector512.Min(counts[site], Lanes.One) - wasAwake);
        }

        return sum;
    }

    /// <summary>The centre's antennas, then those that a lane switches on.</summary>
    [MethodImpl(Inline)]
    private Support SupportOf(scoped in SelectionBatch batch, Row scale)
    {
        var antennas = workspace.Support;
        var weights = workspace.Weights[0];
        var count = active;
        for (var i = 0; i < count; i++)
            weights[i] = All(scale[antennas[i]]);
        for (var f = 0; f < batch.Flipped.Length; f++)
        {
            var m = batch.Flipped[f];
            var position = workspace.Positions[m] >= 0 ? workspace.Positions[m] : count++;
            antennas[position] = m;
            weights[position] = (All(workspace.Mask[m]) + batch.Changes[f]) * scale[m];
        }

        return new(antennas.AsSpan(0, count), weights[..count]);
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly BatchReceivers.Workspace Receiver = new(problem);
        public readonly Row Mask = new(problem.Antennas);
        public readonly Row Ones = new(problem.Antennas);
        public readonly Row InverseRootPrice = new(problem.Antennas);
        public readonly ComplexRows Priced = new(problem.DownlinkUsers, problem.Antennas);
        public readonly Complex[] CentreGram = new Complex[problem.DownlinkUsers * problem.DownlinkUsers];
        public readonly int[] Support = new int[problem.Antennas];
        public readonly int[] Positions = new int[problem.Antennas];
        public readonly Grid<Lanes> Weights = new(1, problem.Antennas);
        public readonly Grid<LaneComplex> Paths = new(problem.UplinkUsers, problem.Antennas);
        public readonly Grid<LaneComplex> Gram = new(1, problem.Users * problem.Users);
        public readonly int[] SiteActive = new int[problem.Costs.Sites.Length];
        public readonly Grid<Lanes> SiteCounts = new(1, problem.Costs.Sites.Length);

        /// <summary>Each antenna's place among the paying sites, or −1.</summary>
        public readonly int[] SiteOf = PayingSite.Places(problem.Costs.Sites, problem.Antennas);
    }
}
