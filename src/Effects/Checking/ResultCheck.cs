using FdDas.Files;
using FdDas.Model.Physics;
using FdDas.OneSelection;
using FdDas.Solving;
using static System.FormattableString;

namespace FdDas.Checking;

internal enum Verdict
{
    Holds,
    Fails,

    /// <summary>Neither confirmed nor refuted.</summary>
    Note,
}

internal sealed record Finding(Verdict Verdict, string Text);

/// <summary>Judges a policy, and what its file claims of it, by the plain formulas and the dual certificate.</summary>
internal static class ResultCheck
{
    /// <summary>Room for an SINR that was printed with two decimals.</summary>
    private const double SinrSlackDb = 0.01;

    private const int MostListed = 8;

    public static Finding[] Of(Scenario scenario, ClaimedResult claims, Evaluation evaluation) =>
    [
        .. Constraints(scenario, claims.Policy, evaluation),
        .. claims.TotalPower.Map(claimed => ClaimedPower(claimed, evaluation.Power.Total)),
        .. claims.DownlinkSinrDb.Bind(claimed => ClaimedSinrs("downlinkSinrDb", claimed, evaluation.DownlinkSinr)),
        .. claims.UplinkSinrDb.Bind(claimed => ClaimedSinrs("uplinkSinrDb", claimed, evaluation.UplinkSinr)),
        .. claims.Multipliers.Match(
            multipliers => [GivenCertificate(scenario, claims, evaluation, multipliers)], () => OwnCertificate(scenario, claims, evaluation)),
        .. GlobalClaims(claims, evaluation),
    ];

    private static IEnumerable<Finding> Constraints(Scenario s, Policy policy, Evaluation e)
    {
        var r = e.Residuals;
        yield return Constraint(
            "C1 downlink SINR", r.C1, k => $"user {k} has {Achieved(e.DownlinkSinr[k], s.Downlink.Users[k].MinSinr)}");
        yield return Constraint(
            "C2 uplink SINR", r.C2, j => $"user {j} has {Achieved(e.UplinkSinr[j], s.Uplink.Users[j].MinSinr)}");
        yield return Constraint("C3 antenna caps", r.C3, l => $"antenna {l} radiates {new Watts(Formulas.Radiated(policy, l))}"
            + (policy.Active.Exists(on => on == l) ? $" with a cap of {s.Antennas.MaxPower[l]}" : " while idle"));
        yield return Constraint("C4 uplink caps", r.C4, j => $"user {j} sends {policy.UplinkPower[j]}"
            + (policy.UplinkPower[j].Value < 0
                ? ", which is negative"
                : $" with a cap of {s.Uplink.Users[j].MaxPower}"));
        yield return r.C5 == 0
            ? new(Verdict.Holds, "C5 selection: each antenna is on or off.")
            : new(Verdict.Fails, "C5 selection: 'active' repeats an antenna. It lists indices; a 0 or 1 for each antenna goes in 'selection'.");
        if (!e.CapLoads.IsEmpty)
        {
            yield return Constraint("Caps on sites and on the downlink", r.SharedCaps, row =>
                $"{e.CapLoads[row].Site.Match(site => $"site {site}", "the whole downlink")} "
                    + $"radiates {e.CapLoads[row].Load} with a cap of {e.CapLoads[row].Cap}");
        }

        foreach (var most in s.Antennas.MaxActive)
        {
            var verdict = r.Budget.Exists(excess => excess > 0) ? Verdict.Fails : Verdict.Holds;
            yield return new(verdict, $"Budget: {policy.Active.Count} antennas are active, and {most} may be.");
        }

        if (r.C3.Where((excess, l) => excess > 0 && !policy.Active.Exists(on => on == l)).Any())
            yield return new(Verdict.Note, "Beams must be exactly zero on idle antennas, and 'active' counts from 0.");

        // A negative ratio has no value in dB.
        string Achieved(Decibels sinr, Decibels target) =>
            !double.IsNaN(sinr.Value) ? $"{sinr} of {target}"
            : policy.UplinkPower.Exists(power => power.Value < 0) ? "no SINR, since an uplink power is negative"
            : "no SINR";
    }

    private static Finding Constraint(string name, Arr<double> residuals, Func<int, string> describe)
    {
        var broken = Enumerable.Range(0, residuals.Count).Where(i => !(residuals[i] <= Evaluation.Tolerance)).ToArray();
        var worst = residuals.IsEmpty ? "no users" : Invariant($"worst residual {residuals.AsEnumerable().Max():0.0e0}");
        var more = broken.Length > MostListed ? $"; and {broken.Length - MostListed} more" : "";
        return broken.Length == 0
            ? new(Verdict.Holds, $"{name}: {worst}.")
            : new(Verdict.Fails, $"{name}: {worst}; {string.Join("; ", broken.Take(MostListed).Select(describe))}{more}.");
    }

    private static Finding ClaimedPower(Watts claimed, Watts actual) =>
        Math.Abs(claimed.Value - actual.Value) <= Evaluation.Tolerance * actual.Value
            ? new(Verdict.Holds, "totalPowerW is the policy's power.")
            : new(Verdict.Fails, Invariant($"totalPowerW says {claimed.Value:G9} W, but the policy costs {actual.Value:G9} W."));

    private static Option<Finding> ClaimedSinrs(string key, double[] claimed, Arr<Decibels> actual) =>
        claimed.Length == actual.Count
            && claimed.Select((db, i) => db == actual[i].Value || Math.Abs(db - actual[i].Value) <= SinrSlackDb).All(agrees => agrees)
            ? None
            : new Finding(Verdict.Fails, $"{key} is not what the policy achieves.");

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
