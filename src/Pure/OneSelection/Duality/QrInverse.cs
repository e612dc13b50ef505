using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Duality;

/// <summary>
/// T from a QR factorisation of [Ṽ; 1] with Ṽ = D^−½ V Y^½, whose lower block ends as R⁻¹. That squares no condition
/// number, which matters with zero weights and with more users than antennas.
/// </summary>
internal readonly ref struct QrInverse : IPathInverse
{
    private readonly SignalPaths paths;
    private readonly Span<Lanes> inverseRootPrice;
    private readonly Workspace workspace;

    /// <summary>D^−½ is zero on antennas that do not radiate. With errors, each inversion updates it.</summary>
    public QrInverse(SignalPaths paths, Span<Lanes> inverseRootPrice, Workspace workspace)
    {
        this.paths = paths;
        this.inverseRootPrice = inverseRootPrice;
        this.workspace = workspace;
        if (paths.HasErrors)
            inverseRootPrice.CopyTo(workspace.Errors.ErrorFree.Vectors);
    }

    /// <summary>Where the lower block starts in a column.</summary>
    private int Lower => inverseRootPrice.Length * Width;

    [MethodImpl(Hot)]
    public double Invert(ReadOnlySpan<double> y, Span<Complex> inverse)
    {
        var users = y.Length;
        if (paths.HasErrors)
            AddErrorPrices(y);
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

    /// <summary>Entry (k, t) is Σ_l |X_lk|² y_t b_tl/D_ll.</summary>
    [MethodImpl(Hot)]
    public ReadOnlySpan<double> ErrorShares(scoped ReadOnlySpan<double> y)
    {
        if (!paths.HasErrors)
            return [];
        var room = workspace.Errors;
        var prices = ErrorPrices(y);
        var squares = room.Sum.Vectors;
        for (var k = 0; k * y.Length < room.Shares.Length; k++)
        {
            Combine(k, room.Direction[0], 0);
            squares.Clear();
            room.Direction[0].AddAbsSquaredTo(squares);
            for (var t = 0; t < y.Length; t++)
                room.Shares[(k * y.Length) + t] = Dot(prices[t], squares);
        }

        return room.Shares;
    }

    /// <summary>y_t b_tl/D_ll by users: the share of each antenna's price that is due to each user's errors.</summary>
    [MethodImpl(Hot)]
    public Rows ErrorPrices(scoped ReadOnlySpan<double> y)
    {
        var prices = workspace.Errors.Prices;
        for (var t = 0; t < y.Length; t++)
        {
            var noise = paths.LeastErrorNoise(t);
            for (var i = 0; i < noise.Length; i++)
                prices[t][i] = y[t] * noise[i] * inverseRootPrice[i] * inverseRootPrice[i];
        }

        return prices;
    }

    /// <summary>Column k of X = ṼT, at the y of a fixed point that this inverse has just converged to.</summary>
    [MethodImpl(Inline)]
    public void Direction(in FixedPoint converged, int k, ComplexSpan direction)
    {
        System.Diagnostics.Debug.Assert(converged.Outcome == FixedPointOutcome.Converged, "Q belongs to the last y");
        Combine(k, direction, 0);
    }

    [MethodImpl(Hot)]
    private void AddErrorPrices(ReadOnlySpan<double> y)
    {
        var sum = workspace.Errors.Sum.Vectors;
        var errorFree = workspace.Errors.ErrorFree.Vectors;
        sum.Clear();
        for (var t = 0; t < y.Length; t++)
            sum.AddScaled(y[t] * (1 - Tolerances.Margin.SumOverUsers), paths.LeastErrorNoise(t));
        for (var i = 0; i < sum.Length; i++)
            inverseRootPrice[i] = errorFree[i] / Vector512.Sqrt(Fma(errorFree[i] * errorFree[i], sum[i], Lanes.One));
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

        public ErrorWorkspace Errors => field ??= new(problem);
    }

    internal sealed class ErrorWorkspace(ScaledProblem problem)
    {
        public readonly Row ErrorFree = new(problem.Antennas);
        public readonly Row Sum = new(problem.Antennas);
        public readonly Rows Prices = new(problem.Users, problem.Antennas);
        public readonly ComplexRows Direction = new(1, problem.Antennas);
        public readonly double[] Shares = new double[problem.DownlinkUsers * problem.Users];
    }
}
