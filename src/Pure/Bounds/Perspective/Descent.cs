using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Prices;

namespace FdDas.Bounds.Perspective;

/// <summary>When a descent may stop: at a bound above the cutoff, or close enough to the minimum.</summary>
internal readonly record struct Accuracy(double Cutoff, double Absolute, double Share, int MostSteps)
{
    private const int StepsToMinimum = 12;

    /// <summary>For the root and for SCA.</summary>
    public static Accuracy Full(ScaledProblem problem) =>
        new(double.PositiveInfinity, Tolerances.Relaxing.Root * problem.PowerScale, 0, StepsToMinimum);

    /// <summary>Close enough is within Absolute + Share·(cutoff − bound).</summary>
    public double ToleranceAt(double bound) => Absolute + (double.IsFinite(Cutoff) ? Share * (Cutoff - bound) : 0);
}

/// <summary>
/// Newton steps on F + tilt·s within a box. Every point that is evaluated gives a valid cut, and the best is kept,
/// so the bound holds wherever the steps stop. A descent lives for one call of <see cref="Run"/>.
/// </summary>
internal ref struct Descent
{
    private const int MostHalvings = 10;

    private readonly ScaledProblem problem;
    private readonly Box box;
    private readonly Workspace workspace;
    private RelaxedPoint point;
    private Bounded best;
    private int evaluations;

    /// <summary>How far the last tangent falls within the box: a bound on what further steps can gain.</summary>
    private double remainingDescent;

    private Descent(ScaledProblem problem, Box box, Bounded known, Workspace workspace)
    {
        this.problem = problem;
        this.box = box;
        this.workspace = workspace;
        best = known;
    }

    /// <summary>
    /// The bound of the result is on the power alone: the tilt steers the point, and is no part of a cut.
    /// </summary>
    [MethodImpl(Hot)]
    public static Relaxed Run(
        ScaledProblem problem,
        Box box,
        Bounded known,
        RelaxedState start,
        ReadOnlySpan<double> tilt,
        Accuracy accuracy,
        Workspace workspace)
    {
        for (var l = 0; l < problem.Antennas; l++)
        {
            workspace.S[l] = Math.Clamp(start.Point[l], box.Lower[l], box.Upper[l]);
            workspace.Tilt[l] = tilt.IsEmpty ? 0 : tilt[l];
        }

        var descent = new Descent(problem, box, known, workspace);
        var prices = start.Prices.On(problem, box.Region);
        descent.Evaluate(prices, AugmentedLagrangian.From(problem, start.Multipliers), start.Alpha.AsSpan());
        if (!descent.point.Function.IsWhole && !problem.Deadline.HasPassed)
            descent.RestartFromTop();
        var steps = 0;
        while (steps < accuracy.MostSteps && !problem.Deadline.HasPassed && descent.TryAdvance(accuracy))
            steps++;
        return descent.Result(accuracy.Cutoff);
    }

    /// <summary>The downlink only gains from antennas, so it is tried with all that are allowed.</summary>
    private void RestartFromTop()
    {
        box.Upper.Values.CopyTo(workspace.S.Values);
        Evaluate(point.Prices, point.Sides, []);
    }

    /// <summary>Better prices on the caps, then a Newton step; false if there is nothing more to gain.</summary>
    [MethodImpl(Hot)]
    private bool TryAdvance(Accuracy accuracy)
    {
        if (!point.Function.IsWhole || !(best.Bound <= accuracy.Cutoff) || double.IsPositiveInfinity(best.Bound))
            return false;
        var tolerance = accuracy.ToleranceAt(best.Bound);
        var prices = point.Function.Downlink.IsSolved
            ? point.Prices.Refined(problem, workspace.S.Values, point.Function.Downlink.Saving.Values, tolerance / 2)
            : point.Prices;
        if (ReferenceEquals(prices, point.Prices))
        {
            var isSettled = point.Sides.Error(problem, point.Rows) <= tolerance && remainingDescent <= tolerance;
            return !isSettled && TryNewtonStep();
        }

        // Prices that are still far off can spoil a step in s, and are then refined again.
        Evaluate(prices, point.Sides, point.Function.Downlink.Alpha);
        return point.Function.IsWhole && (TryNewtonStep() || point.Function.IsWhole);
    }

    [MethodImpl(Hot)]
    private bool TryNewtonStep()
    {
        var s = workspace.S;
        var step = point.Step(box, s, workspace.Tilt, workspace.Model, workspace.Quadratic);
        if (!System.Array.TrueForAll(step.Change, change => double.IsFinite(change)))
            return false;
        var before = Lagrangian(step.Sides);
        var origin = s.Values.ToArray();
        for (var halvings = 0; halvings <= MostHalvings && !problem.Deadline.HasPassed; halvings++)
        {
            var length = Math.ScaleB(1, -halvings);
            for (var l = 0; l < origin.Length; l++)
                s[l] = Math.Clamp(origin[l] + (length * step.Change[l]), box.Lower[l], box.Upper[l]);
            Evaluate(point.Prices, step.Sides, point.Function.Downlink.Alpha);
            var allowed = before + (Tolerances.Relaxing.Rise * Math.Abs(before));
            if (point.Function.IsWhole && Lagrangian(step.Sides) <= allowed)
                return true;
        }

        origin.CopyTo(s.Values);
        Evaluate(point.Prices, step.Sides, point.Function.Downlink.Alpha);
        return false;
    }

    [MethodImpl(Hot)]
    private readonly double Lagrangian(AugmentedLagrangian sides) =>
        point.Function.Value + Dot(workspace.Tilt.Vectors, workspace.S.Vectors)
        + point.Rows.Charge(sides.Multipliers.AsSpan());

    /// <summary>Evaluates F at s, and keeps its cut if that is the best so far.</summary>
    [MethodImpl(Hot)]
    private void Evaluate(AntennaPrices prices, AugmentedLagrangian sides, scoped ReadOnlySpan<double> alpha)
    {
        evaluations++;
        var s = workspace.S.Vectors;
        var function = PerspectiveBound.At(problem, box.Circuits, s, prices, alpha, workspace.Function);
        point = new(problem, function, ConstraintRows.At(problem, box.Sides, s, function.Gains, workspace.Rows), prices, sides);

        // If the priced constraints alone are positive throughout the box, no selection in it meets them.
        var constraints = point.Rows.Priced(sides.Multipliers.AsSpan());
        var isInfeasible = constraints.SafeConstant(box) + box.Least(constraints.Slope) is > 0 and < double.MaxValue;
        var cut = constraints.Absorb(function.Tangent);
        var least = cut.SafeConstant(box) + box.Least(cut.Slope);
        if (isInfeasible || (least > best.Bound && double.IsFinite(least)))
        {
            var found = new RelaxationCut(cut.Safe(box), point.Multipliers());
            best = best.Or(isInfeasible
                ? Bounded.Infeasible(BoundReason.ConstraintsFail, found)
                : Bounded.By(problem, found, least));
        }

        cut.Slope.AddScaled(1, workspace.Tilt.Vectors);
        remainingDescent = Dot(cut.Slope, s) - box.Least(cut.Slope);
    }

    private readonly Relaxed Result(double cutoff)
    {
        var alpha = point.Function.Downlink.Alpha;
        var state = new RelaxedState(
            Frozen(workspace.S.Values.ToArray()),
            point.Sides.Multipliers,
            Frozen(alpha.IsEmpty ? new double[problem.DownlinkUsers] : alpha.ToArray()),
            point.Prices);
        var curvatures = best.Bound <= cutoff ? point.Curvatures(workspace.S) : [];
        var result = new Relaxed(best, state, point.Function.Value, curvatures, evaluations);
        if (point.Function.IsWhole || problem.Deadline.HasPassed)
            return result;

        var cut = PerspectiveBound.OfDivergingDownlink(problem, box, point.Prices, cutoff, workspace.Function);
        var least = cut?.Power.LeastOn(box.Region) ?? double.NaN;
        return double.IsFinite(least) ? result with { Proven = best.Or(Bounded.By(problem, cut!, least)) } : result;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly PerspectiveBound.Workspace Function = new(problem);
        public readonly ConstraintRows.Workspace Rows = new(problem);
        public readonly BoxModel Model = new(problem.Antennas + ConstraintRows.CountFor(problem));
        public readonly BoxQuadratic.Workspace Quadratic = new(problem.Antennas + ConstraintRows.CountFor(problem));
        public readonly Row S = new(problem.Antennas);
        public readonly Row Tilt = new(problem.Antennas);
    }
}
