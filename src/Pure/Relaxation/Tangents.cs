using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Relaxation;

/// <summary>The relaxation's tangents at one point, fractional or binary.</summary>
/// <param name="Power">At most the power of every feasible selection. It leaves the downlink out where that has no solution at the point.</param>
/// <param name="Uplink">For each uplink user, γ_j/Pmax_j − e_j·s in units of one average antenna: at most zero at every feasible selection.</param>
internal sealed record Tangents(LinearBound Power, IReadOnlyList<LinearBound> Uplink)
{
    /// <summary>Needs every uplink user to have a channel and a cap above zero; otherwise the root relaxation has proven infeasibility.</summary>
    public static Tangents At(ScaledProblem problem, IReadOnlyList<double> point, AntennaPrices prices)
    {
        var (bound, s) = (new PerspectiveBound(problem), new Row(problem.Antennas));
        for (var l = 0; l < problem.Antennas; l++)
            s[l] = point[l];
        bound.Evaluate(s.Vectors, prices);
        LinearBound UplinkCut(int j)
        {
            var unit = bound.Uplink.AllOnStrength[j] / problem.Antennas;
            return new((bound.Uplink.LeastGain[j] / unit) - 1e-9, [.. Enumerable.Range(0, problem.Antennas).Select(l => -bound.Uplink.Tangents[j, l] / unit)]);
        }

        return new(
            new(bound.Constant - (PerspectiveBound.RoundingShare * bound.Magnitude), [.. bound.Slope.Values]),
            [.. Enumerable.Range(0, problem.UplinkUsers).Select(UplinkCut)]);
    }
}
