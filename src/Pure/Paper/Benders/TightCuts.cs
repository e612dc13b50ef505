using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Search;

namespace FdDas.Paper.Benders;

/// <summary>Cuts of the tight formulation: tangents of the convex bound F and of each uplink user's gain E_j.</summary>
/// <param name="Problem">The scenario.</param>
/// <param name="Root">The relaxation's minimum, whose bound must be finite.</param>
internal sealed record TightCuts(ScaledProblem Problem, RootRelaxation Root)
{
    /// <summary>The cuts that give the master problem the relaxation's bound from the start.</summary>
    public IEnumerable<Cut> AtRoot() =>
        Tangent(Root.State.Point)
            .Append(Cut.Of(CutKind.Optimality, Root.Proven.Cut.Power))
            .Concat(Problem.SideConstraints.Rows.Select(row => Cut.Of(CutKind.Feasibility, row)));

    /// <summary>The tangent of F at a selection, and those of the E_j that fall short there.</summary>
    public Arr<Cut> At(Arr<int> active) =>
        Tangent(Cut.Indicator(active, Problem.Antennas).ToArray())
            .Where(cut => cut.Kind == CutKind.Optimality || cut.At(active) > 0).ToArr();

    private IEnumerable<Cut> Tangent(IReadOnlyList<double> s)
    {
        var tangents = Tangents.At(Problem, s, Root.State.Prices);
        return tangents.Uplink.Select(gain => Cut.Of(CutKind.Feasibility, gain))
            .Prepend(Cut.Of(CutKind.Optimality, tangents.Power))
            .Where(cut => cut.IsFinite);
    }
}
