using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>
/// A cut from the relaxation's minimum, which ranks moves before any is evaluated, and the prices there.
/// </summary>
internal sealed record MoveRanking(LinearBound Cut, AntennaPrices Prices)
{
    /// <summary>If there is one, no move switches on an antenna that it has off.</summary>
    public Region? Asleep { get; init; }

    public static MoveRanking Of(SiteChoice sites) => new(sites.Proven.Cut.Power, sites.State.Prices);

    public bool Allows(int antenna) => Asleep?.Allows(antenna) ?? true;

    /// <summary>
    /// Errors have next to no price while every antenna is free. With them, the ranking is the tangent at a selection.
    /// </summary>
    public MoveRanking Near(ScaledProblem problem, ImmutableArray<bool> selection, SearchWorkspace workspace)
    {
        if (problem.Errors is null)
            return this;
        var start = RelaxedState.AllOn(problem) with { Prices = Prices };
        var relaxed = Relaxing.Relax(problem, Region.Only(selection.AsSpan()), start, Accuracy.Full(problem), workspace.Relaxing);
        return this with { Cut = relaxed.Proven.Cut.Power, Prices = relaxed.State.Prices };
    }
}
