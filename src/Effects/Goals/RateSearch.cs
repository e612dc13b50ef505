using System.Collections.Immutable;
using FdDas.Goals.Rate;
using FdDas.Goals.Targets;
using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using static FdDas.Numerics.Kernel;

namespace FdDas.Goals;

/// <summary>The greatest rate or efficiency: a first policy, and then a search of boxes on each selection in question.</summary>
internal sealed class RateSearch(GoalRun run)
{
    private const string WhyOpenUnderMmse =
        "Under MMSE the bound lets the receivers avoid self-interference and channel errors for nothing, so it may stay open.";

    private const string WhyOpenUnderBudget =
        "The budget allows too many selections to try, so these antennas are a guess and the bound has every antenna on.";

    private const string WhyOpenAfterWmmse = "WMMSE ends at a local optimum, and this bound is only a first one; --method bnb closes the gap.";

    /// <summary>Iterations of WMMSE that give the search its first policy.</summary>
    private const int FirstIterations = 8;

    /// <summary>Under MMSE, so many searches of so many boxes look for a policy, each with the last one's receivers.</summary>
    private const int Alternations = 6, BoxesForPolicy = 1000;

    private const int BoxesOfGlance = 4, Growth = 4;

    private const int NodesPerReport = 256;

    private readonly ScaledProblem problem = run.Problem;
    private readonly ExactSolver.Workspace workspace = new(run.Problem);
    private RatedPolicy best = RatedPolicy.None;

    private bool IsWmmse => run.Options.Method == GoalMethod.Wmmse;

    private bool FollowsBeams => ReceiverModel.Of(problem).FollowsBeams;

    public GoalFindings Run()
    {
        var active = run.Options.Active.IfNone(problem.Scenario.Antennas.AllOn);
        var whyOpen = IsWmmse ? WhyOpenAfterWmmse : FollowsBeams ? WhyOpenUnderMmse : "";
        var (bound, why) = active.Count <= problem.SideConstraints.MostActive
            ? (On(Frozen(problem.Mask(active)), long.MaxValue, double.NegativeInfinity), whyOpen)
            : !IsWmmse && BudgetSelections.All(problem).Case is ImmutableArray<bool>[] selections
            ? (OnEach(selections), whyOpen)
            : (OnGuesses(), WhyOpenUnderBudget);
        return new(best.Policy, bound, run.Work) { WhyOpen = why };
    }

    /// <summary>
    /// A glance at each selection finds a good policy and closes many. Those that stay open are searched again and
    /// again, each time further, so that no hard one holds up the rest.
    /// </summary>
    private double OnEach(ImmutableArray<bool>[] selections)
    {
        var unseen = OnAnySelection(BoxesOfGlance);
        var bounds = Tabulate(selections.Length, _ => unseen);
        var open = Enumerable.Range(0, selections.Length).ToList();
        for (long boxes = BoxesOfGlance; open.Count > 0 && (boxes == BoxesOfGlance || run.MayGoOn); boxes *= Growth)
        {
            foreach (var i in open.OrderByDescending(i => bounds[i]).ToArray().TakeWhile((_, rank) => rank == 0 || run.MayGoOn))
            {
                var before = run.Work.Nodes;
                bounds[i] = Math.Min(bounds[i], On(selections[i], boxes, bounds.Max(), refines: boxes == Growth * BoxesOfGlance));
                if (run.Work.Nodes - before < boxes)
                    open.Remove(i);
            }
        }

        return bounds.Max();
    }

    private double OnGuesses()
    {
        foreach (var guess in Guesses())
            On(guess, run.NodesLeft / 4, double.PositiveInfinity);
        return OnAnySelection(long.MaxValue);
    }

    private double OnAnySelection(long boxes)
    {
        var relaxed = RateProblem.OnAnySelection(problem, run.Options);
        return relaxed.Spare >= 0 ? Search(relaxed, Links.Ideal(relaxed), boxes, double.NegativeInfinity)
            : problem.Costs.LeastCircuits <= run.Options.PowerLimit && !run.Options.KeepsTargets ? 0
            : double.NegativeInfinity;
    }

    /// <summary>The strongest antennas, and those on which SCA meets the targets.</summary>
    private IEnumerable<ImmutableArray<bool>> Guesses()
    {
        yield return BudgetSelections.Strongest(problem);
        if (run.Options.KeepsTargets && TargetTrial.OnAnySelection(run, problem, 0, null, () => { }).Found is { Exists: true } found)
            yield return found.Selection;
    }

    /// <summary>Searches at most so many boxes of one selection, and returns its bound. Other selections may have values up to the given one.</summary>
    private double On(ImmutableArray<bool> selection, long boxes, double elsewhere, bool refines = true)
    {
        var rates = new RateProblem(problem, run.Options, selection);
        var trial = run.Options.KeepsTargets ? TargetTrial.OnSelection(run, problem, selection.AsSpan(), workspace) : null;
        if (rates.Spare < 0 || trial?.Answer == Feasibility.Refuted)
            return double.NegativeInfinity;
        var own = trial?.Policy.Match(policy => RatedPolicy.Of(problem.Scenario, run.Options, policy), RatedPolicy.None) ?? Iterate(rates);
        best = best.Or(own);
        if (run.Budget.IsOverdue)
            return double.PositiveInfinity;
        if (!FollowsBeams)
            return Search(rates, Links.Of(rates), boxes, elsewhere);
        if (!IsWmmse && refines)
            Alternate(rates, own);
        return Search(rates, Links.Ideal(rates), boxes, elsewhere);
    }

    private RatedPolicy Iterate(RateProblem rates)
    {
        var last = RatedPolicy.None;
        foreach (var step in run.Budget.Within(Wmmse.Steps(rates).Take(IsWmmse ? int.MaxValue : FirstIterations)))
        {
            run.Add(new(0, 0, 0, 1));
            last = step;
        }

        return last;
    }

    /// <summary>
    /// Under MMSE: the best beams and powers for fixed receivers, then the receivers for those, and so on. It starts
    /// from a policy's receivers, and from ZF's and MRC's, which MMSE can only improve on.
    /// </summary>
    private void Alternate(RateProblem rates, RatedPolicy start)
    {
        RatedPolicy Improved(Links links, RatedPolicy known)
        {
            var last = run.Budget.Last(BoxSearch.Steps(rates, links, known).Take((int)Math.Clamp(run.NodesLeft / 16, 1, BoxesForPolicy)));
            run.Add(last.Work);
            return last.Best;
        }

        var own = start;
        foreach (var receiver in new[] { UplinkReceiver.Zf, UplinkReceiver.Mrc }.TakeWhile(_ => run.MayGoOn))
        {
            var simpler = new ScaledProblem(problem.Scenario with { Uplink = problem.Scenario.Uplink with { Receiver = receiver } });
            own = own.Or(Improved(Links.Of(new(simpler, run.Options, rates.Selection)), RatedPolicy.None));
        }

        for (var round = 0; round < Alternations && run.MayGoOn && own.Policy.Case is Policy policy; round++)
        {
            var before = own.Value;
            own = own.Or(Improved(Links.For(rates, policy), RatedPolicy.None));
            if (!(own.Value > before * (1 + (run.Options.GapOrDefault / 10))))
                break;
        }

        best = best.Or(own);
    }

    /// <summary>Searches at least one box and at most so many, and returns their bound.</summary>
    private double Search(RateProblem rates, Links links, long boxes, double elsewhere)
    {
        var state = new BoxState(best, double.PositiveInfinity, default);
        foreach (var next in BoxSearch.Steps(rates, links, best))
        {
            run.Add(next.Work.Since(state.Work));
            state = next;
            if (state.Work.Nodes % NodesPerReport == 0)
                run.Report(state.Best.Value, Math.Max(state.Bound, elsewhere));
            if (IsWmmse || state.Work.Nodes >= boxes || !run.MayGoOn)
                break;
        }

        best = IsWmmse ? best : state.Best;
        return state.Bound;
    }
}
