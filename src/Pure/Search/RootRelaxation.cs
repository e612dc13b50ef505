using FdDas.Beamforming;
using FdDas.Relaxation;

namespace FdDas.Search;

/// <summary>The minimum of the relaxation over all selections.</summary>
/// <param name="Node">The whole problem, with the minimiser and the proven bound; that is infinite if no selection is feasible.</param>
/// <param name="Cut">The cut behind the bound.</param>
/// <param name="Objective">F at the minimiser.</param>
/// <param name="Evaluations">How often F was evaluated.</param>
internal sealed record RootRelaxation(Node Node, LinearBound Cut, double Objective, long Evaluations)
{
    private const int MostStretches = 6;

    /// <summary>Minimises in short stretches, so that a reason to stop is noticed.</summary>
    public static RootRelaxation Of(ScaledProblem problem, Func<bool> mustStop)
    {
        var (relaxation, tolerance) = (new RelaxationMinimiser(problem), 1e-4 * problem.PowerScale);
        var node = new Node(Region.Whole(problem), RelaxedState.AllOn(problem), Math.Min(problem.CircuitPower(0), problem.CircuitPower(problem.Antennas)));
        var cut = new LinearBound(problem.AllIdlePower, [.. Enumerable.Repeat(problem.SwitchCost, problem.Antennas)]);
        for (var stretch = 0; stretch < MostStretches; stretch++)
        {
            relaxation.Minimise(node.Region, node.Start, new(double.PositiveInfinity, tolerance, 0, 12));
            var rise = relaxation.Bound - node.Bound;
            cut = rise > 0 && double.IsFinite(rise) ? relaxation.Cut : cut;
            node = node with { Start = relaxation.State, Bound = Math.Max(node.Bound, relaxation.Bound) };
            if (double.IsPositiveInfinity(node.Bound) || (stretch > 0 && Math.Abs(rise) <= tolerance) || mustStop())
                break;
        }

        return new(node, cut, relaxation.Objective, relaxation.Evaluations);
    }
}
