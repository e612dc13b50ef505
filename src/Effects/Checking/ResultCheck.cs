using FdDas.Files;
using FdDas.OneSelection;
using FdDas.Solving;
using static System.FormattableString;

namespace FdDas.Checking;

/// <summary>Judges what a result claims of the least power, by the dual certificate.</summary>
internal static class ResultCheck
{
    public static Finding[] Of(Scenario scenario, ClaimedResult claims, Evaluation evaluation) =>
    [
        .. claims.Multipliers.Match(
            multipliers => [GivenCertificate(scenario, claims, evaluation, multipliers)], () => OwnCertificate(scenario, claims, evaluation)),
        .. GlobalClaims(claims, evaluation),
    ];

    private static Finding GivenCertificate(Scenario scenario, ClaimedResult claims, Evaluation evaluation, Multipliers multipliers) =>
        Certificate.LowerBound(scenario, claims.Policy.Active, multipliers).Match(
            bound => Compared("The multipliers prove", bound, evaluation),
            fault => new(Verdict.Fails, $"The multipliers prove nothing: {string.Join("; ", InputError.Flatten(fault).Select(one => one.Message))}."));

    /// <summary>Without multipliers in the file, ours for the same selection tell how good a feasible policy is.</summary>
    private static Finding[] OwnCertificate(Scenario scenario, ClaimedResult claims, Evaluation evaluation)
    {
        if (!evaluation.IsFeasible)
            return [];
        var ours = ExactSolver.Solve(scenario, claims.Policy.Active.Order().ToArr());
        if (scenario.Uplink.Receiver == UplinkReceiver.Mmse && !scenario.Uplink.Users.IsEmpty)
            return [Compared("MMSE has no multipliers to check. Our solver finds", ours.LowerBound, evaluation)];
        return
        [
            .. ours.Multipliers
                .Bind(multipliers => Certificate.LowerBound(scenario, claims.Policy.Active, multipliers).ToOption())
                .Map(bound => Compared("The file has no multipliers. Ours prove", bound, evaluation)),
        ];
    }

    private static Finding Compared(string subject, Watts bound, Evaluation evaluation)
    {
        var (gap, proof) = (GapOf(bound, evaluation), $"{subject} that this selection of antennas needs at least {bound}");
        return !evaluation.IsFeasible ? new(Verdict.Note, proof + ".")
            : gap < -Conclusion.BoundSlack ? new(Verdict.Note, $"{proof}. The policy costs less only by using the tolerance on its constraints.")
            : gap <= SolveOptions.Default.Gap ? new(Verdict.Holds, Invariant($"{proof}: the policy is optimal for it (gap {Math.Max(0, gap):0.0e0})."))
            : new(Verdict.Note, Invariant($"{proof}, which leaves a gap of {100 * gap:G3}%."));
    }

    private static IEnumerable<Finding> GlobalClaims(ClaimedResult claims, Evaluation evaluation)
    {
        var gap = claims.LowerBound.Map(bound => GapOf(bound, evaluation));
        if (evaluation.IsFeasible && gap.Exists(value => !(value >= -Conclusion.BoundSlack)))
            yield return new(Verdict.Fails, "lowerBoundW is above the power of this feasible policy.");
        if (claims.Status.Exists(status => status == SolveStatus.Optimal) && !gap.Exists(value => value <= claims.Gap + Evaluation.Tolerance))
            yield return new(Verdict.Fails, Invariant($"status says optimal, but lowerBoundW is missing or leaves a gap above {claims.Gap}."));
        if (evaluation.IsFeasible && claims.Status.Exists(status => status == SolveStatus.Infeasible))
            yield return new(Verdict.Fails, "status says infeasible, but this policy is feasible.");
        yield return new(
            Verdict.Note, "Not checked: whether another selection costs less" + (gap.IsSome ? ", nor the search behind lowerBoundW and status." : "."));
    }

    private static double GapOf(Watts bound, Evaluation evaluation) =>
        bound.Value == evaluation.Power.Total.Value ? 0 : 1 - (bound / evaluation.Power.Total);
}
