using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Batch;

/// <summary>
/// Bounds on the least power of eight selections; both infinite where there is proven to be no policy.
/// </summary>
/// <param name="Lower">No policy costs less.</param>
/// <param name="Upper">Some policy costs no more.</param>
/// <param name="IsDecided">A mask of the lanes in which both hold, and are close.</param>
internal readonly record struct Enclosure(Lanes Lower, Lanes Upper, Lanes IsDecided);

/// <content>
/// Where no cap binds, the screen's iteration ends at the least power itself. Its limit y* lies below any y ≥ I(y). If
/// I(y) ≤ (1 + δ) y, then θy is such a point for θ = 1/(1 − δ max y/I(0)), since I is concave.
/// </content>
internal readonly ref partial struct SelectionScreen
{
    private const int MostRoundsToSettle = 40;

    /// <summary>Under the other models, the screen's I is only a bound on the true one.</summary>
    public static bool CanEnclose(ScaledProblem problem) =>
        problem.HasOnly(ExtensionKind.Budget | ExtensionKind.SitePower)
        && problem is { DownlinkUsers: > 0, Costs.Downlink: > 0 }
        && !problem.Costs.Uplink.Contains(0);

    /// <summary>For eight selections from the first. The screen must have the lowest prices.</summary>
    [MethodImpl(HotAtFirstCall)]
    public Enclosure Enclose(int first)
    {
        var batch = SelectionBatch.Of(selections, first, workspace.Batch);
        var gains = sums.Receiver.Gains(batch);
        var gram = sums.DownlinkGram(batch);
        sums.AddLeakRows(batch, gram.Entries, workspace.PathSizes[0]);
        var cancellation = Vector512.MaxNumber(gram.Cancellation, gains.Cancellation);
        var dual = new BatchDual(gains, gram, BatchUplink.Of(problem, gains, workspace.Uplink), cancellation);
        var isTrusted = Vector512.LessThan(cancellation, All(Tolerances.Margin.MostCancellation));
        var fails = (dual.Uplink.Fails & isTrusted) | sums.OverBudget(batch);

        var (least, step) = Settle(dual, fails, Tolerances.Enclosing.Settled);
        var excess = (step + All(Tolerances.Enclosing.Shading)) * Growth(dual);
        var isClose = Vector512.LessThan(excess, All(Tolerances.Enclosing.Width));
        var most = least / (Lanes.One - excess);
        var isDecided = fails | (isTrusted & isClose & KeepsCaps(dual, fails | ~isClose, most));

        var circuits = sums.Circuits(batch);
        var rounding = 2 * Tolerances.Margin.SumOverAntennas * problem.Costs.MostCircuits;
        var never = All(double.PositiveInfinity);
        return new(
            Vector512.ConditionalSelect(fails, never, circuits + least - All(rounding)),
            Vector512.ConditionalSelect(fails, never, circuits + most + All(rounding)),
            isDecided & (fails | Vector512.LessThan(All(rounding), Tolerances.Enclosing.Settled * (circuits + least))));
    }

    /// <summary>Iterates from I(0). Returns Σy, and a δ with I(y) ≤ (1 + δ) y but for the shading.</summary>
    [MethodImpl(HotAtFirstCall)]
    private (Lanes Value, Lanes Step) Settle(scoped in BatchDual dual, Lanes isSkipped, double tolerance)
    {
        var y = workspace.Multipliers[0];
        var alpha = y[..problem.DownlinkUsers];
        var before = workspace.Earlier[0];
        StartAlpha(dual.Gram.Entries, alpha);
        for (var round = 1; ; round++)
        {
            dual.Uplink.FillMultipliers(workspace.CapMultipliers[0], alpha, y[alpha.Length..]);
            y.CopyTo(before);
            var error = RaiseAlpha(y, dual.Gram.Entries, dual.Gains, dual.Cancellation);
            var rise = Lanes.Zero;
            for (var k = 0; k < alpha.Length; k++)
                rise = Vector512.Max(rise, (alpha[k] / before[k]) - Lanes.One);
            var isRising = Vector512.GreaterThan(rise, All(tolerance)) & ~isSkipped;
            if (round < MostRoundsToSettle && isRising.AsInt64() != Vector512<long>.Zero)
                continue;
            var value = Lanes.Zero;
            foreach (var multiplier in before)
                value += multiplier;
            return (value, rise + error);
        }
    }

    /// <summary>The largest y_t/I_t(0), at the y that has just settled.</summary>
    [MethodImpl(HotAtFirstCall)]
    private Lanes Growth(scoped in BatchDual dual)
    {
        var y = workspace.Earlier[0];
        var floor = workspace.Multipliers[0];
        StartAlpha(dual.Gram.Entries, floor[..problem.DownlinkUsers]);
        var psi = floor[problem.DownlinkUsers..];
        for (var j = 0; j < psi.Length; j++)
            psi[j] = All(problem.Costs.Uplink[j] * problem.UplinkTarget[j]) / dual.Gains[j, j];
        var growth = Lanes.One;
        for (var t = 0; t < y.Length; t++)
            growth = Vector512.Max(growth, Vector512.Abs(y[t] / floor[t]));
        return growth;
    }

    /// <summary>
    /// No antenna radiates more than the whole transmit power pays for. The least power is concave in c_j, with the
    /// slope P_j; so P_j is at most what halving c_j saves, over c_j/2.
    /// </summary>
    [MethodImpl(HotAtFirstCall)]
    private Lanes KeepsCaps(scoped in BatchDual dual, Lanes isSkipped, Lanes most)
    {
        var keeps = Lanes.AllBitsSet;
        foreach (var cap in problem.Caps.Antenna)
            keeps &= Vector512.LessThan(most, All(problem.Costs.Downlink * cap));
        var lambda = workspace.CapMultipliers[0];
        for (var j = 0; j < lambda.Length; j++)
        {
            var half = problem.Costs.Uplink[j] / 2;
            lambda[j] = All(-half);
            var (cheaper, _) = Settle(dual, isSkipped, Tolerances.Enclosing.Rough);
            lambda[j] = Lanes.Zero;
            keeps &= Vector512.LessThan(most - cheaper, All(half * problem.UplinkCap[j]));
        }

        return keeps;
    }

    /// <summary>All that the map I of a batch depends on.</summary>
    private readonly ref struct BatchDual(BatchGains gains, BatchGram gram, BatchUplink uplink, Lanes cancellation)
    {
        public BatchGains Gains { get; } = gains;

        public BatchGram Gram { get; } = gram;

        public BatchUplink Uplink { get; } = uplink;

        public Lanes Cancellation { get; } = cancellation;
    }
}
