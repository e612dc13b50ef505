using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search;

/// <summary>The relaxation over all selections, between two stretches of Newton steps.</summary>
/// <param name="Proven">The best bound so far, with its cut; infinite if no selection is feasible.</param>
/// <param name="State">Where the steps have got to.</param>
/// <param name="Objective">F there.</param>
/// <param name="Evaluations">How often F was evaluated.</param>
internal sealed record RootRelaxation(Bounded Proven, RelaxedState State, double Objective, long Evaluations)
{
    private const int MostStretches = 6;

    public double Bound => Proven.Bound;

    public bool IsInfeasible => double.IsPositiveInfinity(Bound);

    /// <summary>
    /// Whether the steps never gave a cut. Beside a far stronger uplink user, all antennas on can break the uplink so
    /// badly that they slide towards s = 0.
    /// </summary>
    public bool HasDiverged => !IsInfeasible && Proven.Cut.Multipliers.Uplink is [{ Power: 0 }, _, ..];

    /// <summary>Every selection.</summary>
    public Region Region => Region.Whole(State.Point.Length);

    public static RootRelaxation Of(ScaledProblem problem) => Stretches(problem, new(problem)).Last();

    /// <summary>The state after each stretch, computed on demand, so that a caller can stop between them.</summary>
    public static IEnumerable<RootRelaxation> Stretches(ScaledProblem problem, SearchWorkspace workspace) =>
        Stretches(problem, RelaxedState.AllOn(problem), workspace);

    /// <summary>The same from a feasible selection.</summary>
    public static IEnumerable<RootRelaxation> Stretches(
        ScaledProblem problem, Incumbent feasible, SearchWorkspace workspace)
    {
        var point = feasible.Selection.Select(isOn => isOn ? 1.0 : 0);
        return Stretches(problem, RelaxedState.AllOn(problem) with { Point = [.. point] }, workspace);
    }

    private static IEnumerable<RootRelaxation> Stretches(
        ScaledProblem problem, RelaxedState start, SearchWorkspace workspace)
    {
        var accuracy = Accuracy.Full(problem);
        var circuits = RelaxationCut.OfCircuits(problem, Region.Whole(problem.Antennas), start.Prices);
        var root = new RootRelaxation(Bounded.By(problem, circuits, problem.Costs.LeastCircuits), start, 0, 0);
        for (var stretch = 0; stretch < MostStretches; stretch++)
        {
            var relaxed = Relaxing.Relax(problem, root.Region, root.State, accuracy, workspace.Relaxing);
            var isLevel = stretch > 0 && Math.Abs(relaxed.Proven.Bound - root.Bound) <= accuracy.Absolute;
            var evaluations = root.Evaluations + relaxed.Evaluations;
            root = new(root.Proven.Or(relaxed.Proven), relaxed.State, relaxed.Objective, evaluations);
            yield return root;
            if (root.IsInfeasible || isLevel)
                break;
        }
    }
}
