using FdDas.Plots;
using static System.FormattableString;

namespace FdDas.Cli.Reports;

/// <summary>A step of a search, for a progress line.</summary>
internal static class SearchProgress
{
    public static string Of(TraceStep step)
    {
        var count = step.Phase switch { "bnb" => "nodes", "exhaustive" => "selections", _ => "steps" };
        var best = step.UpperBound.Match(power => $"  best {power}", () => "  no policy yet");
        var bound = step.LowerBound.Match(power => $"  bound {power}", () => "");
        var gap = from upper in step.UpperBound
                  from lower in step.LowerBound
                  select Invariant($"  gap {100 * (1 - (lower / upper)):F2}%");
        return Invariant($"{step.Iteration:N0} {count}{best}{bound}{gap.IfNone("")}");
    }

    public static string Of(Goal goal, GoalStep step)
    {
        var best = step.Value.Match(value => $"  best {GoalText.Value(goal, value)}", () => "  no policy yet");
        var bound = double.IsFinite(step.UpperBound) ? $"  bound {GoalText.Value(goal, step.UpperBound)}" : "";
        return Invariant($"{step.Nodes:N0} nodes{best}{bound}");
    }
}
