using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// The beams w and the scaled receivers ṽ = √ψ v at which a bound is taken, with D^−½ on active antennas.
/// </summary>
internal readonly record struct Anchor(ComplexRows Beams, ComplexRows Receivers, Row InverseRootPrice);

/// <summary>
/// Self-interference costs Σ_jk |ṽ_jᴴHw_k|² + Σ_ml e_ml ‖ṽ_m‖² ‖w_l‖², a sum of squares of bilinear terms. As
/// |z|² ≥ 2 Re(conj(μ) z) − |μ|², that is at least 2t Re ṽᴴCw̃ − t² Energy for any t, where w̃ = D^½ w and the matrix C
/// follows from the multipliers μ. The errors' multipliers are their terms at the anchor.
/// </summary>
internal readonly ref struct Coupling
{
    private readonly ScaledProblem problem;
    private readonly ReadOnlySpan<bool> selection;
    private readonly ReadOnlySpan<Complex> mu;
    private readonly Anchor anchor;
    private readonly Workspace workspace;

    /// <summary>The multipliers μ_jk go by rows.</summary>
    [MethodImpl(Hot)]
    public Coupling(
        ScaledProblem problem,
        ReadOnlySpan<bool> selection,
        Anchor anchor,
        ReadOnlySpan<Complex> mu,
        Workspace workspace)
    {
        this.problem = problem;
        this.selection = selection;
        this.anchor = anchor;
        this.mu = mu;
        this.workspace = workspace;
        var leakEnergy = 0.0;
        foreach (var multiplier in mu)
            leakEnergy += multiplier.AbsSquared();
        var (errorEnergy, errorNorm) = problem.Errors is { } errors ? SumErrors(errors) : default;
        Energy = leakEnergy + errorEnergy;
        Norm = (mu.ContainsAnyExcept(Complex.Zero) ? NormOfMultipliers() * NormOfLeak() : 0) + errorNorm;
    }

    public double Energy { get; }

    /// <summary>At least ‖C‖.</summary>
    public double Norm { get; }

    /// <summary>result = C w̃.</summary>
    [MethodImpl(Hot)]
    public void Times(in ComplexRows beams, in ComplexRows result)
    {
        var beam = workspace.Vectors[0];
        var heard = workspace.Vectors[1];
        var overlap = workspace.Vectors[2];
        result.All.Clear();
        overlap.Clear();
        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            beam.SetScaled(1, anchor.InverseRootPrice.Vectors, beams[k]);
            LeakMatrix.Times(problem, selection, beam, heard);
            for (var j = 0; j < problem.UplinkUsers; j++)
                result[j].AddScaled(Complex.Conjugate(Mu(j, k)), heard);
            overlap.AddConjugateProduct(anchor.Beams[k], beam);
        }

        if (problem.Errors is not { } errors)
            return;
        for (var m = 0; m < selection.Length; m++)
            heard[m] = selection[m] ? new(Dot(errors.Leak[m], overlap.Re), -Dot(errors.Leak[m], overlap.Im)) : default;
        for (var j = 0; j < problem.UplinkUsers; j++)
            result[j].AddConjugateProduct(heard, anchor.Receivers[j]);
    }

    /// <summary>result = Cᴴṽ.</summary>
    [MethodImpl(Hot)]
    public void AdjointTimes(in ComplexRows receivers, in ComplexRows result)
    {
        var path = workspace.Vectors[0];
        var overlap = workspace.Vectors[1];
        result.All.Clear();
        overlap.Clear();
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            LeakMatrix.AdjointTimes(problem, selection, receivers[j], path);
            for (var k = 0; k < problem.DownlinkUsers; k++)
                result[k].AddScaled(Mu(j, k), path);
            overlap.AddConjugateProduct(anchor.Receivers[j], receivers[j]);
        }

        path.Clear();
        for (var m = 0; problem.Errors is not null && m < selection.Length; m++)
        {
            path.Re.AddScaled(overlap[m].Real, problem.Errors.Leak[m]);
            path.Im.AddScaled(-overlap[m].Imaginary, problem.Errors.Leak[m]);
        }

        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            result[k].AddConjugateProduct(path, anchor.Beams[k]);
            result[k].SetScaled(1, anchor.InverseRootPrice.Vectors, result[k]);
        }
    }

    [MethodImpl(Inline)]
    private Complex Mu(int j, int k) => mu[(j * problem.DownlinkUsers) + k];

    [MethodImpl(Hot)]
    private double NormOfMultipliers()
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            workspace.Compact[j].Slice(0, VectorsFor(problem.DownlinkUsers)).Clear();
            for (var k = 0; k < problem.DownlinkUsers; k++)
                workspace.Compact[j, k] = Mu(j, k);
        }

        return SpectralNorm.AtMost(workspace.Compact, problem.UplinkUsers, problem.DownlinkUsers, workspace.Norm, problem.Deadline);
    }

    /// <summary>‖S H D^−½‖.</summary>
    [MethodImpl(Hot)]
    private double NormOfLeak()
    {
        var count = 0;
        for (var l = 0; l < selection.Length; l++)
        {
            workspace.Active[count] = l;
            count += selection[l] ? 1 : 0;
        }

        var active = workspace.Active.AsSpan(0, count);
        for (var m = 0; m < count; m++)
        {
            var source = problem.Leak[active[m]];
            var row = workspace.Compact[m].Slice(0, VectorsFor(count));
            row.Clear();
            for (var l = 0; l < count; l++)
                row[l] = Kernel.Times(anchor.InverseRootPrice[active[l]], source[active[l]]);
        }

        return SpectralNorm.AtMost(workspace.Compact, count, count, workspace.Norm, problem.Deadline);
    }

    /// <summary>The errors' cost at the anchor, and the Frobenius norm of [e_ml ‖ṽ_m‖ ‖w_l‖/√d_l].</summary>
    [MethodImpl(Hot)]
    private (double Energy, double Norm) SumErrors(ScaledErrors errors)
    {
        var radiated = workspace.Vectors[0].Re;
        var received = workspace.Vectors[0].Im;
        workspace.Vectors[0].Clear();
        for (var k = 0; k < problem.DownlinkUsers; k++)
            anchor.Beams[k].AddAbsSquaredTo(radiated);
        for (var j = 0; j < problem.UplinkUsers; j++)
            anchor.Receivers[j].AddAbsSquaredTo(received);
        var energy = Lanes.Zero;
        var squares = Lanes.Zero;
        for (var m = 0; m < selection.Length; m++)
        {
            for (var i = 0; selection[m] && i < radiated.Length; i++)
            {
                var cost = received.Scalars()[m] * errors.Leak[m][i] * radiated[i];
                var root = anchor.InverseRootPrice.Vectors[i];
                energy += cost;
                squares = Fma(cost, errors.Leak[m][i] * root * root, squares);
            }
        }

        return (Vector512.Sum(energy), Math.Sqrt(Vector512.Sum(squares)));
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly ComplexRows Vectors = new(3, problem.Antennas);
        public readonly int[] Active = new int[problem.Antennas + 1];
        public readonly ComplexRows Compact = new(Longest(problem), Longest(problem));
        public readonly SpectralNorm.Workspace Norm = new(Longest(problem));

        private static int Longest(ScaledProblem problem) => Math.Max(problem.Antennas, problem.Users);
    }
}
