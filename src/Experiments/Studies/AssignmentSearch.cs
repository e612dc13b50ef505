namespace FdDas.Studies;

/// <summary>An assignment of sites, with the solver's answer to it.</summary>
internal sealed record Assigned(SiteAssignment Assignment, Answer Answer)
{
    public double Merit(Aim aim) => Answer.Policy.IsSome ? aim.Merit(Answer.Value) : double.NegativeInfinity;
}

/// <summary>Chooses the assignments to solve: all of them, or those that a local search meets.</summary>
internal sealed class AssignmentSearch(Scenario scenario, Aim aim, Func<Scenario, Fin<Answer>> solve)
{
    private readonly SiteAssignment allTransmit = SiteAssignment.AllTransmit(scenario);

    public Fin<Assigned[]> TryAll() =>
        Extended([], Enumerable.Range(0, 1 << allTransmit.Sites.Length).Select(bits => allTransmit with { Receiving = bits }));

    /// <summary>From each of two starts, it changes the role of the one site that gains most, until none gains.</summary>
    public Fin<Assigned[]> Climb() =>
        Climb([], NearestToUplinkUsers()).Bind(tried => Climb(tried, BetterForUplink()));

    private Fin<Assigned[]> Climb(Assigned[] before, SiteAssignment centre)
    {
        SiteAssignment[] around = [centre, .. centre.Sites.Select(centre.Flipped)];
        return Extended(before, around).Bind(tried =>
        {
            // A tie goes to the centre, which comes first.
            var best = around.MaxBy(assignment => tried.First(one => one.Assignment == assignment).Merit(aim))!;
            return best == centre ? tried : Climb(tried, best);
        });
    }

    private Fin<Assigned[]> Extended(Assigned[] before, IEnumerable<SiteAssignment> assignments) => assignments
        .Except(before.Select(one => one.Assignment))
        .Aggregate(FinSucc(before), (earlier, assignment) =>
            from tried in earlier
            from answer in solve(assignment.Apply(scenario))
            select (Assigned[])[.. tried, new(assignment, answer)]);

    /// <summary>Each uplink user's strongest site receives.</summary>
    private SiteAssignment NearestToUplinkUsers() =>
        Receiving(scenario.Uplink.Users.AsEnumerable().Select(user => allTransmit.Sites.MaxBy(site => ShareOfGain(user.Channel, site))));

    /// <summary>A site receives where it matters more to some uplink user than to any downlink user.</summary>
    private SiteAssignment BetterForUplink() => Receiving(allTransmit.Sites.Where(site =>
        GreatestShare(scenario.Uplink.Users.Map(user => user.Channel), site) > GreatestShare(scenario.Downlink.Users.Map(user => user.Channel), site)));

    private SiteAssignment Receiving(IEnumerable<int> sites) =>
        sites.Distinct().Aggregate(allTransmit, (assignment, site) => assignment.Flipped(site));

    private double GreatestShare(IEnumerable<Arr<Complex>> channels, int site) =>
        channels.Select(channel => ShareOfGain(channel, site)).DefaultIfEmpty().Max();

    private double ShareOfGain(Arr<Complex> channel, int site)
    {
        double[] gains = [.. channel.Map(entry => entry.Magnitude * entry.Magnitude)];
        var atSite = gains.Where((_, l) => scenario.Antennas.SiteOf(l) == site).Sum();
        return atSite > 0 ? atSite / gains.Sum() : 0;
    }
}
