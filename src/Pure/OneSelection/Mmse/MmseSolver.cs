using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Mmse;

/// <summary>A verdict on one selection, and the point behind its policy, which lasts until the next solve.</summary>
internal readonly record struct MmseAnswer(SelectionVerdict Verdict, OperatingPoint Best)
{
    /// <summary>What the verdict's bound rests on.</summary>
    public SelectionEvidence? Evidence { get; init; }
}

/// <summary>
/// One selection under MMSE. That problem is not convex: the policy is a local optimum over the receivers, and the
/// bound need not reach it. Only a bound ever shows that there is no policy.
/// </summary>
internal static class MmseSolver
{
    public const string WhyOpen =
        "Under MMSE one selection is not a convex problem, and its bound was too weak to settle every selection in question.";

    private const int MostStarts = 6;

    /// <summary>With more antennas than users and this many, other starts rarely find another optimum.</summary>
    private const int SpareAntennas = 2;

    private const int MostPriceRounds = 15;

    private const int QuickIterations = 300;

    /// <summary>A quick policy within this factor of its bound needs no second start.</summary>
    private const double CloseEnough = 1.03;

    /// <summary>
    /// The cutoff only ends the work early: a selection below it gets the same policy for any cutoff.
    /// </summary>
    [MethodImpl(Hot)]
    public static MmseAnswer Solve(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace)
    {
        var (quiet, evidence) = SolveQuiet(problem, selection, cutoff, workspace);
        if (!quiet.HasPolicy)
            return new(quiet, workspace.Best) { Evidence = evidence };

        workspace.Bound.Best = null;
        var limited = DualitySolver.Within(problem, MostIterations(problem), workspace.Solver);
        var first = double.IsFinite(cutoff) ? double.PositiveInfinity : FirstPolicy(problem, selection, workspace);
        var (bound, power) = FromEveryStart(limited, selection, quiet.LowerBound, cutoff, workspace);
        power = double.IsInfinity(power) && problem.Deadline.HasPassed ? first : power;
        return new(SelectionVerdict.Of(problem.InfiniteAboveCeiling(bound), power, cutoff), workspace.Best)
        {
            Evidence = bound > quiet.LowerBound ? workspace.Bound.Best : evidence,
        };
    }

    /// <summary>
    /// A short descent from the receivers that avoid self-interference, and one from those that leave it to the beams.
    /// </summary>
    [MethodImpl(Hot)]
    public static MmseAnswer Quickly(ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace)
    {
        var (quiet, _) = SolveQuiet(problem, selection, cutoff, workspace);
        if (!quiet.HasPolicy)
            return new(quiet, workspace.Best);
        var known = new Bracket(quiet.LowerBound, double.PositiveInfinity);
        for (var start = 1; start >= 0 && known.Power > CloseEnough * known.Bound; start--)
        {
            var receivers = ReceiverStarts.Numbered(start, problem, selection, workspace.Quiet, workspace.Starts);
            var limited = DualitySolver.Within(problem, QuickIterations, workspace.Solver);
            known = Descend(limited, selection, receivers, known, double.MaxValue, workspace, isBounded: false);
        }

        return new(SelectionVerdict.Of(known.Bound, known.Power, cutoff), workspace.Best);
    }

    /// <summary>
    /// A descent from the receivers that are best where each antenna's noise is 1/clarity. They may listen at some sites and
    /// leave the others to the beams, which no descent from an even start would find.
    /// </summary>
    public static MmseAnswer FromClarities(
        ScaledProblem problem, ReadOnlySpan<bool> selection, ReadOnlySpan<double> clarities, Workspace workspace)
    {
        var (quiet, _) = SolveQuiet(problem, selection, double.PositiveInfinity, workspace);
        if (!quiet.HasPolicy)
            return new(quiet, workspace.Best);
        var weights = workspace.Starts.Mask;
        for (var m = 0; m < selection.Length; m++)
            weights[m] = selection[m] ? clarities[m] : 0;
        var gains = NullingGains.At(problem, Nulling.Regularised, weights.Vectors, workspace.Solver.Receivers.Nulling);
        var receivers = workspace.Starts.Receivers;
        for (var j = 0; j < problem.UplinkUsers; j++)
            receivers[j].SetScaled(1, weights.Vectors, gains.Residual(j));

        var limited = DualitySolver.Within(problem, MostIterations(problem), workspace.Solver);
        var known = Descend(limited, selection, receivers, new(quiet.LowerBound, double.PositiveInfinity), problem.Ceiling, workspace, isBounded: false);
        return new(SelectionVerdict.Of(known.Bound, known.Power, double.PositiveInfinity), workspace.Best);
    }

    /// <summary>The iterations of the duality solver that one selection may take. Few need a hundredth of them.</summary>
    private static long MostIterations(ScaledProblem problem) => (long)Math.Max(2000, 2e8 / problem.SelectionCost);

    /// <summary>The quiet point's receivers give a policy at once, in case time runs out before any descent ends.</summary>
    private static double FirstPolicy(ScaledProblem problem, ReadOnlySpan<bool> selection, Workspace workspace)
    {
        var reception = SelectionReceivers.Given(problem, selection, workspace.Quiet.Receivers, workspace.Solver.Receivers);
        var answer = DualitySolver.Solve(problem, selection, reception, double.PositiveInfinity, workspace.Solver);
        if (answer.Verdict.HasPolicy)
            workspace.Best.Set(answer.Primal, reception.Receivers);
        return answer.Verdict.Power;
    }

    [MethodImpl(Hot)]
    private static Bracket FromEveryStart(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double quietBound, double cutoff, Workspace workspace)
    {
        if (problem.Deadline.HasPassed)
            return new(quietBound, double.PositiveInfinity);
        var limit = Math.Min(cutoff, problem.Ceiling);
        var withLeaks = new CoupledBound(problem, selection, workspace.Bound).FromQuiet(workspace.Quiet, cutoff);
        var known = new Bracket(Math.Max(quietBound, withLeaks), double.PositiveInfinity);
        var isCrowded = selection.Count(true) <= problem.Users + SpareAntennas;
        for (var start = 0; start < (isCrowded ? MostStarts : 2) && known.Bound <= limit; start++)
        {
            if (problem.Deadline.HasPassed)
                break;
            var receivers = ReceiverStarts.Numbered(start, problem, selection, workspace.Quiet, workspace.Starts);
            known = Descend(problem, selection, receivers, known, limit, workspace);
            if (isCrowded ? known.IsClosed : double.IsFinite(known.Power))
                break;
        }

        known = NoDearerThan(UplinkReceiver.Zf, problem, selection, known, limit, workspace);
        return NoDearerThan(UplinkReceiver.Mrc, problem, selection, known, limit, workspace);
    }

    /// <summary>
    /// The optimum without self-interference and errors in the uplink's channels, which bounds the true one. If it has
    /// a policy, that is left in the workspace, with its receivers.
    /// </summary>
    [MethodImpl(Hot)]
    private static (SelectionVerdict Verdict, SelectionEvidence? Evidence) SolveQuiet(
        ScaledProblem problem, ReadOnlySpan<bool> selection, double cutoff, Workspace workspace)
    {
        if (!problem.SideConstraints.Admits(selection))
            return (SelectionVerdict.Infeasible(VerdictReason.NotAdmitted), null);
        if (problem.Deadline.HasPassed)
            return (SelectionVerdict.Unexamined, null);
        var solver = workspace.Solver;
        var mask = solver.Receivers.MaskOf(selection);
        var gains = NullingGains.At(problem, Nulling.Regularised, mask, solver.Receivers.Nulling);
        var ideal = SelectionReceivers.Ideal(problem, gains, solver.Receivers);
        var answer = DualitySolver.Solve(problem, selection, ideal, cutoff, solver);
        var found = (answer.Verdict, answer.Evidence(cutoff));
        if (!answer.Verdict.HasPolicy)
            return found;

        var point = workspace.Quiet;
        for (var j = 0; j < problem.UplinkUsers; j++)
            point.Receivers[j].SetScaled(1, mask, gains.Residual(j));
        var reception = SelectionReceivers.Given(problem, selection, point.Receivers, solver.Receivers);
        point.Set(answer.Primal, reception.Receivers);

        // The ideal uplink has ψ_j = π_j P_j. Real receivers also hear each other.
        for (var j = 0; j < problem.UplinkUsers; j++)
            point.Psi[j] /= point.UplinkPowers[j];
        if (!UplinkAlone.TrySolveDual(problem, reception.Gains, point.Psi, solver.Uplink))
            point.Psi.Clear();
        return found;
    }

    /// <summary>If a simpler receiver beats every descent so far, takes its policy and descends from there.</summary>
    [MethodImpl(Hot)]
    private static Bracket NoDearerThan(
        UplinkReceiver kind,
        ScaledProblem problem,
        ReadOnlySpan<bool> selection,
        Bracket known,
        double limit,
        Workspace workspace)
    {
        if (known.IsClosed || known.Bound > limit || problem.Deadline.HasPassed
            || !ReceiverStarts.TryFill(kind, problem, selection, workspace.Starts))
            return known;
        var receivers = workspace.Starts.Receivers;
        var reception = SelectionReceivers.Given(problem, selection, receivers, workspace.Solver.Receivers);
        var answer = DualitySolver.Solve(problem, selection, reception, known.Power, workspace.Solver);
        if (!(answer.Verdict.Power < known.Power))
            return known;
        workspace.Best.Set(answer.Primal, reception.Receivers);
        return Descend(problem, selection, receivers, known with { Power = answer.Verdict.Power }, limit, workspace);
    }

    /// <summary>
    /// Descends at one set of uplink prices after another. Each round gives a bound, and maybe a policy.
    /// </summary>
    [MethodImpl(Hot)]
    private static Bracket Descend(
        ScaledProblem problem,
        ReadOnlySpan<bool> selection,
        ComplexRows start,
        Bracket known,
        double limit,
        Workspace workspace,
        bool isBounded = true)
    {
        var prices = new UplinkPrices(problem, workspace.Quiet, workspace.Prices);
        var descent = new ReceiverDescent(problem, selection, prices.Values, workspace.Descent);
        var bounds = new CoupledBound(problem, selection, workspace.Bound);
        var point = workspace.Descent.Point;
        for (var round = 0; round < MostPriceRounds && known.Bound <= limit; round++)
        {
            var pricedPower = descent.From(round == 0 ? start : point.Receivers);
            if (double.IsInfinity(pricedPower))
                break;
            var power = prices.PowerOf(point, pricedPower);
            if (power < known.Power)
                workspace.Best.Set(point);
            known = known with { Power = Math.Min(known.Power, power) };
            if (problem.Deadline.HasPassed)
                break;
            if (isBounded)
                known = known with { Bound = Math.Max(known.Bound, bounds.FromOptimum(point)) };
            if (prices.AreSettled(point, power))
                break;
            prices.Adjust(point, known.Bound);
        }

        return known;
    }

    internal sealed class Workspace(ScaledProblem problem, DualitySolver.Workspace solver)
    {
        public readonly DualitySolver.Workspace Solver = solver;
        public readonly ReceiverDescent.Workspace Descent = new(problem, solver);
        public readonly CoupledBound.Workspace Bound = new(problem);
        public readonly OperatingPoint Quiet = new(problem);
        public readonly OperatingPoint Best = new(problem);
        public readonly UplinkPrices.Workspace Prices = new(problem.UplinkUsers);

        public ReceiverStarts.Workspace Starts => field ??= new(problem);
    }

    /// <summary>The best bound and the best power so far.</summary>
    private readonly record struct Bracket(double Bound, double Power)
    {
        public bool IsClosed => Bound >= Power * (1 - Tolerances.Mmse.Closed);
    }
}
