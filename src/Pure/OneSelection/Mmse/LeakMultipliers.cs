using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Mmse;

/// <summary>Chooses the multipliers μ_jk of a <see cref="Coupling"/>. Any choice is valid.</summary>
internal static class LeakMultipliers
{
    private const int Steps = 4;

    /// <summary>The leaks r_jk = ṽ_jᴴHw_k themselves, which are the best μ at a stationary point.</summary>
    [MethodImpl(Hot)]
    public static Span<Complex> AtOptimum(
        ScaledProblem problem, scoped ReadOnlySpan<bool> selection, in Anchor anchor, Workspace workspace)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            LeakMatrix.AdjointTimes(problem, selection, anchor.Receivers[j], workspace.Paths[j]);
            for (var k = 0; k < problem.DownlinkUsers; k++)
                workspace.Leaks[(j * problem.DownlinkUsers) + k] = workspace.Paths[j].Inner(anchor.Beams[k]);
        }

        return workspace.Leaks;
    }

    /// <summary>
    /// What is left of the leaks once beams and receivers have moved to avoid them, to first order: μ + Aμ + μB = r,
    /// where A_ij = a_iᴴD⁻¹a_j and B_tk = (Hw_t)ᴴ(Hw_k). A few steps of scaled steepest descent come close enough.
    /// </summary>
    [MethodImpl(Hot)]
    public static Span<Complex> AfterAvoiding(
        ScaledProblem problem, scoped ReadOnlySpan<bool> selection, in Anchor anchor, Workspace workspace)
    {
        var residual = AtOptimum(problem, selection, anchor, workspace);
        var beams = problem.DownlinkUsers;
        for (var j = 0; j < problem.UplinkUsers; j++)
            workspace.Paths[j].SetScaled(1, anchor.InverseRootPrice.Vectors, workspace.Paths[j]);
        for (var k = 0; k < beams; k++)
            LeakMatrix.Times(problem, selection, anchor.Beams[k], workspace.Heard[k]);
        FillGram(workspace.Paths, workspace.PathGram);
        FillGram(workspace.Heard, workspace.HeardGram);

        var mu = workspace.Multipliers.AsSpan();
        var direction = workspace.Direction;
        mu.Clear();
        for (var step = 0; step < Steps; step++)
        {
            for (var i = 0; i < mu.Length; i++)
            {
                var (j, k) = Math.DivRem(i, beams);
                direction[i] =
                    Times(1 / (1 + workspace.PathGram[j, j].Real + workspace.HeardGram[k, k].Real), residual[i]);
            }

            var image = Apply(direction, workspace);
            var length = Inner(direction, residual) / Inner(direction, image);
            for (var i = 0; double.IsFinite(length) && i < mu.Length; i++)
            {
                mu[i] += Times(length, direction[i]);
                residual[i] -= Times(length, image[i]);
            }
        }

        return mu;
    }

    [MethodImpl(Hot)]
    private static void FillGram(in ComplexRows rows, Complex[,] gram)
    {
        for (var i = 0; i < gram.GetLength(0); i++)
        {
            for (var j = 0; j <= i; j++)
                gram[j, i] = Complex.Conjugate(gram[i, j] = rows[i].Inner(rows[j]));
        }
    }

    [MethodImpl(Hot)]
    private static Complex[] Apply(Complex[] mu, Workspace workspace)
    {
        var users = workspace.PathGram.GetLength(0);
        var beams = workspace.HeardGram.GetLength(0);
        for (var i = 0; i < mu.Length; i++)
        {
            var (j, k) = Math.DivRem(i, beams);
            var sum = mu[i];
            for (var r = 0; r < users; r++)
                sum += workspace.PathGram[j, r] * mu[(r * beams) + k];
            for (var t = 0; t < beams; t++)
                sum += mu[(j * beams) + t] * workspace.HeardGram[t, k];
            workspace.Image[i] = sum;
        }

        return workspace.Image;
    }

    [MethodImpl(Inline)]
    private static double Inner(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += (a[i].Real * b[i].Real) + (a[i].Imaginary * b[i].Imaginary);
        return sum;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly ComplexRows Paths = new(problem.UplinkUsers, problem.Antennas);
        public readonly ComplexRows Heard = new(problem.DownlinkUsers, problem.Antennas);
        public readonly Complex[,] PathGram = new Complex[problem.UplinkUsers, problem.UplinkUsers];
        public readonly Complex[,] HeardGram = new Complex[problem.DownlinkUsers, problem.DownlinkUsers];
        public readonly Complex[] Leaks = new Complex[problem.UplinkUsers * problem.DownlinkUsers];
        public readonly Complex[] Multipliers = new Complex[problem.UplinkUsers * problem.DownlinkUsers];
        public readonly Complex[] Direction = new Complex[problem.UplinkUsers * problem.DownlinkUsers];
        public readonly Complex[] Image = new Complex[problem.UplinkUsers * problem.DownlinkUsers];
    }
}
