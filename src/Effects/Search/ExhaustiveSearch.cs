using FdDas.Problem;
using FdDas.Scheduling;

namespace FdDas.Search;

/// <summary>Shares the blocks of an <see cref="Exhaustion"/> among threads, in rounds that fix the answer.</summary>
internal static class ExhaustiveSearch
{
    private const int MostBlocksPerRound = 256;

    public static Findings Run(ScaledProblem problem, Incumbent start, SolveOptions options, Budget budget)
    {
        var aim = Aim.Of(options) with { Gap = 0 };
        var exhaustion = new Exhaustion(problem);
        var workers = new Workers<SearchWorkspace>(budget.Threads, () => new(problem));
        var total = new Total(start, double.PositiveInfinity, 0, 0);
        do
        {
            var before = total;
            var most = Math.Min(MostBlocksPerRound, exhaustion.Blocks - before.Blocks);
            var size = Math.Clamp(4 * before.Blocks, 1, most);
            var round = workers.Run(size, (workspace, i) =>
                before.Blocks > 0 && budget.IsSpent
                    ? null
                    : exhaustion.Evaluate(before.Blocks + i, before.Best, aim, workspace));
            total = round.OfType<Evaluated>().Aggregate(before, (sum, block) => sum.With(block));
            budget.Report(new("exhaustive", total.Selections) { UpperBound = total.Best.UpperBound });
        }
        while (total.Blocks < exhaustion.Blocks && !budget.IsSpent);

        var isWhole = total.Selections == exhaustion.Selections;
        var bound = isWhole ? total.Bound : RootRelaxation.Of(problem).Bound;
        return total.Best.Findings(bound) with
        {
            Work = new(total.Selections, 0, 0, 0),
            StopReason = isWhole ? aim.WhyClosed(bound, total.Best.Power) : budget.Reason,
        };
    }

    private sealed record Total(Incumbent Best, double Bound, long Selections, int Blocks)
    {
        public Total With(Evaluated block) =>
            new(Best.Or(block.Best), Math.Min(Bound, block.LeastBound), Selections + block.Count, Blocks + 1);
    }
}
