using System.Text.Json;
using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>The keys of a result file, as written.</summary>
internal static class ResultDocument
{
    public static Group From(Solution s) => Object(
        ("format", FormatTag.Result.Version(VersionOf(s))),
        ("version", typeof(ResultDocument).Assembly.GetName().Version!.ToString(3)),
        ("status", Name(s.Status)),
        ("stopReason", Name(s.StopReason)),
        ("totalPowerW", Power(s.TotalPower)),
        ("lowerBoundW", s.LowerBound),
        ("gap", Maybe(s.Gap, gap => gap)),
        ("powerBeforeSearchW", Power(s.PowerBeforeSearch)),
        ("allOnPowerW", Power(s.AllOnPower)),
        ("active", Maybe(s.Policy, policy => Of(policy.Active))),
        ("beamformers", Maybe(s.Policy, Beams)),
        ("uplinkPowerW", Maybe(s.Policy, UplinkPowers)),
        ("downlinkSinrDb", Maybe(s.Evaluation, e => Of(e.DownlinkSinr.Select(sinr => sinr.Value)))),
        ("uplinkSinrDb", Maybe(s.Evaluation, e => Of(e.UplinkSinr.Select(sinr => sinr.Value)))),
        ("downlinkRate", Maybe(s.Evaluation, e => Of(e.DownlinkRate))),
        ("uplinkRate", Maybe(s.Evaluation, e => Of(e.UplinkRate))),
        ("power", Maybe(s.Evaluation, e => From(e.Power))),
        ("residuals", Maybe(s.Evaluation, e => From(e.Residuals))),
        ("capLoads", Maybe(s.Evaluation.Filter(e => !e.CapLoads.IsEmpty), e => new Stored.List([.. e.CapLoads.Select(From)]))),
        ("multipliers", Maybe(s.Multipliers, m => Object(("alpha", Of(m.Alpha)), ("psi", Of(m.Psi)), ("rho", Of(m.Rho)), ("lambda", Of(m.Lambda))))),
        ("eigenvalueRatios", s.EigenvalueRatios.IsEmpty ? null : Of(s.EigenvalueRatios)),
        ("fractionalPoint", Maybe(s.FractionalPoint, point => Of(point))),
        ("notes", new Stored.List([.. s.Notes.Select(note => new Text(note))])),
        ("work", From(s.Work)),
        ("options", From(s.Options)),
        ("solveSeconds", s.SolveTime.TotalSeconds),
        ("trace", new Stored.List([.. s.Trace.Select(From)])));

    private static int VersionOf(Solution s) =>
        s.Options.Cutoff.IsSome || s.Options.StartPolicy.IsSome || s.Evaluation.Exists(e => !e.CapLoads.IsEmpty) ? 3
        : s.Evaluation.Exists(e => e.Power.Sites.Value > 0 || e.Residuals.Budget.IsSome) ? 2
        : 1;

    private static Stored Beams(Policy policy) => Of(policy.Beamformers, policy.Beamformers.IsEmpty ? 0 : policy.Beamformers[0].Count);

    private static Stored UplinkPowers(Policy policy) => Of(policy.UplinkPower.Select(power => power.Value));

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

    private static Group From(Work work) => Object(
        ("selections", Whole(work.Selections)),
        ("relaxations", Whole(work.Relaxations)),
        ("nodes", Whole(work.Nodes)),
        ("iterations", Whole(work.Iterations)));

    private static Group From(SolveOptions o) => Object(
        ("method", Name(o.Method)),
        ("active", Maybe(o.Active, Of)),
        ("solver", Name(o.Solver)),
        ("formulation", Name(o.Formulation)),
        ("gap", o.Gap),
        ("timeLimitSeconds", Maybe(o.TimeLimit, limit => limit.TotalSeconds)),
        ("nodeLimit", Maybe(o.NodeLimit, Whole)),
        ("iterationLimit", Maybe(o.IterationLimit, limit => Whole(limit))),
        ("threads", Maybe(o.Threads, threads => Whole(threads))),
        ("start", Maybe(o.Start, start => Of(start))),
        ("startPolicyActive", Maybe(o.StartPolicy, policy => Of(policy.Active))),
        ("startPolicyBeamformers", Maybe(o.StartPolicy, Beams)),
        ("startPolicyUplinkPowerW", Maybe(o.StartPolicy, UplinkPowers)),
        ("cutoffW", Power(o.Cutoff)),
        ("bigM", Name(o.BigM)),
        ("penaltyW", Power(o.Penalty)),
        ("localSearch", o.LocalSearch));

    private static Group From(TraceStep step) => Object(
        ("phase", step.Phase),
        ("iteration", Whole(step.Iteration)),
        ("lowerBoundW", Power(step.LowerBound)),
        ("upperBoundW", Power(step.UpperBound)),
        ("objectiveW", Power(step.Objective)),
        ("penaltyW", Power(step.Penalty)),
        ("fractionality", Maybe(step.Fractionality, value => value)));

    private static Stored? Power(Option<Watts> power) => Maybe(power, watts => watts);

    private static string Name(Enum choice) => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());
}
