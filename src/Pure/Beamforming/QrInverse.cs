using FdDas.Numerics;
using FdDas.Receiver;
using FdDas.Scaling;

namespace FdDas.Beamforming;

/// <summary>
/// T from a QR factorisation of [Ṽ; 1] with Ṽ = D^−½ V Y^½, whose lower block ends as R⁻¹. That squares no condition
/// number, which matters with zero weights and with more users than antennas.
/// </summary>
/// <param name="paths">V.</param>
/// <param name="inverseRootPrice">D^−½; zero on antennas that do not radiate.</param>
/// <param name="workspace">Holds Q afterwards.</param>
internal readonly ref struct QrInverse(SignalPaths paths, Span<Lanes> inverseRootPrice, QrInverse.Workspace workspace)
    : IPathInverse
{
    private readonly SignalPaths paths = paths;
    private readonly Span<Lanes> inverseRootPrice = inverseRootPrice;

    /// <summary>Where the lower block starts in a column.</summary>
    private int Lower => inverseRootPrice.Length * Width;

    [MethodImpl(Hot)]
    public double Invert(ReadOnlySpan<double> y, Span<Complex> inverse)
    {
        var users = y.Length;
        for (var t = 0; t < users; t++)
        {
            var column = workspace.Basis[t];
            column.Slice(0, inverseRootPrice.Length).SetScaled(Math.Sqrt(y[t]), inverseRootPrice, paths[t]);
            column.Slice(inverseRootPrice.Length, VectorsFor(users)).Clear();
            workspace.Basis[t, Lower + t] = 1;
            workspace.Norms[t] = column.NormSquared();
        }

        if (Orthonormalise(users) > Tolerances.Dual.Reorthogonalise)
            Orthonormalise(users);

        // A column's error goes with the sizes of the terms that were summed to it, not with its own norm.
        var conditioning = 0.0;
        for (var k = 0; k < users; k++)
        {
            Combine(k, workspace.Column[0], inverseRootPrice.Length);
            for (var t = 0; t < users; t++)
                inverse[(t * users) + k] = workspace.Column[0, t];
            conditioning += (1 + (y[k] * SizeSquared(k))) * inverse[(k * users) + k].Real;
        }

        return Tolerances.Margin.OfQr(users) * Math.Sqrt(conditioning);
    }

    /// <summary>Column k of X = ṼT, at the y of a fixed point that this inverse has just converged to.</summary>
    [MethodImpl(Inline)]
    public void Direction(in FixedPoint converged, int k, ComplexSpan direction)
    {
        System.Diagnostics.Debug.Assert(converged.Outcome == FixedPointOutcome.Converged, "Q belongs to the last y");
        Combine(k, direction, 0);
    }

    [MethodImpl(Inline)]
    private double SizeSquared(int user)
    {
        var sizes = paths.Sizes(user);
        var sum = Lanes.Zero;
        for (var i = 0; i < sizes.Length; i++)
        {
            var size = sizes[i] * inverseRootPrice[i];
            sum = Fma(size, size, sum);
        }

        return Vector512.Sum(sum);
    }

    /// <summary>Modified Gram–Schmidt. Returns the largest factor by which a column's squared norm fell.</summary>
    [MethodImpl(Hot)]
    private double Orthonormalise(int users)
    {
        var shrinkage = 1.0;
        for (var t = 0; t < users; t++)
        {
            var pivot = workspace.Basis[t];
            var remainder = pivot.NormSquared();
            shrinkage = Math.Max(shrinkage, workspace.Norms[t] / remainder);
            pivot.SetScaled(1 / Math.Sqrt(remainder), pivot);
            for (var later = t + 1; later < users; later++)
                workspace.Basis[later].AddScaled(-pivot.Inner(workspace.Basis[later]), pivot);
        }

        return shrinkage;
    }

    /// <summary>A stretch of Q·R⁻ᴴe_k: its upper block is column k of X, and its lower block column k of T.</summary>
    [MethodImpl(Hot)]
    private void Combine(int k, ComplexSpan target, int firstVector)
    {
        target.Clear();
        for (var i = k; i < workspace.Norms.Length; i++)
        {
            var weight = Complex.Conjugate(workspace.Basis[i, Lower + k]);
            target.AddScaled(weight, workspace.Basis[i].Slice(firstVector, target.Re.Length));
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly ComplexRows Basis = new(problem.Users, (VectorsFor(problem.Antennas) * Width) + problem.Users);
        public readonly ComplexRows Column = new(1, problem.Users);
        public readonly double[] Norms = new double[problem.Users];
    }
}
