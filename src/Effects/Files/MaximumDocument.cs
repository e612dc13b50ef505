using static FdDas.Files.AnswerKeys;
using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>The keys of a maximum's file, as written.</summary>
internal static class MaximumDocument
{
    public static Group From(Maximum m) => Object(
    [
        ("format", FormatTag.Maximum.Version(1)),
        ("version", Release),
        ("goal", Name(m.Options.Goal)),
        ("status", Name(m.Status)),
        ("stopReason", Name(m.StopReason)),
        ("value", Maybe(m.Value, value => value)),
        ("upperBound", m.UpperBound),
        ("gap", Maybe(m.Gap, gap => gap)),
        .. ValueKeys(m.Values),
        ("totalPowerW", Maybe(m.Evaluation, evaluation => evaluation.Power.Total)),
        .. PolicyKeys(m.Policy, m.Evaluation),
        ("notes", Notes(m.Notes)),
        ("work", Counts(m.Work)),
        ("options", From(m.Options)),
        ("solveSeconds", m.SolveTime.TotalSeconds),
    ]);

    /// <summary>A policy's values under all four goals, and the users that it serves.</summary>
    public static (string, Stored?)[] ValueKeys(Option<GoalValues> values) =>
    [
        ("marginDb", Maybe(values, v => v.Margin.Value)),
        ("usersServed", Maybe(values, v => Whole(v.UsersServed))),
        ("sumRate", Maybe(values, v => v.Rate)),
        ("efficiency", Maybe(values, v => v.Efficiency)),
        ("servedDownlink", Maybe(values, v => Of(v.ServedDownlink))),
        ("servedUplink", Maybe(values, v => Of(v.ServedUplink))),
    ];

    private static Group From(GoalOptions o) => Object(
        ("method", Name(o.Method)),
        ("active", Maybe(o.Active, Of)),
        ("totalPowerW", Power(o.TotalPower)),
        ("keepsTargets", o.KeepsTargets),
        ("downlinkWeights", o.DownlinkWeights.IsEmpty ? null : Of(o.DownlinkWeights)),
        ("uplinkWeights", o.UplinkWeights.IsEmpty ? null : Of(o.UplinkWeights)),
        ("gap", Maybe(o.Gap, gap => gap)),
        ("timeLimitSeconds", Maybe(o.TimeLimit, limit => limit.TotalSeconds)),
        ("nodeLimit", Maybe(o.NodeLimit, Whole)),
        ("threads", Maybe(o.Threads, threads => Whole(threads))));
}
