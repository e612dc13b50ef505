using FdDas.Model.Drawing;

namespace FdDas.StudyFiles;

/// <summary>The keys of a study file that state a goal.</summary>
internal static class GoalKeys
{
    private static readonly NumberRange NotNegative = NumberRange.Real(0, 1e30);

    public static IReadOnlyList<string> Names { get; } = ["goal", "total-power-w", "targets", "dl-weights", "ul-weights"];

    /// <summary>None where the file has no goal, or a wrong one. Faults go to the fields' log.</summary>
    public static Option<GoalOptions> Read(Func<string, TomlField> field, long nodeLimit)
    {
        if (field("goal").IsAbsent)
        {
            RefuseAny(Names.Select(field), "has no effect without a goal");
            return None;
        }

        RefuseAny([field("iteration-limit")], "has no effect, because gbd cannot take a goal");
        return field("goal").OneOf(Enum.GetValues<Goal>(), goal => goal.ToString().ToLowerInvariant())
            .Map(goal => WithLimits(new(goal) { NodeLimit = nodeLimit }, field));
    }

    private static GoalOptions WithLimits(GoalOptions goal, Func<string, TomlField> field)
    {
        var limited = goal with
        {
            TotalPower = field("total-power-w").Number(NotNegative).Map(watts => new Watts(watts)),
            Gap = field("gap").Number(goal.IsOfRates ? NumberRange.Real(0, 0.999) : NotNegative),
        };
        if (!goal.IsOfRates)
        {
            RefuseAny([field("targets"), field("dl-weights"), field("ul-weights")], "applies only to the goals rate and efficiency");
            return limited;
        }

        return limited with
        {
            KeepsTargets = field("targets").Flag().IfNone(true),
            DownlinkWeights = Weights(field("dl-weights")),
            UplinkWeights = Weights(field("ul-weights")),
        };
    }

    private static Arr<double> Weights(TomlField field) => field.Items.SelectMany(item => item.Number(NotNegative).AsEnumerable()).ToArr();

    private static void RefuseAny(IEnumerable<TomlField> fields, string cause)
    {
        foreach (var given in fields.Where(field => !field.IsAbsent))
            given.Refuse(cause);
    }
}
