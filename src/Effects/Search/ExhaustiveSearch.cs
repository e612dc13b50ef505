using FdDas.Beamforming;
using FdDas.Scheduling;

namespace FdDas.Search;

/// <summary>Shares the blocks of <see cref="Exhaustion"/> among the threads, in rounds that keep the answer independent of their number.</summary>
internal static class ExhaustiveSearch
{
    private const int MostBlocksPerRound = 256;

    public static Solution Run(ScaledProblem problem, Budget budget)
    {
        var workers = new Workers<Exhaustion>(budget.Threads, () => new(problem));
        var (best, bound, judged, done, blocks) = (Incumbent.None, double.PositiveInfinity, 0L, 0, Exhaustion.Blocks(problem));
        var isWhole = true;
        while (done < blocks && isWhole)
        {
            var (first, incumbent) = (done, best);
            var round = workers.Run(
                Math.Min(Math.Clamp(4 * done, 1, MostBlocksPerRound), blocks - done),
                (exhaustion, i) => first + i > 0 && budget.IsSpent ? (Expansion?)null : exhaustion.Search(first + i, incumbent));
            foreach (var block in round.OfType<Expansion>())
                (best, bound, judged) = (best.Or(block.Best), Math.Min(bound, block.ClosedBound), judged + block.Selections);
            (done, isWhole) = (done + round.Length, round.All(block => block.HasValue));
            budget.Report(new("exhaustive", judged) { UpperBound = best.UpperBound });
        }

        return best.Findings(problem, isWhole ? bound : RootRelaxation.Of(problem, () => false).Node.Bound) with
        {
            Work = new(judged, 0, 0, 0),
            StopReason = !isWhole ? budget.Reason : bound >= best.Power * (1 - 1e-6) ? StopReason.Completed : StopReason.NumericalTrouble,
        };
    }
}
