using static System.FormattableString;

namespace FdDas.Plots;

/// <summary>What a solution says of its cutoff, for a report or a chart.</summary>
internal static class CutoffVerdict
{
    /// <summary>Whether it is proven that no policy costs less than the cutoff.</summary>
    public static bool IsReached(Solution solution) =>
        solution.Options.Cutoff.Exists(cutoff => solution.LowerBound.Value >= cutoff.Value);

    /// <summary>None without a cutoff, or if there is no policy at any power. Every digit is shown, since it is a bound.</summary>
    public static Option<string> Of(Solution solution) =>
        from cutoff in solution.Options.Cutoff
        where solution.Status != SolveStatus.Infeasible
        let limit = Invariant($"the cutoff of {cutoff.Value} W")
        select solution.TotalPower.Exists(power => power.Value < cutoff.Value) ? $"This policy costs less than {limit}."
            : IsReached(solution) ? $"It is proven that no policy costs less than {limit}."
            : $"It is not settled whether a policy costs less than {limit}."
                + (solution.Status == SolveStatus.Optimal ? " That lies within the gap, so ask for a smaller --gap." : "");
}
