using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Beamforming;

/// <summary>
/// One selection without caps, at given prices: minimises Σ d_l |w_kl|² + Σ π_j P_j under C1 and C2.
/// T comes from a QR factorisation of [Ṽ; 1], whose lower block ends as R⁻¹. That squares no condition number,
/// which matters with zero weights and with more users than antennas.
/// </summary>
internal sealed class PricedSelection : DualFixedPoint
{
    private const double Tolerance = 1e-9;

    private readonly ScaledProblem problem;
    private readonly SelectionChannels channels;
    private readonly int antennaVectors;
    private readonly Row inverseRootPrice;
    private readonly ComplexRows basis;
    private readonly ComplexRows scaledChannels;
    private readonly ComplexRows directions;
    private readonly ComplexRows columnOfT;
    private readonly MMatrix powerControl;
    private readonly double[] columnNorms;
    private readonly double[] priceShares;

    public PricedSelection(ScaledProblem problem, SelectionChannels channels)
        : base(problem.DownlinkTarget, problem.Users)
    {
        var (n, users) = (problem.Antennas, problem.Users);
        (this.problem, this.channels, antennaVectors) = (problem, channels, VectorsFor(n));
        (inverseRootPrice, basis, columnOfT) = (new(n), new(users, (antennaVectors * Width) + users), new(1, users));
        (scaledChannels, directions, Beams) = (new(users, n), new(users, n), new(problem.DownlinkUsers, n));
        (powerControl, columnNorms, priceShares) = (new(users), new double[users], new double[problem.UplinkUsers]);
        (Prices, Usage, Powers) = (new double[n + problem.UplinkUsers], new(n + problem.UplinkUsers), new double[users]);
        Curvature = new(this, scaledChannels, directions, Powers, n, Prices.Length);
    }

    /// <summary>d_l for each antenna, infinite where it may not radiate, then π_j for each uplink user.</summary>
    public double[] Prices { get; }

    /// <summary>The power of each antenna, then of each uplink user, after convergence.</summary>
    public Row Usage { get; }

    /// <summary>w_k = √<see cref="Powers"/>_k · row k.</summary>
    public ComplexRows Beams { get; }

    /// <summary>The scale of each beam, then each P_j.</summary>
    public double[] Powers { get; }

    public BeamCurvature Curvature { get; }

    [MethodImpl(Hot)]
    public FixedPointOutcome Solve(double ceiling)
    {
        var (n, downlink) = (problem.Antennas, problem.DownlinkUsers);
        Prices.AsSpan(0, n).CopyTo(inverseRootPrice.Values);
        foreach (ref var price in inverseRootPrice.Vectors)
            price = Vector512.ConditionalSelect(Vector512.GreaterThan(price, Lanes.Zero), Lanes.One / Vector512.Sqrt(price), Lanes.Zero);
        for (var k = 0; k < downlink; k++)
        {
            scaledChannels[k].SetScaled(1, inverseRootPrice.Vectors, channels[k]);
            Floor[k] = problem.DownlinkTarget[k] / scaledChannels[k].NormSquared();
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var need = problem.UplinkTarget[j] / channels.UplinkGain[j, j];
            Floor[downlink + j] = need * Prices[n + j];
            for (var t = 0; t < Users; t++)
                UplinkCoupling[(j * Users) + t] = need * (t < downlink ? problem.Cross[j, t] : t == downlink + j ? 0 : channels.UplinkGain[t - downlink, j]);
        }

        var outcome = Iterate(ceiling, Tolerance);
        return outcome != FixedPointOutcome.Converged || TryRecoverPrimal() ? outcome : FixedPointOutcome.Stalled;
    }

    [MethodImpl(Hot)]
    public void PrepareCurvature()
    {
        for (var t = 0; t < Users; t++)
            scaledChannels[t].SetScaled(Math.Sqrt(Y[t]), inverseRootPrice.Vectors, channels[t]);
        for (var t = problem.DownlinkUsers; t < Users; t++)
        {
            Combine(t, directions[t], 0);
            priceShares[t - problem.DownlinkUsers] = Y[t] > 0 ? Floor[t] / Y[t] : 0;
        }

        Curvature.Prepare(problem.Antennas, priceShares);
    }

    [MethodImpl(Hot)]
    protected override double Invert()
    {
        for (var t = 0; t < Users; t++)
        {
            var column = basis[t];
            column.Slice(0, antennaVectors).SetScaled(Math.Sqrt(Y[t]), inverseRootPrice.Vectors, channels[t]);
            column.Slice(antennaVectors, VectorsFor(Users)).Clear();
            basis[t, (antennaVectors * Width) + t] = 1;
            columnNorms[t] = column.NormSquared();
        }

        // A column that shrank this much has lost its orthogonality to rounding; a second pass restores it.
        if (Orthonormalise() > 1e7)
            Orthonormalise();

        var conditioning = 0.0;
        for (var k = 0; k < Users; k++)
        {
            Combine(k, columnOfT[0], antennaVectors);
            for (var t = 0; t < Users; t++)
                T[(t * Users) + k] = columnOfT[0, t];
            conditioning += columnNorms[k] * T[(k * Users) + k].Real;
        }

        return 8 * Ulp * Math.Sqrt(Users * conditioning);
    }

    /// <summary>Modified Gram–Schmidt. Returns the largest factor by which a column's squared norm fell.</summary>
    [MethodImpl(Hot)]
    private double Orthonormalise()
    {
        var shrinkage = 1.0;
        for (var t = 0; t < Users; t++)
        {
            var pivot = basis[t];
            var remainder = pivot.NormSquared();
            shrinkage = Math.Max(shrinkage, columnNorms[t] / remainder);
            pivot.SetScaled(1 / Math.Sqrt(remainder), pivot);
            for (var later = t + 1; later < Users; later++)
                basis[later].AddScaled(-pivot.Inner(basis[later]), pivot);
        }

        return shrinkage;
    }

    /// <summary>A stretch of Q·R⁻ᴴe_k: its upper block is direction k and its lower block column k of T.</summary>
    [MethodImpl(Hot)]
    private void Combine(int k, ComplexSpan target, int firstVector)
    {
        target.Clear();
        for (var i = k; i < Users; i++)
            target.AddScaled(Complex.Conjugate(basis[i, (antennaVectors * Width) + k]), basis[i].Slice(firstVector, target.Re.Length));
    }

    /// <summary>Meets C1 and C2 with equality along the beams as they were computed, so that their errors cost power but not feasibility.</summary>
    [MethodImpl(Hot)]
    private bool TryRecoverPrimal()
    {
        var downlink = problem.DownlinkUsers;
        for (var k = 0; k < downlink; k++)
        {
            Combine(k, directions[k], 0);
            Beams[k].SetScaled(1, inverseRootPrice.Vectors, directions[k]);
            for (var t = 0; t < Users; t++)
                powerControl[t, k] = channels[t].Inner(Beams[k]).AbsSquared() * (t == k ? 1 / problem.DownlinkTarget[k] : -1);
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            for (var t = 0; t < Users; t++)
                powerControl[t, downlink + j] = t < downlink ? -problem.Cross[j, t] : -channels.UplinkGain[t - downlink, j];
            powerControl[downlink + j, downlink + j] = channels.UplinkGain[j, j] / problem.UplinkTarget[j];
        }

        if (!powerControl.TryFactor())
            return false;
        Powers.AsSpan().Fill(1);
        powerControl.Solve(Powers);
        var usage = Usage.Vectors;
        usage.Clear();
        for (var k = 0; k < downlink; k++)
        {
            var beam = Beams[k];
            for (var i = 0; i < antennaVectors; i++)
                usage[i] = Fma(All(Powers[k]), beam.AbsSquared(i), usage[i]);
        }

        Powers.AsSpan(downlink).CopyTo(Usage.Values[problem.Antennas..]);
        return true;
    }
}
