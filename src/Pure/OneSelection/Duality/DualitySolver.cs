using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Duality;

/// <summary>
/// The least power of one selection with fixed receivers, by uplink–downlink duality. The dual is
/// Σy − Σρ_A C_A − Σλ_j Pmax_j, with y the fixed point at prices c_D + ρ_l and c_j + λ_j. It allocates nothing once
/// caps have first bound.
/// </summary>
internal static class DualitySolver
{
    /// <summary>
    /// Solves a selection under MRC or ZF, or stops without a policy once its bound passes the cutoff.
    /// </summary>
    [MethodImpl(Hot)]
    public static SelectionAnswer Solve(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace)
    {
        if (!problem.SideConstraints.Admits(selection))
            return new(SelectionVerdict.Infeasible(VerdictReason.NotAdmitted), default, default);
        if (problem.Deadline.HasPassed)
            return new(SelectionVerdict.Unexamined, default, default);
        return Solve(
            problem, selection, SelectionReceivers.Of(problem, selection, workspace.Receivers), cutoff, workspace);
    }

    /// <summary>The same for any receivers. Its bound holds only for those.</summary>
    [MethodImpl(Hot)]
    public static SelectionAnswer Solve(
        ScaledProblem problem, ReadOnlySpan<bool> selection, Reception reception, double cutoff, Workspace workspace)
    {
        var gains = reception.Gains;
        if (!UplinkAlone.CanBeServed(problem, gains, workspace.Uplink))
            return new(SelectionVerdict.Infeasible(VerdictReason.UplinkFails), default, default);

        var circuits = problem.Costs.Circuits(selection);
        var first = UplinkPoint(problem, gains, circuits, workspace);
        if (first.Bound > cutoff || problem.Deadline.HasPassed)
            return Answer(new(first, default, double.PositiveInfinity), cutoff);

        var channels = new SelectionChannels(gains, SignalPaths.Of(problem, selection, reception, workspace.Paths));
        var useless = Tolerances.Dual.BeyondUse * (first.Bound + problem.PowerScale);
        var limit = double.IsFinite(problem.Ceiling) ? cutoff : Math.Min(cutoff, useless);
        var terms = new PriceTerms(workspace.Ascent.Costs, workspace.Ascent.Caps, circuits);
        return Answer(Ascend(new(problem, selection, channels, terms, limit, workspace.Ascent), first), cutoff);
    }

    /// <summary>Drops the uplink's caps, and charges each user's watt the given price. It proves no bound.</summary>
    [MethodImpl(Hot)]
    public static SelectionAnswer SolveAtUplinkPrices(
        ScaledProblem problem,
        ReadOnlySpan<bool> selection,
        Reception reception,
        scoped ReadOnlySpan<double> prices,
        double cutoff,
        Workspace workspace)
    {
        if (problem.Deadline.HasPassed)
            return new(SelectionVerdict.Unexamined, default, default);
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            if (!(reception.Gains.AtWorst(j, j) > 0))
                return new(SelectionVerdict.Of(0, double.PositiveInfinity, cutoff), default, default);
        }

        var paths = SignalPaths.Of(problem, selection, reception, workspace.Paths);
        prices.CopyTo(workspace.RepricedCosts.AsSpan(problem.Antennas));
        var terms =
            new PriceTerms(workspace.RepricedCosts, workspace.DownlinkCapsOnly, problem.Costs.Circuits(selection));
        var limit = Math.Min(cutoff, Tolerances.Relaxing.BeyondUse * (terms.Circuits + problem.PowerScale));
        var ascent = new PriceAscent(problem, selection, new(reception.Gains, paths), terms, limit, workspace.Ascent);
        var end = Ascend(ascent, new(terms.Circuits, [], []));
        return new(SelectionVerdict.Of(0, end.Power, cutoff), default, end.Primal);
    }

    /// <summary>The problem with a deadline that also passes after so many more iterations in this workspace.</summary>
    public static ScaledProblem Within(ScaledProblem problem, long iterations, Workspace workspace)
    {
        var last = workspace.Iterations + iterations;
        return problem.Until(new(() => workspace.Iterations > last || problem.Deadline.HasPassed));
    }

    [MethodImpl(Inline)]
    private static AscentEnd Ascend(PriceAscent ascent, DualPoint first)
    {
        var end = ascent.From(first, Tolerances.Dual.PriceFloor, headroom: 1);

        // Zero weights can make the prices too uneven for accurate beams, so start high and come down.
        var isOpen = double.IsInfinity(end.Power) && end.Dual.Bound <= ascent.Cutoff && double.IsFinite(end.Dual.Bound);
        return isOpen && ascent.HasFreeWatts
            ? ascent.From(end.Dual, 100 * Tolerances.Dual.PriceFloor, Tolerances.Dual.PriceHeadroom)
            : end;
    }

    /// <summary>α = 0, and the ψ of the uplink alone.</summary>
    private static DualPoint UplinkPoint(
        ScaledProblem problem, scoped UplinkGains gains, double circuits, Workspace workspace)
    {
        var y = workspace.UplinkY.AsSpan();
        y.Clear();
        var bound = circuits + UplinkAlone.Bound(problem, gains, y[problem.DownlinkUsers..], workspace.Uplink);
        return new(bound, y, workspace.Ascent.Costs);
    }

    private static SelectionAnswer Answer(AscentEnd end, double cutoff) =>
        new(SelectionVerdict.Of(end.Dual.Bound, end.Power, cutoff), end.Dual, end.Primal);

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly SelectionReceivers.Workspace Receivers = new(problem);
        public readonly SignalPaths.Workspace Paths = new(problem);
        public readonly UplinkAlone.Workspace Uplink = new(problem);
        public readonly PriceAscent.Workspace Ascent = new(problem);
        public readonly double[] UplinkY = new double[problem.Users];

        /// <inheritdoc cref="DualFixedPoint.Workspace.Iterations"/>
        public long Iterations => Ascent.Priced.FixedPoint.Iterations;

        public double[] RepricedCosts => field ??= [.. Ascent.Costs];

        public double[] DownlinkCapsOnly => field ??= PriceTerms.CapsWith(
            problem, [.. Enumerable.Repeat(double.PositiveInfinity, problem.UplinkUsers)]);
    }
}
