using FdDas.Model.Drawing;
using FdDas.Numerics;
using FdDas.Problem;

namespace FdDas.OneSelection.Mmse;

/// <summary>Receivers from which a descent starts. The same number always gives the same ones.</summary>
internal static class ReceiverStarts
{
    /// <summary>How far a random start is from start 0, whose receivers have unit norm.</summary>
    private const double Spread = 1;

    /// <summary>
    /// Start 0 leaves all of self-interference to the beams, and start 1 all of it to the receivers. Later ones are
    /// pseudo-random, and still suppress the other uplink users.
    /// </summary>
    [MethodImpl(Hot)]
    public static ComplexRows Numbered(
        int number, ScaledProblem problem, ReadOnlySpan<bool> selection, OperatingPoint quiet, Workspace workspace)
    {
        if (number == 0)
            return quiet.Receivers;
        workspace.LeakShares.AsSpan().Fill(number == 1 ? 1 : 0);
        var interference = Interference.At(problem, selection, quiet, workspace.Interference);
        var inverse = InverseCovariance.Of(interference, workspace.LeakShares, workspace.Inverse, problem.Deadline);
        var deviation = number == 1 ? 0 : Spread / Math.Sqrt(selection.Count(true));
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var receiver = workspace.Receivers[j];
            receiver.SetScaled(1 / Math.Sqrt(interference[j].NormSquared()), interference[j]);
            for (var l = 0; deviation > 0 && l < selection.Length; l++)
                receiver[l] += Times(deviation, RandomKey.Of(number)[j][l].Gaussian());
            inverse.Apply(j, 1, receiver);
        }

        return workspace.Receivers;
    }

    /// <summary>The receivers of MRC or ZF. False if a user has none.</summary>
    [MethodImpl(Hot)]
    public static bool TryFill(
        UplinkReceiver kind, ScaledProblem problem, ReadOnlySpan<bool> selection, Workspace workspace)
    {
        var users = problem.UplinkUsers;
        var mask = workspace.Mask.SetTo(selection);
        var basis = workspace.Basis;
        for (var j = 0; j < users; j++)
        {
            // Gram–Schmidt on the channels, in an order that ends with user j's.
            var first = kind == UplinkReceiver.Zf ? 0 : users - 1;
            for (var i = first; i < users; i++)
            {
                basis[i].SetScaled(1, mask, problem.Uplink[(j + 1 + i) % users]);
                for (var earlier = first; earlier < i; earlier++)
                    basis[i].AddScaled(-basis[earlier].Inner(basis[i]), basis[earlier]);
                var scale = 1 / Math.Sqrt(basis[i].NormSquared());
                if (!double.IsFinite(scale))
                    return false;
                basis[i].SetScaled(scale, basis[i]);
            }

            workspace.Receivers[j].SetScaled(1, basis[users - 1]);
        }

        return true;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Row Mask = new(problem.Antennas);
        public readonly ComplexRows Basis = new(problem.UplinkUsers, problem.Antennas);
        public readonly Interference.Workspace Interference = new(problem);
        public readonly InverseCovariance.Workspace Inverse = new(problem);
        public readonly ComplexRows Receivers = new(problem.UplinkUsers, problem.Antennas);
        public readonly double[] LeakShares = new double[problem.UplinkUsers];
    }
}
