using static System.FormattableString;

namespace FdDas.Plots;

/// <summary>A goal's numbers in words, with their units.</summary>
internal static class GoalText
{
    public static string Name(GoalOptions options)
    {
        var weighted = options.DownlinkWeights.IsEmpty && options.UplinkWeights.IsEmpty ? "" : "weighted ";
        return options.Goal switch
        {
            Goal.Sinr => "common margin",
            Goal.Users => "users served",
            Goal.Rate => weighted + "sum rate",
            _ => weighted + "energy efficiency",
        };
    }

    /// <summary>A negative power leaves a value that is not a number. Adding zero keeps rounding noise from printing as "-0.000".</summary>
    public static string Value(Goal goal, double value) => double.IsNaN(value) ? "none" : goal switch
    {
        Goal.Sinr => Invariant($"{Math.Round(value, 3) + 0.0:F3} dB"),
        Goal.Users => Invariant($"{value:G6}"),
        Goal.Rate => Invariant($"{value:G6} bit/s/Hz"),
        _ => Invariant($"{value:G6} bit/s/Hz per W"),
    };

    public static string Gap(Goal goal, double gap) => goal switch
    {
        Goal.Sinr => Value(goal, gap),
        Goal.Users => gap == 1 ? "1 user" : Invariant($"{gap:G6} users"),
        _ => Invariant($"{100 * gap:G3}%"),
    };

    public static string Headline(Maximum maximum)
    {
        var options = maximum.Options;
        var scope = options.Active.IsSome ? " for this selection" : "";
        var value = maximum.Value.Match(reached => $"{Name(options)} {Value(options.Goal, reached)}", () => "");
        return maximum.Status switch
        {
            SolveStatus.Optimal => $"Optimal{scope}: {value}",
            SolveStatus.Feasible => $"Feasible, not proven optimal{scope}: {value}",
            SolveStatus.Infeasible => $"Infeasible{scope}: it is proven that no policy meets the constraints.",
            _ => "Unknown: no policy was found, and there is no proof that none exists.",
        };
    }

    /// <summary>Nothing where there is proven to be no policy.</summary>
    public static Option<string> Bound(Maximum maximum)
    {
        if (maximum.Status == SolveStatus.Infeasible)
            return None;
        if (double.IsPositiveInfinity(maximum.UpperBound))
            return "No upper bound has been proven.";
        var goal = maximum.Options.Goal;
        var gap = maximum.Gap.Match(left => $"; certified gap {Gap(goal, left)}", () => "");
        return $"Proven upper bound: {Value(goal, maximum.UpperBound)}{gap}";
    }
}
