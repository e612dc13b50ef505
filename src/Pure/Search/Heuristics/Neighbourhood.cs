using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>The moves that a step of tabu search considers: the single flips, then the swaps that the ranking likes best.</summary>
internal static class Neighbourhood
{
    private const int MostSwaps = 340;

    /// <summary>A move that the ranking puts this share above the best power is not worth screening.</summary>
    private const double MostExcess = 0.05;

    /// <summary>In the order of their antennas, so that the moves of a batch share some.</summary>
    [MethodImpl(Hot)]
    public static FlipSets Moves(TabuState state, MoveRanking ranking, MoveLists workspace)
    {
        var current = state.Current.AsSpan();
        var room = state.IsFeasible ? (state.Best.Power * (1 + MostExcess)) - ranking.Cut.At(current) : double.PositiveInfinity;
        var moves = new FlipSets.Builder(workspace.Moves);
        for (short a = 0; a < current.Length; a++)
        {
            if (state.MayFlip(a) && (current[a] || ranking.Allows(a))
                && (current[a] ? -ranking.Cut.Slope[a] : ranking.Cut.Slope[a]) <= room)
                moves.Add([a]);
        }

        ListSwaps(state, ranking, room, workspace);
        var dearest = DearestKept(workspace);
        var end = moves.Count + MostSwaps;
        foreach (var (off, on) in workspace.Swaps)
        {
            if (ranking.Cut.Slope[on] - ranking.Cut.Slope[off] <= dearest && moves.Count < end)
                moves.Add([off, on]);
        }

        return moves.Around(state.Current);
    }

    [MethodImpl(Hot)]
    private static void ListSwaps(TabuState state, MoveRanking ranking, double room, MoveLists workspace)
    {
        workspace.Swaps.Clear();
        workspace.Changes.Clear();
        var current = state.Current.AsSpan();
        for (short off = 0; off < current.Length; off++)
        {
            for (short on = 0; current[off] && state.MayFlip(off) && on < current.Length; on++)
            {
                var change = ranking.Cut.Slope[on] - ranking.Cut.Slope[off];
                if (current[on] || !state.MayFlip(on) || !ranking.Allows(on) || !(change <= room))
                    continue;
                workspace.Swaps.Add(new(off, on));
                workspace.Changes.Add(change);
            }
        }
    }

    private static double DearestKept(MoveLists workspace) => workspace.Changes.Count <= MostSwaps
        ? double.PositiveInfinity
        : Ranking.Select(CollectionsMarshal.AsSpan(workspace.Changes), MostSwaps - 1);
}
