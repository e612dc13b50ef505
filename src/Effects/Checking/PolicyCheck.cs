using FdDas.Files;
using FdDas.Model.Physics;
using static System.FormattableString;

namespace FdDas.Checking;

/// <summary>Judges a policy, and the power and SINRs that its file gives, by the plain formulas.</summary>
internal static class PolicyCheck
{
    /// <summary>Room for an SINR that was printed with two decimals.</summary>
    private const double SinrSlackDb = 0.01;

    private const int MostListed = 8;

    public static Finding[] Of(Scenario scenario, ClaimedResult claims, Evaluation evaluation, bool withTargets) =>
    [
        .. withTargets ? Targets(scenario, claims.Policy, evaluation) : [],
        .. Limits(scenario, claims.Policy, evaluation),
        .. claims.TotalPower.Map(claimed => ClaimedPower(claimed, evaluation.Power.Total)),
        .. claims.DownlinkSinrDb.Bind(claimed => ClaimedSinrs("downlinkSinrDb", claimed, evaluation.DownlinkSinr)),
        .. claims.UplinkSinrDb.Bind(claimed => ClaimedSinrs("uplinkSinrDb", claimed, evaluation.UplinkSinr)),
    ];

    private static IEnumerable<Finding> Targets(Scenario s, Policy policy, Evaluation e)
    {
        var r = e.Residuals;
        yield return Constraint(
            "C1 downlink SINR", r.C1, k => $"user {k} has {Achieved(e.DownlinkSinr[k], s.Downlink.Users[k].MinSinr)}");
        yield return Constraint(
            "C2 uplink SINR", r.C2, j => $"user {j} has {Achieved(e.UplinkSinr[j], s.Uplink.Users[j].MinSinr)}");

        // A negative ratio has no value in dB.
        string Achieved(Decibels sinr, Decibels target) =>
            !double.IsNaN(sinr.Value) ? $"{sinr} of {target}"
            : policy.UplinkPower.Exists(power => power.Value < 0) ? "no SINR, since an uplink power is negative"
            : "no SINR";
    }

    private static IEnumerable<Finding> Limits(Scenario s, Policy policy, Evaluation e)
    {
        var r = e.Residuals;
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
}
