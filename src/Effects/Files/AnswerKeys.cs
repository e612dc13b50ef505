using System.Text.Json;
using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>What a result and a maximum write alike.</summary>
internal static class AnswerKeys
{
    public static string Release => typeof(AnswerKeys).Assembly.GetName().Version!.ToString(3);

    /// <summary>A policy and what it achieves.</summary>
    public static (string, Stored?)[] PolicyKeys(Option<Policy> policy, Option<Evaluation> evaluation) =>
    [
        ("active", Maybe(policy, given => Of(given.Active))),
        ("beamformers", Maybe(policy, Beams)),
        ("uplinkPowerW", Maybe(policy, UplinkPowers)),
        ("downlinkSinrDb", Maybe(evaluation, e => Of(e.DownlinkSinr.Select(sinr => sinr.Value)))),
        ("uplinkSinrDb", Maybe(evaluation, e => Of(e.UplinkSinr.Select(sinr => sinr.Value)))),
        ("downlinkRate", Maybe(evaluation, e => Of(e.DownlinkRate))),
        ("uplinkRate", Maybe(evaluation, e => Of(e.UplinkRate))),
        ("power", Maybe(evaluation, e => From(e.Power))),
        ("residuals", Maybe(evaluation, e => From(e.Residuals))),
        ("capLoads", Maybe(evaluation.Filter(e => !e.CapLoads.IsEmpty), e => new Stored.List([.. e.CapLoads.Select(From)]))),
    ];

    public static Stored Notes(Arr<string> notes) => new Stored.List([.. notes.Select(note => new Text(note))]);

    public static Group Counts(Work work) => Object(
        ("selections", Whole(work.Selections)),
        ("relaxations", Whole(work.Relaxations)),
        ("nodes", Whole(work.Nodes)),
        ("iterations", Whole(work.Iterations)));

    public static Stored? Power(Option<Watts> power) => Maybe(power, watts => watts);

    public static string Name(Enum choice) => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());

    public static Stored Beams(Policy policy) => Of(policy.Beamformers, policy.Beamformers.IsEmpty ? 0 : policy.Beamformers[0].Count);

    public static Stored UplinkPowers(Policy policy) => Of(policy.UplinkPower.Select(power => power.Value));

    private static Group From(CapLoad cap) =>
        Object(("site", Maybe(cap.Site, site => Whole(site))), ("loadW", cap.Load), ("capW", cap.Cap));

    private static Group From(PowerBreakdown power) => Object(
        ("staticW", power.Static),
        ("sitesW", power.Sites.Value > 0 ? (Stored)power.Sites : null),
        ("activeAntennasW", power.ActiveAntennas),
        ("idleAntennasW", power.IdleAntennas),
        ("downlinkAmplifiersW", power.DownlinkAmplifiers),
        ("uplinkAmplifiersW", power.UplinkAmplifiers));

    private static Group From(Residuals r) => Object(
        ("worst", r.Worst),
        ("c1", Of(r.C1)),
        ("c2", Of(r.C2)),
        ("c3", Of(r.C3)),
        ("c4", Of(r.C4)),
        ("c5", r.C5),
        ("budget", Maybe(r.Budget, excess => excess)),
        ("sharedCaps", r.SharedCaps.IsEmpty ? null : Of(r.SharedCaps)));
}
