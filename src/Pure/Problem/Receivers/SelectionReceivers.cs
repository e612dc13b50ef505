using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>Forms the receivers of one selection.</summary>
internal static class SelectionReceivers
{
    /// <summary>MRC or ZF, which depend on the selection alone.</summary>
    [MethodImpl(Hot)]
    public static Reception Of(ScaledProblem problem, ReadOnlySpan<bool> selection, Workspace workspace)
    {
        var mask = workspace.MaskOf(selection);
        var uncertainty = ReceiverModel.Of(problem).FillReceivers(problem, mask, workspace);
        return WithErrors(problem, mask, uncertainty, workspace);
    }

    /// <summary>Any receivers that are zero on idle antennas. No null is believed beyond rounding.</summary>
    [MethodImpl(Hot)]
    public static Reception Given(
        ScaledProblem problem, ReadOnlySpan<bool> selection, scoped in ComplexRows directions, Workspace workspace)
    {
        var mask = workspace.MaskOf(selection);
        var rounding = Tolerances.Margin.OfSum(problem.Antennas) + Tolerances.Mmse.FinestNull;
        for (var j = 0; j < problem.UplinkUsers; j++)
            workspace.Receivers[j].SetScaled(1 / Math.Sqrt(directions[j].NormSquared()), directions[j]);
        for (var r = 0; r < problem.UplinkUsers; r++)
        {
            var error = rounding * Math.Sqrt(problem.Uplink[r].Inner(mask, problem.Uplink[r]).Real);
            for (var j = 0; j < problem.UplinkUsers; j++)
            {
                var amplitude = Math.Sqrt(workspace.Receivers[j].Inner(problem.Uplink[r]).AbsSquared());
                workspace.Least[j, r] = Square(Math.Max(0, amplitude - error));
                workspace.Most[j, r] = Square(amplitude + error);
            }
        }

        return WithErrors(problem, mask, rounding, workspace);
    }

    /// <summary>
    /// Better than any linear receivers: each user needs only γ_j/E_j, and nobody hears the beams.
    /// </summary>
    [MethodImpl(Hot)]
    public static Reception Ideal(ScaledProblem problem, scoped NullingGains gains, Workspace workspace)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            workspace.Receivers[j].Clear();
            for (var r = 0; r < problem.UplinkUsers; r++)
                workspace.Least[j, r] = workspace.Most[j, r] = r == j ? gains.Gain(j) : 0;
        }

        return new(workspace.Receivers, 0, new(workspace.Least, workspace.Most));
    }

    [MethodImpl(Hot)]
    private static Reception WithErrors(
        ScaledProblem problem, scoped Span<Lanes> mask, double uncertainty, Workspace workspace)
    {
        for (var j = 0; problem.Errors is not null && j < problem.UplinkUsers; j++)
        {
            var weights = ErrorWeights.Of(workspace.Receivers[j], mask, uncertainty, workspace.Weights);
            for (var r = 0; r < problem.UplinkUsers; r++)
            {
                var least = Dot(weights.Least, problem.Errors.Uplink[r]);
                var most = Dot(weights.Most, problem.Errors.Uplink[r]);
                workspace.Least[j, r] += r == j ? -problem.UplinkTarget[j] * most : least;
                workspace.Most[j, r] += r == j ? -problem.UplinkTarget[j] * least : most;
            }
        }

        return new(workspace.Receivers, uncertainty, new(workspace.Least, workspace.Most));
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly double[,] Least = new double[problem.UplinkUsers, problem.UplinkUsers];
        public readonly double[,] Most = new double[problem.UplinkUsers, problem.UplinkUsers];
        public readonly ComplexRows Receivers = new(problem.UplinkUsers, problem.Antennas);
        private readonly Row mask = new(problem.Antennas);

        public ErrorWeights.Workspace Weights => field ??= new(problem.Antennas);

        public NullingGains.Workspace Nulling => field ??= new(problem);

        /// <summary>The selection as zeros and ones.</summary>
        [MethodImpl(Inline)]
        public Span<Lanes> MaskOf(ReadOnlySpan<bool> selection) => mask.SetTo(selection);
    }
}
