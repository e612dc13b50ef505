using static FdDas.Files.AnswerKeys;
using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>The keys of a result file, as written.</summary>
internal static class ResultDocument
{
    public static Group From(Solution s) => Object(
    [
        ("format", FormatTag.Result.Version(VersionOf(s))),
        ("version", Release),
        ("status", Name(s.Status)),
        ("stopReason", Name(s.StopReason)),
        ("totalPowerW", Power(s.TotalPower)),
        ("lowerBoundW", s.LowerBound),
        ("gap", Maybe(s.Gap, gap => gap)),
        ("powerBeforeSearchW", Power(s.PowerBeforeSearch)),
        ("allOnPowerW", Power(s.AllOnPower)),
        .. PolicyKeys(s.Policy, s.Evaluation),
        ("multipliers", Maybe(s.Multipliers, m => Object(("alpha", Of(m.Alpha)), ("psi", Of(m.Psi)), ("rho", Of(m.Rho)), ("lambda", Of(m.Lambda))))),
        ("eigenvalueRatios", s.EigenvalueRatios.IsEmpty ? null : Of(s.EigenvalueRatios)),
        ("fractionalPoint", Maybe(s.FractionalPoint, point => Of(point))),
        ("notes", Notes(s.Notes)),
        ("work", Counts(s.Work)),
        ("options", From(s.Options)),
        ("solveSeconds", s.SolveTime.TotalSeconds),
        ("trace", new Stored.List([.. s.Trace.Select(From)])),
    ]);

    private static int VersionOf(Solution s) =>
        s.Options.Cutoff.IsSome || s.Options.StartPolicy.IsSome || s.Evaluation.Exists(e => !e.CapLoads.IsEmpty) ? 3
        : s.Evaluation.Exists(e => e.Power.Sites.Value > 0 || e.Residuals.Budget.IsSome) ? 2
        : 1;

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
}
