using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>Network-assisted full duplex: each site either transmits or receives, all the time.</summary>
internal sealed record SiteDivision : Rival
{
    /// <summary>Up to so many sites, every assignment is tried.</summary>
    public int MostSitesToProve { get; init; } = 7;

    public override string Name => "nafd";

    public override IEnumerable<Error> Faults(Scenario scenario) => scenario.Antennas.Site.IsEmpty
        ? [new InputError("$.antennas.site", "is missing, so there are no sites to assign")]
        : [];

    public override Fin<Answer> Pursue(Scenario scenario, Aim aim, SolverCall call, CancellationToken cancellation)
    {
        var search = new AssignmentSearch(scenario, aim, derived =>
            cancellation.IsCancellationRequested ? Errors.Cancelled : aim.Pursue(derived, call, cancellation));
        var sites = SiteAssignment.AllTransmit(scenario).Sites.Length;
        return sites <= MostSitesToProve
            ? search.TryAll().Map(tried => Proven(scenario, aim, call, tried))
            : search.Climb().Map(tried => Searched(scenario, aim, tried, sites));
    }

    /// <summary>The bound is the best of every assignment's, with or without a policy.</summary>
    private static Answer Proven(Scenario scenario, Aim aim, SolverCall call, Assigned[] all)
    {
        var best = Best(scenario, aim, all);
        var bound = all.Select(one => one.Answer.Bound).MaxBy(aim.Merit);
        var isEachSettled = all.All(one => one.Answer.Status is DropStatus.Optimal or DropStatus.Infeasible);
        var status = best.Policy.IsNone ? (isEachSettled ? DropStatus.Infeasible : DropStatus.Undecided)
            : isEachSettled || aim.GapBetween(best.Value, bound) <= aim.AllowedGap(call) ? DropStatus.Optimal
            : DropStatus.Feasible;
        return best.Noting($"all {all.Length} assignments were tried") with { Status = status, Bound = bound };
    }

    private static Answer Searched(Scenario scenario, Aim aim, Assigned[] tried, int sites) =>
        Best(scenario, aim, tried).Noting($"a local search tried {tried.Length} of 2^{sites} assignments, so there is no bound");

    /// <summary>The best policy, without the status and bound that hold for its assignment alone.</summary>
    private static Answer Best(Scenario scenario, Aim aim, Assigned[] tried)
    {
        var best = tried.MaxBy(one => one.Merit(aim))!;
        var answer = Answer.OfPolicy(best.Answer.Policy).After([.. tried.Select(one => one.Answer)]);
        return answer.Policy.IsNone
            ? answer
            : answer.Noting(best.Answer.Note).Noting(best.Assignment.ToString()) with
            {
                Value = best.Answer.Value,
                Derived = best.Assignment.Apply(scenario),
            };
    }
}
