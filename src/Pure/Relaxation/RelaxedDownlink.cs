using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Relaxation;

/// <summary>
/// The downlink at a fractional s, without self-interference, charged d_l |w_kl|²/s_l.
/// For any matrix Z with ν_k² = Γ_k |Z_kk|² − Σ_{t≠k} |Z_kt|² ≥ 0 and x_k = Σ_t Z_tk h_t, Cauchy–Schwarz on C1 gives
/// <code>priced downlink power ≥ 2 Σ_k ν_k σ_k − Σ_l s_l Σ_k |x_lk|²/d_l</code>
/// at every s and every noise σ_k². So the bound does not rest on convergence; Z only decides how tight it is.
/// </summary>
internal sealed class RelaxedDownlink : DualFixedPoint
{
    private const double Tolerance = 1e-4;

    private readonly ScaledProblem problem;
    private readonly Row weights;
    private readonly Row inverseRootPrice;
    private readonly Complex[] gram;
    private readonly ComplexRows scaledChannels;
    private readonly MMatrix powerControl;

    public RelaxedDownlink(ScaledProblem problem)
        : base(problem.DownlinkTarget, problem.DownlinkUsers)
    {
        var n = problem.Antennas;
        (this.problem, weights, inverseRootPrice, Profit) = (problem, new(n), new(n), new(n));
        (gram, scaledChannels, Directions) = (new Complex[Users * Users], new(Users, n), new(Users, n));
        (powerControl, Powers, Nu) = (new(Users), new double[Users], new double[Users]);
        Curvature = new(this, scaledChannels, Directions, Powers, n, n);
    }

    /// <summary>x_lk/√d_l = √<see cref="Powers"/>_k · row k.</summary>
    public ComplexRows Directions { get; }

    public double[] Powers { get; }

    public double[] Nu { get; }

    /// <summary>Σ_k |x_lk|²/d_l: what antenna l saves for each unit of s_l.</summary>
    public Row Profit { get; }

    /// <summary>Half the Hessian in s, after <see cref="BeamCurvature.Prepare"/>.</summary>
    public BeamCurvature Curvature { get; }

    /// <summary>Finds Z at s and the current <see cref="DualFixedPoint.Noise"/>. On failure Z is zero, which is still valid.</summary>
    [MethodImpl(Hot)]
    public bool TrySolve(Span<Lanes> s, Span<Lanes> inversePrice, double ceiling)
    {
        for (var i = 0; i < s.Length; i++)
            (weights.Vectors[i], inverseRootPrice.Vectors[i]) = (s[i] * inversePrice[i], Vector512.Sqrt(inversePrice[i]));
        for (var k = 0; k < Users; k++)
        {
            for (var t = 0; t <= k; t++)
                gram[(k * Users) + t] = problem.Downlink[k].Inner(weights.Vectors, problem.Downlink[t]);
            Floor[k] = DownlinkTargets[k] / gram[(k * Users) + k].Real;
        }

        if (Iterate(ceiling, Tolerance) == FixedPointOutcome.Converged && TryScale())
        {
            FindDirections();
            return true;
        }

        Reset();
        return false;
    }

    /// <summary>Antenna l's share of the users' signal space, (ṼTṼᴴ)_ll.</summary>
    [MethodImpl(Inline)]
    public double Leverage(int l)
    {
        var sum = 0.0;
        for (var k = 0; k < Users; k++)
            sum += (Directions[k, l] * Complex.Conjugate(scaledChannels[k, l])).Real;
        return sum;
    }

    /// <summary>Sets Z to zero and forgets the warm start.</summary>
    public void Reset()
    {
        Y.AsSpan().Clear();
        Powers.AsSpan().Clear();
        Nu.AsSpan().Clear();
        Profit.Vectors.Clear();
    }

    /// <summary>Gauss–Jordan elimination in place, which needs no pivoting on a positive definite matrix.</summary>
    [MethodImpl(Hot)]
    protected override double Invert()
    {
        var n = Users;
        for (var k = 0; k < n; k++)
        {
            for (var t = 0; t < k; t++)
                T[(t * n) + k] = Complex.Conjugate(T[(k * n) + t] = Times(Math.Sqrt(Y[k] * Y[t]), gram[(k * n) + t]));
            T[(k * n) + k] = 1 + (Y[k] * gram[(k * n) + k].Real);
        }

        for (var k = 0; k < n; k++)
        {
            var pivotRow = T.AsSpan(k * n, n);
            var inverse = pivotRow[k].Real > 0 ? 1 / pivotRow[k].Real : double.NaN;
            pivotRow[k] = 1;
            foreach (ref var entry in pivotRow)
                entry = Times(inverse, entry);
            for (var i = 0; i < n; i++)
            {
                if (i == k)
                    continue;
                var row = T.AsSpan(i * n, n);
                var factor = row[k];
                row[k] = 0;
                for (var j = 0; j < row.Length; j++)
                    row[j] -= factor * pivotRow[j];
            }
        }

        var conditioning = 0.0;
        for (var k = 0; k < n; k++)
            conditioning += (1 + (Y[k] * gram[(k * n) + k].Real)) * T[(k * n) + k].Real;
        return GramRounding(problem.Antennas, n) * conditioning;
    }

    /// <summary>Z_tk = √y_t T_tk √p_k, with p such that ν_k = α_k σ_k, as at the optimum. ν is then computed from Z itself.</summary>
    [MethodImpl(Hot)]
    private bool TryScale()
    {
        for (var k = 0; k < Users; k++)
        {
            for (var t = 0; t < Users; t++)
                powerControl[k, t] = Coupling(k, t);
            Powers[k] = Y[k] * Noise[k];
        }

        if (!powerControl.TryFactor())
            return false;
        powerControl.Solve(Powers);
        for (var k = 0; k < Users; k++)
        {
            var sum = -1e-13 * Coupling(k, k) * Powers[k];
            for (var t = 0; t < Users; t++)
                sum += Coupling(k, t) * Powers[t];
            if (!(sum >= 0 && Powers[k] >= 0 && double.IsFinite(sum)))
                return false;
            Nu[k] = Math.Sqrt(Y[k] * sum);
        }

        return true;
    }

    [MethodImpl(Inline)]
    private double Coupling(int k, int t) => T[(k * Users) + t].AbsSquared() * (t == k ? DownlinkTargets[k] : -1);

    [MethodImpl(Hot)]
    private void FindDirections()
    {
        for (var t = 0; t < Users; t++)
            scaledChannels[t].SetScaled(Math.Sqrt(Y[t]), inverseRootPrice.Vectors, problem.Downlink[t]);
        var profit = Profit.Vectors;
        profit.Clear();
        for (var k = 0; k < Users; k++)
        {
            var direction = Directions[k];
            direction.Clear();
            for (var t = 0; t < Users; t++)
                direction.AddScaled(T[(t * Users) + k], scaledChannels[t]);
            for (var i = 0; i < profit.Length; i++)
                profit[i] = Fma(All(Powers[k]), direction.AbsSquared(i), profit[i]);
        }
    }
}
