using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Perspective;

/// <summary>The relaxation's tangents at one point, fractional or binary.</summary>
/// <param name="Power">At most the power of every feasible selection.</param>
/// <param name="Uplink">γ_j/Pmax_j − e_j·s in average antennas: at most zero at every feasible selection.</param>
internal sealed record Tangents(LinearBound Power, IReadOnlyList<LinearBound> Uplink)
{
    /// <summary>Needs <see cref="ConstraintRows.Exist"/>; otherwise the root has proven infeasibility.</summary>
    public static Tangents At(ScaledProblem problem, IReadOnlyList<double> point, AntennaPrices prices)
    {
        var s = new Row(problem.Antennas);
        for (var l = 0; l < problem.Antennas; l++)
            s[l] = point[l];
        var box = Box.Of(problem, Region.Whole(problem.Antennas), new(problem.Antennas), new(problem.Antennas));
        var function = PerspectiveBound.At(problem, box.Circuits, s.Vectors, prices, [], new(problem));

        var uplink = new LinearBound[problem.UplinkUsers];
        for (var j = 0; j < uplink.Length; j++)
        {
            var unit = problem.GainUnit(j);
            var rounding = Tolerances.Margin.Cut * Dot(function.Gains.Sizes(j), box.Upper.Vectors);
            var least = ((problem.LeastGain(j) - rounding) / unit) - Tolerances.Relaxing.GainCut;
            var gains = function.Gains.Tangent(j).Scalars()[..problem.Antennas].ToArray();
            uplink[j] = new(least, [.. gains.Select(gain => -gain / unit)]);
        }

        return new(function.Tangent.Safe(box), uplink);
    }
}
