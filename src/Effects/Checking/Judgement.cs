using FdDas.Files;

namespace FdDas.Checking;

/// <summary>All that a check of anyone's file finds.</summary>
/// <param name="Evaluation">The policy's SINRs, power and residuals.</param>
/// <param name="Values">Its values under the four goals.</param>
/// <param name="HasTargets">Whether it had to meet the users' targets.</param>
/// <param name="Findings">What holds, what fails, and what was not checked.</param>
internal sealed record Judgement(Evaluation Evaluation, GoalValues Values, bool HasTargets, Finding[] Findings)
{
    public bool Passes => Findings.All(finding => finding.Verdict != Verdict.Fails);

    /// <summary>A maximum is judged under its own goal, which may ask for no targets.</summary>
    public static Fin<Judgement> Of(Scenario scenario, ClaimedResult claims, bool withTargets)
    {
        var options = claims.Maximum.Map(maximum => maximum.Options);
        var hasTargets = withTargets && options.ForAll(goal => goal is { IsOfRates: true, KeepsTargets: true });
        var leavesUsersOut = options.Exists(goal => goal.Goal == Goal.Users);
        return from values in GoalValues.Of(scenario, claims.Policy)
               let judged = leavesUsersOut ? GoalValues.WithoutSilent(scenario, claims.Policy) : scenario
               from evaluation in Evaluation.Of(judged, claims.Policy)
               let ofPolicy = PolicyCheck.Of(scenario, claims, evaluation, hasTargets)
               select new Judgement(evaluation, values, hasTargets, [.. ofPolicy, .. OfOptimum(evaluation, values)]);

        Finding[] OfOptimum(Evaluation evaluation, GoalValues values) =>
            claims.Maximum.Case is ClaimedMaximum maximum ? MaximumCheck.Of(scenario, claims, maximum, evaluation, values)
            : hasTargets ? ResultCheck.Of(scenario, claims, evaluation)
            : [new(Verdict.Note, "Not checked: the targets, nor any claim about the least power that meets them.")];
    }
}
