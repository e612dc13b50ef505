using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>
/// An iterate of the paper's successive convex approximation, with F in place of the big-M problem. A step minimises
/// F(s) + φ Σ (s_l − s_l⁽ⁱ⁾² − 2 s_l⁽ⁱ⁾(s_l − s_l⁽ⁱ⁾)). φ starts small and doubles: a large one freezes s where it
/// starts.
/// </summary>
/// <param name="Iteration">0 at the start.</param>
/// <param name="State">s, and the warm start that goes with it.</param>
/// <param name="Penalty">The φ that produced s.</param>
/// <param name="Relaxed">F(s).</param>
/// <param name="Movement">The largest change of an s_l in the last step.</param>
/// <param name="Evaluations">How often F has been evaluated.</param>
internal sealed record ScaIterate(
    int Iteration, RelaxedState State, double Penalty, double Relaxed, double Movement, long Evaluations)
{
    /// <summary>φ in units of the problem's power scale.</summary>
    private const double FirstPenalty = 0.02, LastPenalty = 100;

    public double Fractionality => State.Point.Sum(s => s * (1 - s));

    public bool IsBinary => State.Point.All(s => Math.Min(s, 1 - s) <= Tolerances.Searching.Binary);

    /// <summary>F(s) + φ Σ s_l (1 − s_l).</summary>
    public double Objective => Relaxed + (Penalty * Fractionality);

    /// <summary>The relaxation's minimum, or another s with its warm start.</summary>
    public static ScaIterate Start(RootRelaxation root, SiteChoice sites, Option<Arr<double>> point)
    {
        var state = point.Match(s => sites.State with { Point = [.. s] }, () => sites.State);
        return new(0, state, 0, root.Objective, 0, root.Evaluations + sites.Evaluations);
    }

    /// <summary>At rest, and either binary or beyond the reach of a larger φ.</summary>
    public bool HasConverged(ScaledProblem problem) =>
        Iteration > 0 && Movement <= Tolerances.Searching.AtRest
        && (IsBinary || Penalty >= LastPenalty * problem.PowerScale);

    public ScaIterate Next(ScaledProblem problem, Region region, SearchWorkspace workspace)
    {
        var doubled = Penalty > 0 ? 2 * Penalty : FirstPenalty * problem.PowerScale;
        var penalty = Math.Min(doubled, LastPenalty * problem.PowerScale);
        double[] tilt = [.. State.Point.Select(s => penalty * (1 - (2 * s)))];
        var relaxed = Relaxing.Relax(problem, region, State, Accuracy.Full(problem), workspace.Relaxing, tilt);
        var movement = relaxed.State.Point.Zip(State.Point, (now, before) => Math.Abs(now - before)).Max();
        var evaluations = Evaluations + relaxed.Evaluations;
        return new(Iteration + 1, relaxed.State, penalty, relaxed.Objective, movement, evaluations);
    }
}
