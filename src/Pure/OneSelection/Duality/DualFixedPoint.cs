using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.OneSelection.Duality;

internal enum FixedPointOutcome
{
    Stalled,
    Converged,
    PassedCeiling,
}

/// <summary>
/// Computes T = (1 + Y½ VᴴD⁻¹V Y½)⁻¹, where V = [h … a …] holds the signal paths and Y = diag y. Channel errors add
/// Σ_t y_t b_tl to each price in D.
/// </summary>
internal interface IPathInverse
{
    /// <summary>Fills T by rows, and returns an upper estimate of the relative error in its diagonal.</summary>
    double Invert(ReadOnlySpan<double> y, Span<Complex> inverse);

    /// <summary>What errors add to |T_kt|² in ∂I_k/∂y_t at the last y, by rows; empty without errors.</summary>
    ReadOnlySpan<double> ErrorShares(scoped ReadOnlySpan<double> y);
}

/// <summary>
/// The map I on the multipliers y = (α, ψ) of C1 and C2: I_k(y) = Γ_k y_k T_kk/(1 − T_kk) for a downlink user, and
/// an affine function for an uplink user. I is concave and increasing, and any y ≤ I(y) is dual feasible.
/// </summary>
internal readonly ref struct InterferenceMap
{
    public required ReadOnlySpan<double> DownlinkTargets { get; init; }

    /// <summary>I(0).</summary>
    public required ReadOnlySpan<double> Floor { get; init; }

    /// <summary>∂I_j/∂y_t for uplink users j, by rows.</summary>
    public required ReadOnlySpan<double> UplinkCoupling { get; init; }

    /// <summary>Each constraint's noise term.</summary>
    public required ReadOnlySpan<double> Noise { get; init; }
}

/// <summary>Where the iteration y ← I(y) ended.</summary>
internal readonly ref struct FixedPoint
{
    public required FixedPointOutcome Outcome { get; init; }

    /// <summary>The last iterate.</summary>
    public required ReadOnlySpan<double> Y { get; init; }

    /// <summary>The best y that passed the test of dual feasibility.</summary>
    public required ReadOnlySpan<double> Certified { get; init; }

    /// <summary>Noise · <see cref="Certified"/>, a lower bound on the priced transmit power.</summary>
    public required double Bound { get; init; }

    /// <summary>T at <see cref="Y"/>, by rows, if it converged.</summary>
    public required ReadOnlySpan<Complex> Inverse { get; init; }

    /// <summary>The factors of 1 − I′(y) in relative changes of y, if it converged.</summary>
    public required MFactors Linearisation { get; init; }

    [MethodImpl(Inline)]
    public Complex T(int row, int column) => Inverse[(row * Y.Length) + column];
}

/// <summary>Solves y = I(y) by Newton's method, and certifies a lower bound at every iterate.</summary>
internal static class DualFixedPoint
{
    private const int MostRounds = 120;
    private const int MostNearRounds = 3;

    /// <summary>The most that one step of inverse iteration multiplies a y_t by.</summary>
    private const double MostGrowth = 1e3;

    /// <summary>Starts from <paramref name="start"/>, which may be empty, and stops early past the ceiling.</summary>
    [MethodImpl(Hot)]
    public static FixedPoint Solve<TInverse>(
        scoped in InterferenceMap map,
        scoped in TInverse paths,
        scoped ReadOnlySpan<double> start,
        double ceiling,
        double tolerance,
        Deadline deadline,
        Workspace workspace)
        where TInverse : IPathInverse, allows ref struct
    {
        var bound = Begin(map, start, workspace);
        var outcome = FixedPointOutcome.Stalled;
        var linearisation = default(MFactors);
        for (int round = 0, nearRounds = 0; round < MostRounds && !(bound > ceiling); round++)
        {
            if (deadline.HasPassed || !TryMap(map, paths.Invert(workspace.Y, workspace.Inverse), workspace))
                break;
            workspace.Iterations++;
            var value = Value(map, workspace.Y);
            bound = Certify(map, value, bound, workspace);
            if (bound > ceiling)
                break;

            // Where 1 − I′ is no M-matrix, a shift by the largest I/y makes it one: Noda's inverse iteration.
            var errors = paths.ErrorShares(workspace.Y);
            var isNewton = TryStep(map, errors, 1, workspace, out linearisation);
            if (!isNewton && !TryStep(map, errors, LargestRatio(workspace), workspace, out linearisation))
                break;
            var size = Largest(workspace.Step);
            var isNear = isNewton && size <= Math.Max(tolerance, Tolerances.Dual.Near);
            if (isNear && ((size <= tolerance && value - bound <= tolerance * value) || ++nearRounds > MostNearRounds))
            {
                outcome = FixedPointOutcome.Converged;
                break;
            }

            if (isNewton)
                Advance(map, 1, double.PositiveInfinity, workspace);
            else
                Advance(map, Math.Min(1, MostGrowth / size), 4 * ceiling, workspace);
        }

        return new()
        {
            Outcome = bound > ceiling ? FixedPointOutcome.PassedCeiling : outcome,
            Y = workspace.Y,
            Certified = workspace.Certified,
            Bound = bound,
            Inverse = workspace.Inverse,
            Linearisation = linearisation,
        };
    }

    /// <summary>Sets the first iterate. I(0) is dual feasible, and gives the first bound.</summary>
    [MethodImpl(Hot)]
    private static double Begin(in InterferenceMap map, ReadOnlySpan<double> start, Workspace workspace)
    {
        for (var t = 0; t < map.Floor.Length; t++)
        {
            var isUsable = !start.IsEmpty && start[t] > map.Floor[t] && double.IsFinite(start[t]);
            workspace.Y[t] = isUsable ? start[t] : map.Floor[t];
            workspace.Certified[t] = map.Floor[t] * (1 - Tolerances.Margin.SumOverAntennas);
        }

        return Value(map, workspace.Certified);
    }

    [MethodImpl(Inline)]
    private static double Value(in InterferenceMap map, double[] y)
    {
        var value = 0.0;
        for (var t = 0; t < y.Length; t++)
            value += map.Noise[t] * y[t];
        return value;
    }

    [MethodImpl(Inline)]
    private static double Largest(double[] step)
    {
        var size = 0.0;
        foreach (var change in step)
            size = Math.Max(size, Math.Abs(change));
        return size;
    }

    /// <summary>Computes I(y) and its error from T; false if rounding has spoilt T.</summary>
    [MethodImpl(Hot)]
    private static bool TryMap(in InterferenceMap map, double rounding, Workspace workspace)
    {
        var y = workspace.Y;
        var image = workspace.Image;
        var downlink = map.DownlinkTargets.Length;
        for (var k = 0; k < downlink; k++)
        {
            var own = workspace.Inverse[(k * y.Length) + k].Real;
            image[k] = map.DownlinkTargets[k] * y[k] * own / (1 - own);
            workspace.ImageError[k] = rounding / (1 - own);
            if (!(own > 0 && own < 1 && workspace.ImageError[k] < Tolerances.Margin.MostInverseError))
                return false;
        }

        for (var j = downlink; j < y.Length; j++)
        {
            image[j] = map.Floor[j];
            workspace.ImageError[j] = Tolerances.Margin.SumOverUsers;
            for (var t = 0; t < y.Length; t++)
                image[j] += map.UplinkCoupling[((j - downlink) * y.Length) + t] * y[t];
        }

        for (var t = 0; t < y.Length; t++)
        {
            if (!double.IsFinite(image[t]))
                return false;
            workspace.Unit[t] = y[t] > 0 ? y[t] : image[t] > 0 ? image[t] : 1;
        }

        return true;
    }

    /// <summary>
    /// By concavity I(θy) ≥ θ I(y) + (1 − θ) I(0), which gives a θ for which θy is dual feasible.
    /// Keeps θy if it beats the bound, and returns the better bound.
    /// </summary>
    [MethodImpl(Hot)]
    private static double Certify(in InterferenceMap map, double value, double bound, Workspace workspace)
    {
        var y = workspace.Y;
        var shrink = 1.0;
        for (var t = 0; t < y.Length; t++)
        {
            var excess = y[t] - (workspace.Image[t] * (1 - workspace.ImageError[t]));
            if (excess > 0)
                shrink = Math.Min(shrink, map.Floor[t] / (map.Floor[t] + excess));
        }

        if (!(shrink * value > bound && double.IsFinite(value)))
            return bound;
        for (var t = 0; t < y.Length; t++)
            workspace.Certified[t] = shrink * y[t];
        return shrink * value;
    }

    private static double LargestRatio(Workspace workspace)
    {
        var largest = 1.0;
        for (var t = 0; t < workspace.Y.Length; t++)
            largest = Math.Max(largest, workspace.Image[t] / workspace.Unit[t]);
        return largest * (1 + Tolerances.Dual.Shift);
    }

    /// <summary>Solves (shift − I′(y)) Δy = I(y) − y for Δy/y.</summary>
    [MethodImpl(Hot)]
    private static bool TryStep(
        scoped in InterferenceMap map,
        scoped ReadOnlySpan<double> errorShares,
        double shift,
        Workspace workspace,
        out MFactors factors)
    {
        var users = workspace.Y.Length;
        var downlink = map.DownlinkTargets.Length;
        var matrix = workspace.Linearisation;
        for (var i = 0; i < users; i++)
        {
            var perUnit = 1 / workspace.Unit[i];
            if (i < downlink)
            {
                var row = workspace.Inverse.AsSpan(i * users, users);
                var scale = workspace.Image[i] * perUnit / (row[i].Real * (1 - row[i].Real));
                for (var t = 0; t < users; t++)
                    matrix[i, t] = t == i ? shift : -scale * row[t].AbsSquared();
                for (var t = 0; t < users && !errorShares.IsEmpty; t++)
                    matrix[i, t] -= scale * errorShares[(i * users) + t];
            }
            else
            {
                for (var t = 0; t < users; t++)
                    matrix[i, t] = -perUnit * (map.UplinkCoupling[((i - downlink) * users) + t] * workspace.Unit[t]);
                matrix[i, i] = shift;
            }

            var aim = workspace.Image[i] * (1 - Tolerances.Dual.Undershoot - (2 * workspace.ImageError[i]));
            workspace.Step[i] = (aim - workspace.Y[i]) * perUnit;
        }

        if (!matrix.TryFactor(out factors))
            return false;
        factors.Solve(workspace.Step);
        return true;
    }

    [MethodImpl(Hot)]
    private static void Advance(in InterferenceMap map, double length, double mostValue, Workspace workspace)
    {
        var y = workspace.Y;
        for (var t = 0; t < y.Length; t++)
            y[t] = Math.Max(map.Floor[t], y[t] + (length * workspace.Step[t] * workspace.Unit[t]));
        var value = Value(map, y);
        for (var t = 0; t < y.Length && value > mostValue; t++)
            y[t] = Math.Max(map.Floor[t], y[t] * mostValue / value);
    }

    internal sealed class Workspace(int users)
    {
        public readonly double[] Y = new double[users];
        public readonly double[] Certified = new double[users];
        public readonly double[] Image = new double[users];
        public readonly double[] ImageError = new double[users];
        public readonly double[] Unit = new double[users];
        public readonly double[] Step = new double[users];
        public readonly Complex[] Inverse = new Complex[users * users];
        public readonly MMatrix Linearisation = new(users);

        /// <summary>A meter of work. Only the difference between two readings has a meaning.</summary>
        public long Iterations { get; set; }
    }
}
