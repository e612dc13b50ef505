using FdDas.Goals.Targets;
using FdDas.Problem;

namespace FdDas.Goals;

/// <summary>
/// The most users who can be served. It tries the largest set that no known conflict rules out; if that fails, it
/// learns a conflict within it.
/// </summary>
internal sealed class UserSearch(GoalRun run)
{
    /// <summary>Sets that stay undecided are tried again with this many times the nodes.</summary>
    private const int Growth = 8;

    private const int FirstNodes = 256;

    private readonly Scenario scenario = run.Problem.Scenario;
    private readonly UserSet all = UserSet.First(run.Problem.Users);
    private readonly List<Conflict> conflicts = [];
    private readonly Dictionary<UserSet, Feasibility> decided = [];
    private Option<Policy> best;
    private int served = -1;
    private int bound = run.Problem.Users;

    private bool IsOpen => bound - served > run.Options.GapOrDefault || (served < 0 && bound >= 0);

    public GoalFindings Run()
    {
        AddGreedily();
        for (long nodes = FirstNodes; IsOpen && run.MayGoOn; nodes *= Growth)
        {
            if (!Pass(nodes))
                break;
        }

        return new(best, bound < 0 ? double.NegativeInfinity : bound, run.Work)
        {
            WhyOpen = TargetTrial.WhyUndecided(run.Problem),
            Refuted = [.. conflicts.Select(conflict => conflict.Users)],
        };
    }

    /// <summary>A first policy: the users who have most to spare alone, for as long as they fit.</summary>
    private void AddGreedily()
    {
        var set = default(UserSet);
        if (Ask(set, 0) == Feasibility.Refuted)
            conflicts.Add(new(set));
        if (!run.MayGoOn || Ask(all, 0) == Feasibility.Met)
            return;
        var margins = Reposing.LoneMargins(run.Problem, run.Options.PowerLimit);
        foreach (var user in all.Members.OrderByDescending(t => margins[t]).TakeWhile(_ => run.MayGoOn))
            set = Ask(set.With(user), 0) == Feasibility.Met ? set.With(user) : set;
    }

    /// <summary>Tries every set that could beat the best. True if more nodes might decide one that was left.</summary>
    private bool Pass(long nodes)
    {
        var undecided = new List<Conflict>();
        var wantsNodes = false;
        for (var size = bound; size > served && IsOpen && run.MayGoOn;)
        {
            if (Conflicts.Unrefuted([.. conflicts, .. undecided], all, size, new(() => run.Budget.IsSpent)).Case is not UserSet set)
            {
                size--;
                bound = undecided.Count == 0 && !run.Budget.IsSpent ? size : bound;
                continue;
            }

            var before = run.Work.Nodes;
            var answer = Ask(set, nodes);
            wantsNodes |= answer == Feasibility.Undecided && run.Work.Nodes - before > nodes;
            if (answer == Feasibility.Refuted)
                conflicts.Add(Smallest(set, nodes));
            if (answer == Feasibility.Undecided)
                undecided.Add(new(set, all.Without(set)));
        }

        return wantsNodes;
    }

    /// <summary>
    /// A conflict within a set that has no policy. Under ZF another uplink user turns the others' receivers, which may
    /// then hear less of the beams or of the errors; so such a conflict holds only for the same uplink users.
    /// </summary>
    private Conflict Smallest(UserSet set, long nodes)
    {
        var uplink = all.Without(UserSet.First(run.Problem.DownlinkUsers));
        var mayTurn = scenario.Uplink.Receiver == UplinkReceiver.Zf;
        bool IsFinal(UserSet users) =>
            !mayTurn || users.Without(uplink) == users || (users.Without(uplink).Count == 0 && run.Problem.Errors is null);
        bool IsRefuted(UserSet users) => run.MayGoOn && Ask(users, nodes) == Feasibility.Refuted;

        UserSet[] sides = [set.Without(uplink), set.Without(all.Without(uplink))];
        var core = sides.Where(IsFinal).FirstOrDefault(IsRefuted, set);
        foreach (var user in core.Members.ToArray())
        {
            var fewer = core.Without(user);
            core = (IsFinal(fewer) || !uplink.Has(user)) && IsRefuted(fewer) ? fewer : core;
        }

        return new(core, IsFinal(core) ? default : uplink.Without(core));
    }

    /// <summary>Each question counts as a node, so that a node limit ends any search. It keeps any better policy.</summary>
    private Feasibility Ask(UserSet users, long nodes)
    {
        if (decided.TryGetValue(users, out var known))
            return known;
        if (run.Budget.IsOverdue)
            return Feasibility.Undecided;
        run.Add(new(0, 0, 1, 0));
        var posed = Reposing.Among(scenario, users);
        var trial = run.Options.Active.Case is Arr<int> active ? On(posed, active) : OnAny(posed, nodes);
        if (trial.Answer != Feasibility.Undecided)
            decided[users] = trial.Answer;
        if (trial.Policy.Case is Policy found && users.Count > served)
        {
            // The search may have ignored what power costs.
            var cheapest = run.Options.Active.IsSome || run.Budget.IsSpent ? found : On(posed, found.Active).Policy.IfNone(found);
            best = Reposing.ForAllUsers(scenario, users, cheapest);
            served = users.Count;
        }

        Report();
        return trial.Answer;
    }

    private TargetTrial On(Scenario posed, Arr<int> active)
    {
        var problem = new ScaledProblem(posed).Until(run.Problem.Deadline);
        return TargetTrial.OnSelection(run, problem, problem.Mask(active), new(problem));
    }

    private TargetTrial OnAny(Scenario posed, long nodes)
    {
        if (On(posed, scenario.Antennas.AllOn()) is var allOn && (allOn.Answer == Feasibility.Met || run.Budget.IsSpent))
            return allOn.Answer == Feasibility.Met ? allOn : allOn with { Answer = Feasibility.Undecided };
        var searched = new ScaledProblem(run.Options.TotalPower.IsSome ? posed : Reposing.WithoutCircuits(posed));
        return TargetTrial.OnAnySelection(run, searched.Until(run.Problem.Deadline), nodes, null, Report);
    }

    private void Report() => run.Report(served < 0 ? double.NegativeInfinity : served, bound);
}
