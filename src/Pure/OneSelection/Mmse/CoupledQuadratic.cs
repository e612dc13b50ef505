using FdDas.Numerics;
using FdDas.Problem;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// Q = ‖w‖² + ‖ṽ‖² − 2 Re xᴴw − 2 Re yᴴṽ + 2t Re ṽᴴCw − t² Energy, which is convex while t‖C‖ &lt; 1. The best ṽ is
/// y − tCw. What is left has the Hessian 1 − t²CᴴC, so from any w it can fall by at most ‖gradient‖²/(1 − t²‖C‖²).
/// </summary>
/// <param name="coupling">C.</param>
/// <param name="share">t.</param>
/// <param name="linear">x and y.</param>
/// <param name="workspace">Holds w.</param>
internal readonly ref struct CoupledQuadratic(
    Coupling coupling, double share, LinearTerms linear, CoupledQuadratic.Workspace workspace)
{
    private const int MostSteps = 30;

    private readonly Coupling coupling = coupling;

    /// <summary>The w at which the last bound was taken.</summary>
    public ComplexRows Point => workspace.Beams;

    /// <summary>
    /// A lower bound on Q, by conjugate gradients from w = x. It stops within a tolerance of the minimum, or once it is
    /// known whether that is above <paramref name="wanted"/>.
    /// </summary>
    [MethodImpl(Hot)]
    public double Least(double wanted, double tolerance, Deadline deadline)
    {
        var convexity = 1 - Square(share * coupling.Norm);
        var w = workspace.Beams.All;
        var residual = workspace.Residual.All;
        var direction = workspace.Direction.All;
        linear.Downlink.All.CopyTo(w);
        var value = Evaluate();
        var slope = Dot(residual, residual);
        residual.CopyTo(direction);
        for (var step = 0; step < MostSteps && !deadline.HasPassed; step++)
        {
            var least = value - (slope / convexity);
            if (!(value - least > tolerance) || least > wanted
                || (double.IsFinite(wanted) && value < wanted && step > 2))
                break;
            var image = HessianTimes(workspace.Direction);
            var length = slope / Dot(direction, image);
            w.AddScaled(length, direction);
            residual.AddScaled(-length, image);
            value -= length * slope;
            var before = slope;
            slope = Dot(residual, residual);
            for (var i = 0; i < direction.Length; i++)
                direction[i] = Fma(All(slope / before), direction[i], residual[i]);
        }

        // The recurrences only steer. The bound comes from a fresh evaluation, less its rounding.
        value = Evaluate();
        var size = linear.Size + Math.Sqrt(Dot(w, w));
        var gradient = Math.Sqrt(Dot(residual, residual)) + (Tolerances.Mmse.Rounding * size);
        return value - (gradient * gradient / convexity) - (Tolerances.Mmse.Rounding * size * size);
    }

    /// <summary>Q at w and the best ṽ. Fills minus half its gradient, x − w − tCᴴṽ.</summary>
    [MethodImpl(Hot)]
    private double Evaluate()
    {
        var w = workspace.Beams.All;
        var x = linear.Downlink.All;
        var receivers = workspace.Receivers.All;
        var residual = workspace.Residual.All;
        coupling.Times(workspace.Beams, workspace.Receivers);
        for (var i = 0; i < receivers.Length; i++)
            receivers[i] = Fma(All(-share), receivers[i], linear.Uplink.All[i]);
        coupling.AdjointTimes(workspace.Receivers, workspace.Residual);
        for (var i = 0; i < residual.Length; i++)
            residual[i] = Fma(All(-share), residual[i], x[i] - w[i]);
        var energy = share * share * coupling.Energy * (1 + Tolerances.Mmse.Rounding);
        return Dot(w, w) - (2 * Dot(x, w)) - Dot(receivers, receivers) - energy;
    }

    [MethodImpl(Hot)]
    private Span<Lanes> HessianTimes(scoped in ComplexRows direction)
    {
        coupling.Times(direction, workspace.Receivers);
        coupling.AdjointTimes(workspace.Receivers, workspace.Image);
        var image = workspace.Image.All;
        for (var i = 0; i < image.Length; i++)
            image[i] = Fma(All(-share * share), image[i], direction.All[i]);
        return image;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly ComplexRows Beams = new(problem.DownlinkUsers, problem.Antennas);
        public readonly ComplexRows Residual = new(problem.DownlinkUsers, problem.Antennas);
        public readonly ComplexRows Direction = new(problem.DownlinkUsers, problem.Antennas);
        public readonly ComplexRows Image = new(problem.DownlinkUsers, problem.Antennas);
        public readonly ComplexRows Receivers = new(problem.UplinkUsers, problem.Antennas);
    }
}

/// <summary>x and y, with a bound on the norm of the terms that were summed to them.</summary>
internal readonly record struct LinearTerms(ComplexRows Downlink, ComplexRows Uplink, double Size);
