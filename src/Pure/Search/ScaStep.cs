using FdDas.Beamforming;
using FdDas.Relaxation;

namespace FdDas.Search;

/// <summary>An iterate of SCA on the tight formulation.</summary>
/// <param name="Iteration">0 at the start.</param>
/// <param name="State">s, and the warm start that goes with it.</param>
/// <param name="Penalty">The φ that produced s.</param>
/// <param name="Relaxed">F(s).</param>
/// <param name="Movement">The largest change of an s_l in the last step.</param>
internal sealed record ScaIterate(int Iteration, RelaxedState State, double Penalty, double Relaxed, double Movement)
{
    private const double BinaryTolerance = 1e-6;

    public double Fractionality => State.Point.Sum(s => s * (1 - s));

    public bool IsBinary => State.Point.All(s => Math.Min(s, 1 - s) <= BinaryTolerance);

    /// <summary>F(s) + φ Σ s_l (1 − s_l).</summary>
    public double Objective => Relaxed + (Penalty * Fractionality);
}

/// <summary>
/// The paper's successive convex approximation, with F in place of the big-M problem: minimise
/// F(s) + φ Σ (s_l − s_l⁽ⁱ⁾² − 2 s_l⁽ⁱ⁾(s_l − s_l⁽ⁱ⁾)). φ starts small and doubles, because a large one freezes s where it starts.
/// </summary>
internal static class ScaStep
{
    private const double FirstPenalty = 0.02;
    private const double LastPenalty = 100;

    public static ScaIterate Next(ScaledProblem problem, RelaxationMinimiser relaxation, ScaIterate last)
    {
        var penalty = Math.Min(last.Penalty > 0 ? 2 * last.Penalty : FirstPenalty * problem.PowerScale, LastPenalty * problem.PowerScale);
        double[] tilt = [.. last.State.Point.Select(s => penalty * (1 - (2 * s)))];
        relaxation.Minimise(Region.Whole(problem), last.State, new(double.PositiveInfinity, 1e-4 * problem.PowerScale, 0, 12), tilt);
        var state = relaxation.State;
        return new(last.Iteration + 1, state, penalty, relaxation.Objective, state.Point.Zip(last.State.Point, (now, before) => Math.Abs(now - before)).Max());
    }

    /// <summary>At rest, and either binary or beyond the reach of a larger φ.</summary>
    public static bool HasConverged(ScaledProblem problem, ScaIterate iterate) =>
        iterate.Iteration > 0 && iterate.Movement <= 1e-4 && (iterate.IsBinary || iterate.Penalty >= LastPenalty * problem.PowerScale);
}
