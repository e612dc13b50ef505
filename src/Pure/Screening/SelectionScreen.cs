using System.Runtime.InteropServices;
using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Screening;

/// <summary>
/// Lower bounds on eight selections at once, by iterating y ← I(y) upward from the interference-free multipliers.
/// Each iterate is dual feasible, and is shaded by an estimate of its rounding error. The screen only ever rules selections
/// out; whatever it cannot rule out goes to <see cref="DualitySolver"/>.
/// </summary>
internal sealed class SelectionScreen(ScaledProblem problem)
{
    private const int MostRounds = 12;

    /// <summary>A lane whose sums lost more than this factor to cancellation gets no bound.</summary>
    private const double MostCancellation = 1e5;

    private readonly Rows multipliers = new(2, problem.Users * Width);
    private readonly Rows pivots = new(2, problem.Users * Width);
    private readonly Rows triangle = new(1, 2 * ((problem.Users * problem.Users) + problem.Users) * Width);

    public SelectionBatch Batch { get; } = new(problem);

    public BatchUplink Uplink { get; } = new(problem);

    /// <summary>Bounds on total power, infinite where the uplink is infeasible. Work stops once the first lanes all pass the cutoff.</summary>
    [MethodImpl(Hot)]
    public Lanes Bounds(int lanes, double cutoff)
    {
        Batch.FindLinearSums();
        var feasible = Uplink.Factor(Batch.Overlap) & Vector512.LessThan(Lanes.Indices, All(lanes));
        Span<Lanes> y = multipliers[0], alpha = y[..problem.DownlinkUsers], psi = y[problem.DownlinkUsers..];
        for (var k = 0; k < alpha.Length; k++)
            alpha[k] = Batch.Prices.AreValid ? All(problem.DownlinkTarget[k] * (1 - 1e-8)) / Vector512.Abs(Batch.Gram[(k * y.Length) + k].Re) : Lanes.Zero;

        var bound = Vector512.ConditionalSelect(feasible, All(double.NegativeInfinity), All(double.PositiveInfinity));
        for (var round = 0; ; round++)
        {
            Uplink.FindMultipliers(alpha, psi);
            var previous = bound;
            var total = Batch.Circuits;
            foreach (var multiplier in y)
                total += multiplier;
            bound = Vector512.MaxNumber(bound, total);

            // A lane whose last rise would not take it past the cutoff even eight times over is left to the exact solver.
            var isOpen = Vector512.LessThanOrEqual(bound, All(cutoff));
            var hope = double.IsFinite(cutoff) ? (All(cutoff) - bound) / 8 : 1e-4 * bound;
            var isRising = (isOpen & Vector512.GreaterThan(bound - previous, hope)).AsInt64() != Vector512<long>.Zero;
            if (round == MostRounds || alpha.IsEmpty || !Batch.Prices.AreValid || !isRising)
                break;
            if (round == 0)
                Batch.FindLeakSums();
            RaiseAlpha(y);
        }

        return Vector512.ConditionalSelect(Vector512.LessThan(Batch.Cancellation, All(MostCancellation)), bound, All(double.NegativeInfinity));
    }

    /// <summary>α_k ← Γ_k/(1/T_kk − 1/α_k), with T = (Y⁻¹ + B)⁻¹ from an LDLᴴ factorisation.</summary>
    [MethodImpl(Hot)]
    private void RaiseAlpha(Span<Lanes> y)
    {
        var (users, downlink) = (y.Length, problem.DownlinkUsers);
        Span<Lanes> inverseY = multipliers[1], diagonalOfT = pivots[1];
        for (var t = 0; t < users; t++)
            inverseY[t] = (t < downlink ? Lanes.One : Uplink.Strength(t - downlink)) / Vector512.MaxNative(y[t], All(1e-200));

        var sound = Factor(inverseY);
        InvertDiagonal(diagonalOfT);
        var conditioning = Lanes.Zero;
        for (var t = 0; t < users; t++)
            conditioning = Fma(inverseY[t] + Batch.Gram[(t * users) + t].Re, diagonalOfT[t], conditioning);
        var error = GramRounding(problem.Antennas, users) * conditioning * Batch.Cancellation;
        sound &= Vector512.LessThan(error, All(1e-2));
        for (var k = 0; k < downlink; k++)
        {
            var own = diagonalOfT[k] * (Lanes.One - error);
            var raised = problem.DownlinkTarget[k] * own / (Lanes.One - (own * inverseY[k]));
            y[k] = Vector512.ConditionalSelect(sound & Vector512.GreaterThan(raised, y[k]), raised, y[k]);
        }
    }

    /// <summary>Returns a mask of the lanes whose pivots were all positive.</summary>
    [MethodImpl(Hot)]
    private Lanes Factor(Span<Lanes> inverseY)
    {
        var users = inverseY.Length;
        Span<LaneComplex> gram = Batch.Gram, lower = MemoryMarshal.Cast<Lanes, LaneComplex>(triangle[0]), unscaled = lower[(users * users)..];
        var inversePivots = pivots[0];
        var sound = Lanes.AllBitsSet;
        for (var i = 0; i < users; i++)
        {
            // Holds −L, so that both this and the inversion only add.
            var pivot = gram[(i * users) + i].Re + inverseY[i];
            for (var j = 0; j < i; j++)
            {
                var sum = gram[(i * users) + j];
                for (var k = 0; k < j; k++)
                    sum = sum.PlusInner(lower[(j * users) + k], unscaled[k]);
                unscaled[j] = sum;
                lower[(i * users) + j] = -inversePivots[j] * sum;
                pivot -= sum.AbsSquared() * inversePivots[j];
            }

            sound &= Vector512.GreaterThan(pivot, Lanes.Zero);
            inversePivots[i] = Lanes.One / pivot;
        }

        return sound;
    }

    /// <summary>T_kk = Σ_i |(L⁻¹)_ik|²/D_i.</summary>
    [MethodImpl(Hot)]
    private void InvertDiagonal(Span<Lanes> diagonal)
    {
        var users = diagonal.Length;
        Span<LaneComplex> lower = MemoryMarshal.Cast<Lanes, LaneComplex>(triangle[0]), column = lower[(users * users)..];
        var inversePivots = pivots[0];
        for (var k = 0; k < users; k++)
        {
            var total = inversePivots[k];
            for (var i = k + 1; i < users; i++)
            {
                var sum = lower[(i * users) + k];
                for (var j = k + 1; j < i; j++)
                    sum = sum.PlusProduct(lower[(i * users) + j], column[j]);
                column[i] = sum;
                total = Fma(sum.AbsSquared(), inversePivots[i], total);
            }

            diagonal[k] = total;
        }
    }
}
