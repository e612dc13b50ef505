using FdDas.Paper.Benders;
using FdDas.Scheduling;

namespace FdDas.Benders;

/// <summary>The paper's Table I, for either formulation.</summary>
internal static class BendersLoop
{
    /// <summary>Alternates the primal and master problems from <paramref name="start"/>, whose <c>Next</c> is the first selection.</summary>
    public static BendersState Run(BendersState start, Func<Arr<int>, Visit> primal, SolveOptions options, Budget budget)
    {
        var state = start;
        while (state.Next.Case is Arr<int> active)
        {
            if (options.IterationLimit.Exists(limit => state.Trace.Count >= limit))
                return state with { StopReason = StopReason.IterationLimit };

            state = state.After(primal(active));
            if (budget.IsSpent)
                return state with { StopReason = budget.Reason };

            var master = MasterSolver.Solve(state.Master, budget);
            state = state.After(master, options.Gap);
            if (master.Finished)
                budget.Report(state.Trace[^1]);
            if (budget.IsSpent && (state.Next.IsSome || state.StopReason != StopReason.Completed))
                return state with { StopReason = budget.Reason };
        }

        return state;
    }
}
