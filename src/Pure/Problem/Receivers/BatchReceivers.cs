using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Receivers;

/// <summary>The antennas that are active in any lane of a batch, with s_l/√d_l for each.</summary>
internal readonly ref struct Support(ReadOnlySpan<int> antennas, ReadOnlySpan<Lanes> weights)
{
    public ReadOnlySpan<int> Antennas { get; } = antennas;

    public ReadOnlySpan<Lanes> Weights { get; } = weights;
}

/// <summary>G_jr = |v_jᴴu_r|² for unit-norm receivers, shaded down for rounding, in eight selections.</summary>
/// <param name="gains">By rows.</param>
/// <param name="users">The length of a row.</param>
/// <param name="cancellation">How far subtraction has shrunk a G_jj.</param>
internal readonly ref struct BatchGains(Span<Lanes> gains, int users, Lanes cancellation)
{
    private readonly Span<Lanes> gains = gains;

    public Lanes Cancellation { get; } = cancellation;

    public Lanes this[int j, int r]
    {
        [MethodImpl(Inline)]
        get => gains[(j * users) + r];
    }

    [MethodImpl(Inline)]
    public void Add(int j, int r, Lanes change) => gains[(j * users) + r] += change;
}

/// <summary>
/// The receivers of batches of selections around one centre. It holds the centre's sums, and corrects them for each
/// lane's flips. A correction can cancel, so each result says how much it may have lost.
/// </summary>
internal readonly ref struct BatchReceivers
{
    private readonly ScaledProblem problem;
    private readonly ReceiverModel receiver;
    private readonly Workspace workspace;

    private BatchReceivers(ScaledProblem problem, Workspace workspace)
    {
        this.problem = problem;
        receiver = ReceiverModel.Of(problem);
        this.workspace = workspace;
    }

    /// <summary>One for each uplink user; none under MMSE, whose receivers can avoid the leak themselves.</summary>
    public static int LeakPaths(ScaledProblem problem) =>
        ReceiverModel.Of(problem).FollowsBeams ? 0 : problem.UplinkUsers;

    /// <summary>The mask is the centre as zeros and ones.</summary>
    [MethodImpl(Hot)]
    public static BatchReceivers Around(
        ScaledProblem problem, scoped ReadOnlySpan<bool> centre, scoped Span<Lanes> mask, Workspace workspace)
    {
        var users = problem.UplinkUsers;
        for (var j = 0; j < users; j++)
        {
            if (j < LeakPaths(problem))
            {
                var path = workspace.CentrePaths[j];
                SignalPaths.SumLeakPath(problem, centre, problem.Uplink[j], 0, path, workspace.CentreSizes[j]);
            }

            for (var r = 0; r <= j; r++)
                workspace.CentreOverlaps[(j * users) + r] = problem.Uplink[j].Inner(mask, problem.Uplink[r]);
        }

        return new(problem, workspace);
    }

    [MethodImpl(HotAtFirstCall)]
    public BatchGains Gains(scoped in SelectionBatch batch)
    {
        var users = problem.UplinkUsers;
        var overlaps = workspace.Overlaps[0];
        var gains = workspace.Gains[0];
        var cancellation = batch.Gram(problem.Uplink, users, workspace.CentreOverlaps, overlaps, users);
        receiver.FillGains(problem, overlaps, cancellation, gains, workspace.Nulling);
        return new(gains, users, cancellation);
    }

    /// <summary>What stands for 1/ψ_j beside the path a_j = HᴴSu_j, in the batch of these gains.</summary>
    [MethodImpl(Inline)]
    public Lanes InversePathWeight(int j, in BatchGains gains, Span<Lanes> psi) =>
        receiver.InversePathWeight(j, workspace.Overlaps[0], gains, psi);

    /// <summary>
    /// Fills D^−½ S a_j on the support, with the unnormalised leak path a_j = HᴴSu_j. Returns the squared norm of the
    /// sizes of its terms, or more: where that dwarfs the path's own, the path is only what rounding left over.
    /// </summary>
    [MethodImpl(Hot)]
    public Lanes LeakPath(
        int j, in SelectionBatch batch, in Support support, double largestWeight, Span<LaneComplex> path)
    {
        var antennas = support.Antennas;
        for (var i = 0; i < antennas.Length; i++)
            path[i] = LaneComplex.Of(workspace.CentrePaths[j, antennas[i]]);
        var addedSize = Lanes.Zero;
        var norms = problem.LeakNorms;
        for (var f = 0; f < batch.Flipped.Length; f++)
        {
            var m = batch.Flipped[f];
            var receive = problem.Uplink[j, m];
            var weight = batch.Changes[f] * LaneComplex.Of(receive);
            var minusIm = -weight.Im;
            var leakRe = problem.Leak[m].Re.Scalars();
            var leakIm = problem.Leak[m].Im.Scalars();
            for (var i = 0; i < antennas.Length; i++)
            {
                var re = All(leakRe[antennas[i]]);
                var im = All(leakIm[antennas[i]]);
                ref var entry = ref path[i];
                entry = new(
                    Fma(weight.Re, re, Fma(minusIm, im, entry.Re)),
                    Fma(weight.Re, im, Fma(weight.Im, re, entry.Im)));
            }

            // A row that is taken away is already among the centre's sizes.
            var isAdded = Vector512.MaxNative(batch.Changes[f], Lanes.Zero);
            addedSize = Fma(isAdded, All(SizeOf(receive) * norms[m]), addedSize);
        }

        addedSize *= largestWeight;
        var sizeSquared = addedSize * addedSize;
        var centreSizes = workspace.CentreSizes[j].Scalars();
        for (var i = 0; i < antennas.Length; i++)
        {
            path[i] = support.Weights[i] * path[i];
            var size = support.Weights[i] * centreSizes[antennas[i]];
            sizeSquared = Fma(size, size, sizeSquared);
        }

        return 2 * sizeSquared;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly ComplexRows CentrePaths = new(problem.UplinkUsers, problem.Antennas);
        public readonly Rows CentreSizes = new(problem.UplinkUsers, problem.Antennas);
        public readonly Complex[] CentreOverlaps = new Complex[problem.UplinkUsers * problem.UplinkUsers];
        public readonly Grid<LaneComplex> Overlaps = new(1, problem.UplinkUsers * problem.UplinkUsers);
        public readonly Grid<Lanes> Gains = new(1, problem.UplinkUsers * problem.UplinkUsers);

        public readonly NullingBatch.Workspace Nulling = new(problem.UplinkUsers);
    }
}
