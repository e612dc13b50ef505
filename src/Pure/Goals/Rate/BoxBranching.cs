using FdDas.Numerics;

namespace FdDas.Goals.Rate;

/// <summary>
/// Splits a box on the user whose interference its bound misses most. The bound charges for interference at the lower
/// corner, but counts the rate at the SINR that is wanted.
/// </summary>
internal static class BoxBranching
{
    /// <summary>A side counts this much even where nothing seems to be missed, so that every side narrows in the end.</summary>
    private const double LeastMissed = 0.01;

    /// <summary>Where between the lower corner and the upper mark a side is split, in ln(1 + γ).</summary>
    private const double SplitAt = 0.4;

    [MethodImpl(Hot)]
    public static BoxNode[] Children(BoxNode node, Links links, Rows coupling, BoxTerms terms, double[] received)
    {
        var box = node.Box;
        var wanted = Tabulate(received.Length, t => terms.Wanted(t, node.Costs[t]));
        var missed = new double[wanted.Length];
        for (var r = 0; r < missed.Length; r++)
        {
            // An uplink user's interference is charged up to its lower corner, so a split on it helps too.
            var isUplink = r >= links.Beams;
            var uncharged = isUplink ? received[r] * (1 - (box.Low[r] / wanted[r])) : received[r];
            for (var t = 0; t < missed.Length; t++)
            {
                var harm = double.MaxNumber(0, Math.Log(1 + (uncharged * coupling[r, t] * (wanted[t] - box.Low[t]) * node.Costs[t])));
                missed[t] += harm;
                missed[r] += isUplink ? harm : 0;
            }
        }

        var user = Enumerable.Range(0, missed.Length).MaxBy(t => box.Width(t) * (LeastMissed + missed[t]));
        var low = Math.Log(1 + box.Low[user]);
        var mark = (Math.Log(1 + wanted[user]) + Math.Log(1 + box.High[user])) / 2;
        var (below, above) = box.Split(user, Math.Exp(double.IsFinite(mark) ? double.Lerp(low, mark, SplitAt) : low + 1) - 1);
        return [node with { Box = below }, node with { Box = above }];
    }
}
