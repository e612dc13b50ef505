using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Beamforming;

internal enum FixedPointOutcome
{
    Converged,
    PassedCeiling,
    Stalled,
}

/// <summary>
/// Solves y = I(y) for the multipliers y = (α, ψ) of C1 and C2. With V = [h … a …] and T = (1 + Y½ VᴴD⁻¹V Y½)⁻¹,
/// I_k(y) = Γ_k y_k T_kk/(1 − T_kk) for a downlink user, and I_j is linear for an uplink user.
/// I is concave and increasing, and any y ≤ I(y) is dual feasible.
/// </summary>
internal abstract class DualFixedPoint(double[] downlinkTargets, int users)
{
    private const int MostRounds = 120;
    private const double MostGrowth = 1e3;

    /// <summary>Newton aims this far below I(y), so that its limit passes the test y ≤ I(y) in spite of rounding.</summary>
    private const double Undershoot = 2e-11;

    private readonly double[] image = new double[users];
    private readonly double[] imageError = new double[users];
    private readonly double[] unit = new double[users];
    private readonly double[] step = new double[users];

    public int Users => users;

    public double[] DownlinkTargets => downlinkTargets;

    /// <summary>The iterate; on entry to <see cref="Iterate"/>, the starting point.</summary>
    public double[] Y { get; } = new double[users];

    /// <summary>T at <see cref="Y"/>, by rows.</summary>
    public Complex[] T { get; } = new Complex[users * users];

    /// <summary>The factors of 1 − I′(y) in relative changes of y, after convergence.</summary>
    public MMatrix Linearisation { get; } = new(users);

    /// <summary>Each constraint's noise term.</summary>
    public double[] Noise { get; } = [.. Enumerable.Repeat(1.0, users)];

    /// <summary>The best y that passed the test of dual feasibility.</summary>
    public double[] Certified { get; } = new double[users];

    /// <summary>Noise · <see cref="Certified"/>, a lower bound on the priced transmit power.</summary>
    public double Bound { get; private set; }

    /// <summary>I(0), which subclasses set before they iterate.</summary>
    protected double[] Floor { get; } = new double[users];

    /// <summary>∂I_j/∂y_t for uplink users j, by rows of length <see cref="Users"/>.</summary>
    protected double[] UplinkCoupling { get; } = new double[(users - downlinkTargets.Length) * users];

    /// <summary>Fills <see cref="T"/> at <see cref="Y"/> and returns an estimate from above of the relative rounding error in its diagonal.</summary>
    protected abstract double Invert();

    [MethodImpl(Hot)]
    protected FixedPointOutcome Iterate(double ceiling, double tolerance)
    {
        Bound = 0;
        for (var t = 0; t < users; t++)
        {
            (Y[t], Certified[t]) = (Y[t] > Floor[t] && double.IsFinite(Y[t]) ? Y[t] : Floor[t], Floor[t] * (1 - 1e-12));
            Bound += Noise[t] * Certified[t];
        }

        for (var (round, nearRounds) = (0, 0); round < MostRounds && !(Bound > ceiling); round++)
        {
            if (!Map(Invert()))
                return FixedPointOutcome.Stalled;
            var value = Certify();
            if (Bound > ceiling)
                break;

            // Where 1 − I′ is no M-matrix, a shift by the largest I/y makes it one, and the step becomes Noda's inverse iteration.
            var isNewton = TryStep(1);
            if (!isNewton && !TryStep(LargestRatio() * (1 + 1e-9)))
                return FixedPointOutcome.Stalled;
            var size = 0.0;
            foreach (var change in step)
                size = Math.Max(size, Math.Abs(change));
            if (isNewton && size <= Math.Max(tolerance, 1e-5) && ((size <= tolerance && value - Bound <= tolerance * value) || ++nearRounds > 3))
                return FixedPointOutcome.Converged;
            Advance(isNewton ? double.PositiveInfinity : 4 * ceiling, isNewton ? 1 : Math.Min(1, MostGrowth / size));
        }

        return Bound > ceiling ? FixedPointOutcome.PassedCeiling : FixedPointOutcome.Stalled;
    }

    [MethodImpl(Hot)]
    private bool Map(double rounding)
    {
        var downlink = downlinkTargets.Length;
        for (var k = 0; k < downlink; k++)
        {
            var own = T[(k * users) + k].Real;
            (image[k], imageError[k]) = (downlinkTargets[k] * Y[k] * own / (1 - own), rounding / (1 - own));
            if (!(own > 0 && own < 1 && imageError[k] < 0.1))
                return false;
        }

        for (var j = downlink; j < users; j++)
        {
            (image[j], imageError[j]) = (Floor[j], 1e-13);
            for (var t = 0; t < users; t++)
                image[j] += UplinkCoupling[((j - downlink) * users) + t] * Y[t];
        }

        for (var t = 0; t < users; t++)
            unit[t] = Y[t] > 0 ? Y[t] : image[t] > 0 ? image[t] : 1;
        return true;
    }

    /// <summary>By concavity I(θy) ≥ θ I(y) + (1 − θ) I(0), which gives a θ for which θy is dual feasible. Returns Noise · y.</summary>
    [MethodImpl(Hot)]
    private double Certify()
    {
        var (shrink, value) = (1.0, 0.0);
        for (var t = 0; t < users; t++)
        {
            var excess = Y[t] - (image[t] * (1 - imageError[t]));
            if (excess > 0)
                shrink = Math.Min(shrink, Floor[t] / (Floor[t] + excess));
            value += Noise[t] * Y[t];
        }

        if (shrink * value > Bound)
        {
            Bound = shrink * value;
            for (var t = 0; t < users; t++)
                Certified[t] = shrink * Y[t];
        }

        return value;
    }

    private double LargestRatio()
    {
        var largest = 1.0;
        for (var t = 0; t < users; t++)
            largest = Math.Max(largest, image[t] / unit[t]);
        return largest;
    }

    /// <summary>Solves (shift − I′(y)) Δy = I(y) − y for Δy/y.</summary>
    [MethodImpl(Hot)]
    private bool TryStep(double shift)
    {
        var downlink = downlinkTargets.Length;
        for (var i = 0; i < users; i++)
        {
            var (own, perUnit) = (T[(i * users) + i].Real, 1 / unit[i]);
            var scale = i < downlink ? image[i] * perUnit / (own * (1 - own)) : perUnit;
            for (var t = 0; t < users; t++)
                Linearisation[i, t] = -scale * (i < downlink ? T[(i * users) + t].AbsSquared() : UplinkCoupling[((i - downlink) * users) + t] * unit[t]);
            Linearisation[i, i] = shift;
            step[i] = ((image[i] * (1 - Undershoot - (2 * imageError[i]))) - Y[i]) * perUnit;
        }

        if (!Linearisation.TryFactor())
            return false;
        Linearisation.Solve(step);
        return true;
    }

    [MethodImpl(Hot)]
    private void Advance(double mostValue, double length)
    {
        var value = 0.0;
        for (var t = 0; t < users; t++)
        {
            Y[t] = Math.Max(Floor[t], Y[t] + (length * step[t] * unit[t]));
            value += Noise[t] * Y[t];
        }

        for (var t = 0; t < users && value > mostValue; t++)
            Y[t] = Math.Max(Floor[t], Y[t] * mostValue / value);
    }
}
