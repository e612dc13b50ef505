using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>The moves that a walk considers: the single flips, then the swaps that the guide likes best.</summary>
internal static class Neighbourhood
{
    private const int MostSwaps = 340;

    /// <summary>A move that the guide puts this share above the best power is not worth pricing.</summary>
    private const double MostExcess = 0.05;

    /// <summary>In the order of their antennas, so that the moves of a batch share some.</summary>
    [MethodImpl(Hot)]
    public static FlipSets Moves(TabuState walk, LinearBound guide, Workspace workspace)
    {
        var current = walk.Current.AsSpan();
        var room = walk.IsFeasible ? (walk.Best.Power * (1 + MostExcess)) - guide.At(current) : double.PositiveInfinity;
        var moves = new FlipSets.Builder(workspace.Moves);
        for (short a = 0; a < current.Length; a++)
        {
            if (walk.MayFlip(a) && (current[a] ? -guide.Slope[a] : guide.Slope[a]) <= room)
                moves.Add([a]);
        }

        ListSwaps(walk, guide, room, workspace);
        var dearest = DearestKept(workspace);
        var end = moves.Count + MostSwaps;
        foreach (var (off, on) in workspace.Swaps)
        {
            if (guide.Slope[on] - guide.Slope[off] <= dearest && moves.Count < end)
                moves.Add([off, on]);
        }

        return moves.Around(walk.Current);
    }

    [MethodImpl(Hot)]
    private static void ListSwaps(TabuState walk, LinearBound guide, double room, Workspace workspace)
    {
        workspace.Swaps.Clear();
        workspace.Changes.Clear();
        var current = walk.Current.AsSpan();
        for (short off = 0; off < current.Length; off++)
        {
            for (short on = 0; current[off] && walk.MayFlip(off) && on < current.Length; on++)
            {
                var change = guide.Slope[on] - guide.Slope[off];
                if (current[on] || !walk.MayFlip(on) || !(change <= room))
                    continue;
                workspace.Swaps.Add(new(off, on));
                workspace.Changes.Add(change);
            }
        }
    }

    private static double DearestKept(Workspace workspace) => workspace.Changes.Count <= MostSwaps
        ? double.PositiveInfinity
        : Ranking.Select(CollectionsMarshal.AsSpan(workspace.Changes), MostSwaps - 1);

    internal readonly record struct Swap(short Off, short On);

    internal sealed class Workspace
    {
        public readonly FlipSets.Workspace Moves = new();
        public readonly List<Swap> Swaps = [];
        public readonly List<double> Changes = [];
    }
}
