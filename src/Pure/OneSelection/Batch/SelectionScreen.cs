using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.ChannelErrors;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Batch;

/// <summary>
/// Lower bounds on a list of selections, eight at a time, by iterating y ← I(y) upward from the interference-free
/// multipliers. Each iterate is dual feasible, and is shaded by an estimate of its rounding error. The screen only
/// ever rules selections out; whatever it cannot rule out goes to the exact solver.
/// </summary>
internal readonly ref partial struct SelectionScreen(
    ScaledProblem problem, FlipSets selections, AntennaPrices prices, SelectionScreen.Workspace workspace)
{
    private const int MostRounds = 12;

    /// <summary>A lane is given up if this many rises like its last would not take it past the cutoff.</summary>
    private const double Patience = 8;

    private readonly BatchSums sums = new(problem, selections.Centre.AsSpan(), prices, workspace.Sums);

    /// <summary>
    /// Bounds on the total power of eight selections from the first: +∞ where the uplink or the budget fails, and −∞
    /// where rounding leaves no bound. Work stops once all of them pass the cutoff.
    /// </summary>
    [MethodImpl(HotAtFirstCall)]
    public Lanes Bounds(int first, double cutoff)
    {
        var batch = SelectionBatch.Of(selections, first, workspace.Batch);
        var isSkipped = sums.OverBudget(batch) | Vector512.GreaterThanOrEqual(Lanes.Indices, All(batch.Count));
        if (isSkipped.AsInt64() == Vector512<long>.AllBitsSet)
            return All(double.PositiveInfinity);
        var gains = sums.Receiver.Gains(batch);
        var gram = sums.DownlinkGram(batch);
        var circuits = sums.Circuits(batch);
        var lambda = workspace.CapMultipliers[0];
        var errors = problem.Errors is { } variances
            ? new BatchErrors(problem, variances, sums.MasksOf(batch), workspace.Errors)
            : default;
        if (problem.Errors is not null)
            circuits -= errors.AddToUplink(gains, prices.Errors, lambda);
        var uplink = BatchUplink.Of(problem, gains, workspace.Uplink);
        var cancellation = Vector512.MaxNumber(gram.Cancellation, gains.Cancellation);
        var isTrusted = Vector512.LessThan(cancellation, All(Tolerances.Margin.MostCancellation));

        var y = workspace.Multipliers[0];
        var alpha = y[..problem.DownlinkUsers];
        StartAlpha(gram.Entries, alpha);
        var isDone = uplink.Fails | ~isTrusted | isSkipped;
        var bound = Vector512.ConditionalSelect(isDone, All(double.PositiveInfinity), All(double.NegativeInfinity));
        for (var round = 0; ; round++)
        {
            uplink.FillMultipliers(lambda, alpha, y[alpha.Length..]);
            var previous = bound;
            var total = circuits;
            foreach (var multiplier in y)
                total += multiplier;
            bound = Vector512.MaxNumber(bound, total);
            if (round == MostRounds || alpha.IsEmpty || !prices.AreValid || !IsRising(previous, bound, cutoff))
                break;
            if (round == 0 && problem.Errors is null)
                sums.AddLeakRows(batch, gram.Entries, workspace.PathSizes[0]);
            else if (round == 0)
                errors.FillPaths(sums.Receiver, batch);
            if (problem.Errors is not null)
                errors.FillGram(prices.Rho.AsSpan(), y, gram.Entries, workspace.PathSizes[0]);
            RaiseAlpha(y, gram.Entries, gains, cancellation);
        }

        return Vector512.ConditionalSelect(isTrusted, bound, All(double.NegativeInfinity));
    }

    /// <inheritdoc cref="BatchUplink.Shortfall"/>
    public Lanes Shortfall(int first)
    {
        var batch = SelectionBatch.Of(selections, first, workspace.Batch);
        return BatchUplink.Shortfall(problem, sums.Receiver.Gains(batch), workspace.Uplink);
    }

    [MethodImpl(Inline)]
    private static bool IsRising(Lanes previous, Lanes bound, double cutoff)
    {
        var isOpen = Vector512.LessThanOrEqual(bound, All(cutoff));
        var worthwhile = double.IsFinite(cutoff)
            ? (All(cutoff) - bound) / Patience
            : Tolerances.Dual.ScreenRise * bound;
        return (isOpen & Vector512.GreaterThan(bound - previous, worthwhile)).AsInt64() != Vector512<long>.Zero;
    }

    /// <summary>The α of users who are each served alone.</summary>
    [MethodImpl(Inline)]
    private void StartAlpha(ReadOnlySpan<LaneComplex> gram, Span<Lanes> alpha)
    {
        for (var k = 0; k < alpha.Length; k++)
        {
            var target = All(problem.DownlinkTarget[k] * (1 - Tolerances.Margin.ScreenTargets));
            alpha[k] = prices.AreValid
                ? target / Vector512.Abs(gram[(k * BatchSums.PathCount(problem)) + k].Re)
                : Lanes.Zero;
        }
    }

    /// <summary>
    /// α_k ← Γ_k/(1/T_kk − 1/α_k), with T = (Y⁻¹ + VᴴSD⁻¹V)⁻¹. Returns the share by which rounding may have left an α_k
    /// too low.
    /// </summary>
    [MethodImpl(HotAtFirstCall)]
    private Lanes RaiseAlpha(Span<Lanes> y, ReadOnlySpan<LaneComplex> gram, in BatchGains gains, Lanes cancellation)
    {
        var users = BatchSums.PathCount(problem);
        var downlink = problem.DownlinkUsers;
        var inverseY = workspace.InverseMultipliers[0][..users];
        for (var t = 0; t < users; t++)
        {
            inverseY[t] = t < downlink
                ? Lanes.One / Vector512.MaxNative(y[t], All(Tolerances.Dual.LeastMultiplier))
                : sums.Receiver.InversePathWeight(t - downlink, gains, y[downlink..]);
        }

        var diagonal = workspace.Diagonal[0];
        var isSound = BatchInverse.Diagonal(gram, inverseY, diagonal, workspace.Inverse);
        var conditioning = Lanes.Zero;
        var pathLoss = Lanes.One;
        for (var t = 0; t < users; t++)
        {
            var entry = inverseY[t] + gram[(t * users) + t].Re;
            conditioning = Fma(entry, diagonal[t], conditioning);
            if (t >= downlink)
                pathLoss += workspace.PathSizes[0][t - downlink] / entry;
        }

        // A path's error moves the scaled matrix by its share of the root of that path's diagonal entry.
        var loss = cancellation + Vector512.Sqrt(pathLoss);
        var error = Tolerances.Margin.OfGram(problem.Antennas, users) * conditioning * loss;
        isSound &= Vector512.LessThan(error, All(Tolerances.Margin.MostScreenError));
        var leastRest = Lanes.One;
        for (var k = 0; k < downlink; k++)
        {
            var own = diagonal[k] * (Lanes.One - error);
            var rest = Lanes.One - (own * inverseY[k]);
            var raised = problem.DownlinkTarget[k] * own / rest;
            leastRest = Vector512.MinNative(leastRest, rest);
            y[k] = Vector512.ConditionalSelect(isSound & Vector512.GreaterThan(raised, y[k]), raised, y[k]);
        }

        isSound &= Vector512.GreaterThan(leastRest, 4 * error);
        return Vector512.ConditionalSelect(isSound, 4 * error / leastRest, All(double.PositiveInfinity));
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly SelectionBatch.Workspace Batch = new(problem.Antennas);
        public readonly BatchSums.Workspace Sums = new(problem);
        public readonly BatchUplink.Workspace Uplink = new(problem);
        public readonly BatchInverse.Workspace Inverse = new(problem.Users);
        public readonly Grid<Lanes> Multipliers = new(1, problem.Users);
        public readonly Grid<Lanes> Earlier = new(1, problem.Users);
        public readonly Grid<Lanes> InverseMultipliers = new(1, problem.Users);
        public readonly Grid<Lanes> Diagonal = new(1, problem.Users);
        public readonly Grid<Lanes> PathSizes = new(1, problem.UplinkUsers);

        /// <summary>λ, which stays zero without errors.</summary>
        public readonly Grid<Lanes> CapMultipliers = new(1, problem.UplinkUsers);

        public BatchErrors.Workspace Errors => field ??= new(problem);
    }
}
