using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// Quasi-Newton steps on the receivers, with the beams and powers solved exactly at each. Alternating between the two
/// would crawl, because each side nulls the other. The end is a local optimum; <see cref="CoupledBound"/> judges it.
/// </summary>
/// <param name="problem">The scenario.</param>
/// <param name="selection">The active antennas.</param>
/// <param name="prices">What each uplink user's watt costs, in place of its cap.</param>
/// <param name="workspace">Holds the point reached.</param>
internal readonly ref struct ReceiverDescent(
    ScaledProblem problem,
    ReadOnlySpan<bool> selection,
    ReadOnlySpan<double> prices,
    ReceiverDescent.Workspace workspace)
{
    private const int MostStretches = 8;

    /// <summary>After this many steps the curvature is estimated afresh.</summary>
    private const int StepsPerStretch = 25;

    private const int MostShortenings = 12;
    private const double Shortening = 0.3;

    private readonly ReadOnlySpan<bool> selection = selection;
    private readonly ReadOnlySpan<double> prices = prices;

    /// <summary>The priced power reached, with its point in the workspace; infinite if the start has none.</summary>
    [MethodImpl(Hot)]
    public double From(scoped in ComplexRows start)
    {
        var power = Evaluate(start, double.PositiveInfinity);
        var isMoving = double.IsFinite(power);
        for (var stretch = 0; isMoving && stretch < MostStretches && !problem.Deadline.HasPassed; stretch++)
            isMoving = TryStretch(ref power);
        return power;
    }

    /// <summary>False once there is nothing more to gain.</summary>
    [MethodImpl(Hot)]
    private bool TryStretch(ref double power)
    {
        var position = workspace.Position;
        workspace.Point.Receivers.All.CopyTo(position.All);
        var metric = InverseCovariance.Of(FillGradient(position, workspace.Gradient), LeakShares(), workspace.Metric, problem.Deadline);
        workspace.Point.Psi.CopyTo(workspace.Weights);
        var pairs = new SecantPairs(workspace.Pairs);
        for (var step = 0; step < StepsPerStretch; step++)
        {
            var direction = workspace.Direction;
            workspace.Gradient.All.CopyTo(direction.All);
            pairs.Deflate(direction.All);
            for (var j = 0; j < problem.UplinkUsers; j++)
                metric.Apply(j, workspace.Weights[j] > 0 ? 1 / workspace.Weights[j] : 0, direction[j]);
            pairs.Inflate(direction.All);
            if (!(Dot(direction.All, workspace.Gradient.All) > Tolerances.Mmse.Descent * power))
                return false;

            var lower = SearchLine(power);
            if (!(lower < power))
                return step > 0;
            power = lower;
            FillGradient(workspace.Trial, workspace.NextGradient);
            pairs.Add(position.All, workspace.Trial.All, workspace.Gradient.All, workspace.NextGradient.All);
            workspace.Trial.All.CopyTo(position.All);
            workspace.NextGradient.All.CopyTo(workspace.Gradient.All);
        }

        return true;
    }

    /// <summary>The first power below this one, against the direction; infinite if there is none.</summary>
    [MethodImpl(Hot)]
    private double SearchLine(double power)
    {
        var length = 1.0;
        for (var tries = 0; tries <= MostShortenings && !problem.Deadline.HasPassed; tries++, length *= Shortening)
        {
            workspace.Position.All.CopyTo(workspace.Trial.All);
            workspace.Trial.All.AddScaled(-length, workspace.Direction.All);
            if (Evaluate(workspace.Trial, power) is var lower && lower < power)
                return lower;
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// The least power with these receivers. The workspace keeps the point if that is below the limit.
    /// </summary>
    [MethodImpl(Hot)]
    private double Evaluate(scoped in ComplexRows receivers, double limit)
    {
        var solver = workspace.Solver;
        var reception = SelectionReceivers.Given(problem, selection, receivers, solver.Receivers);
        var answer = DualitySolver.SolveAtUplinkPrices(problem, selection, reception, prices, limit, solver);
        if (answer.Verdict.Power < limit)
            workspace.Point.Set(answer.Primal, reception.Receivers);
        return answer.Verdict.Power;
    }

    /// <summary>The power does not depend on a receiver's norm, so its gradient falls with that.</summary>
    [MethodImpl(Hot)]
    private Interference FillGradient(scoped in ComplexRows receivers, scoped in ComplexRows gradient)
    {
        var interference = Interference.At(problem, selection, workspace.Point, workspace.Interference);
        for (var j = 0; j < problem.UplinkUsers; j++)
            interference.FillGradient(j, 1 / Math.Sqrt(receivers[j].NormSquared()), gradient[j]);
        return interference;
    }

    /// <summary>The beams can null a leak too, which leaves 1/(1 + ψ_j a_jᴴD⁻¹a_j) of its cost.</summary>
    [MethodImpl(Hot)]
    private double[] LeakShares()
    {
        var point = workspace.Point;
        var path = workspace.Direction[0];
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            LeakMatrix.AdjointTimes(problem, selection, point.Receivers[j], path);
            var reach = 0.0;
            for (var l = 0; l < problem.Antennas; l++)
                reach += ComplexVectors.AbsSquared(path[l]) / point.Prices[l];
            workspace.LeakShares[j] = 1 / (1 + (point.Psi[j] * reach));
        }

        return workspace.LeakShares;
    }

    internal sealed class Workspace(ScaledProblem problem, DualitySolver.Workspace solver)
    {
        public readonly DualitySolver.Workspace Solver = solver;
        public readonly OperatingPoint Point = new(problem);
        public readonly Interference.Workspace Interference = new(problem);
        public readonly InverseCovariance.Workspace Metric = new(problem);
        public readonly SecantPairs.Workspace Pairs = new(2 * problem.UplinkUsers * VectorsFor(problem.Antennas));
        public readonly ComplexRows Position = new(problem.UplinkUsers, problem.Antennas);
        public readonly ComplexRows Trial = new(problem.UplinkUsers, problem.Antennas);
        public readonly ComplexRows Direction = new(problem.UplinkUsers, problem.Antennas);
        public readonly ComplexRows Gradient = new(problem.UplinkUsers, problem.Antennas);
        public readonly ComplexRows NextGradient = new(problem.UplinkUsers, problem.Antennas);
        public readonly double[] Weights = new double[problem.UplinkUsers];
        public readonly double[] LeakShares = new double[problem.UplinkUsers];
    }
}
