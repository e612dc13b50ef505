using System.Collections.Immutable;
using FdDas.Files;
using FdDas.Goals;
using FdDas.Goals.Rate;
using FdDas.Goals.Targets;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Scheduling;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using FdDas.Solving;

namespace FdDas.Proofs;

/// <summary>
/// Proves the bound that a goal's search has reached, by a second search that aims at nothing else. It leaves out all
/// that the first spent on finding policies, and on bounds that were later replaced.
/// </summary>
internal sealed class GoalProving(ScaledProblem problem, GoalOptions options, Budget budget, ProofWriter writer)
{
    /// <summary>The second search may take this many times the nodes that the first was allowed, and at least so many.</summary>
    private const long MoreNodes = 4, LeastNodes = 10_000;

    private readonly UserSet everyone = UserSet.First(problem.Users);
    private long nodesLeft = Math.Max(LeastNodes, Math.Min(options.MostNodes, long.MaxValue / MoreNodes) * MoreNodes);

    /// <summary>The answer comes back even if its proof cannot be finished or written.</summary>
    public static Fin<(Maximum Maximum, Fin<Unit> Written)> Run(
        Scenario scenario, string path, GoalOptions options, Action<GoalStep>? progress, CancellationToken cancellation) =>
        GoalRun.Search(scenario, options, TimeProvider.System, progress, cancellation).Map(found =>
        {
            var maximum = found.Maximum;
            var budget = new Budget(new() { TimeLimit = options.TimeLimit, Threads = options.Threads }, cancellation: cancellation);
            var problem = new ScaledProblem(scenario).Until(budget.Deadline);
            var strict = maximum.Policy.Bind(policy => Strict(scenario, maximum, policy));
            var isUnfinished = false;
            var written = AtomicFile.Write(path, file =>
            {
                var selection = SelectionOf(problem, options);
                using var writer = new ProofWriter(problem, file, selection, options);
                var claim = new GoalProving(problem, options, budget, writer).Prove(selection, maximum.UpperBound, found.Findings.Refuted);
                isUnfinished = claim is null;
                writer.Write(body => body.WriteKind('E'));
                writer.End(new(claim ?? throw new OperationCanceledException(), strict));
            }).Run();
            var notes = written.IsSucc && maximum.Policy.IsSome && strict.IsNone ? maximum.Notes.Add(StrictPolicy.NoneFound) : maximum.Notes;
            return (maximum with { Notes = notes, SolveTime = maximum.SolveTime + budget.Elapsed }, isUnfinished ? Unfinished(path, budget) : written);
        });

    private static Fin<Unit> Unfinished(string path, Budget budget) => new InputError(path, "is not written, since the search for the proof " + (
        !budget.IsSpent ? "did not reach the bound" : budget.Reason == StopReason.Interrupted ? "was interrupted" : "ran out of time"));

    /// <summary>Empty where the antennas are chosen.</summary>
    private static bool[] SelectionOf(ScaledProblem problem, GoalOptions options) =>
        options.Active.Case is Arr<int> active ? problem.Mask(active)
        : options.IsOfRates && problem.SideConstraints.MostActive == problem.Antennas ? problem.Mask(problem.Scenario.Antennas.AllOn())
        : [];

    private static Option<Policy> Strict(Scenario scenario, Maximum maximum, Policy policy)
    {
        var options = maximum.Options;
        if (options.Goal != Goal.Users)
            return StrictPolicy.WithSameSinrs(scenario, policy, options.PowerLimit, options.IsOfRates && options.KeepsTargets);
        var values = maximum.Values.Single();
        var served = values.ServedDownlink.Concat(values.ServedUplink.Map(j => scenario.Downlink.Users.Count + j))
            .Aggregate(default(UserSet), (set, user) => set.With(user));
        var posed = Reposing.Among(scenario, served);
        var own = new Policy(policy.Active, values.ServedDownlink.Map(k => policy.Beamformers[k]), values.ServedUplink.Map(j => policy.UplinkPower[j]));
        return StrictPolicy.Cheapest(posed, own).Filter(strict => StrictPolicy.IsWithin(posed, strict, options.PowerLimit))
            .Map(strict => Reposing.ForAllUsers(scenario, served, strict));
    }

    /// <summary>Writes the parts, and returns the claim that they show; null if they fall short.</summary>
    private double? Prove(bool[] selection, double bound, ImmutableArray<UserSet> conflicts)
    {
        if (options.Goal == Goal.Users)
            return conflicts.All(users => Refute(users, 0, selection)) ? bound : null;
        if (options.Goal == Goal.Sinr)
        {
            var claim = bound + Math.Max(Tolerances.Proving.LeastMargin, Tolerances.Proving.MarginShare * options.GapOrDefault);
            var margin = double.IsNegativeInfinity(bound) ? Reposing.FirstBracket(problem, options.PowerLimit).Bottom : claim;
            return double.IsFinite(margin) && Refute(everyone, margin, selection) ? claim : null;
        }

        if (double.IsNegativeInfinity(bound))
            return Refute(options.KeepsTargets ? everyone : default, 0, selection) ? bound : null;
        var step = Math.Max(bound, Tolerances.Proving.LeastRate) * Math.Max(Tolerances.Proving.LeastRate, Tolerances.Proving.RateShare * options.GapOrDefault);
        var isShown = double.IsFinite(bound) && (selection.Length > 0 ? BoundRate([.. selection], bound + step)
            : BudgetSelections.All(problem).Case is ImmutableArray<bool>[] selections ? selections.All(one => BoundRate(one, bound + step))
            : Boxes(RateProblem.OnAnySelection(problem, options), isAny: true, bound + step));
        return isShown ? bound + (2 * step) : null;
    }

    /// <summary>That these users, with their targets raised by a margin, have no policy within the limit on power.</summary>
    private bool Refute(UserSet users, double margin, bool[] selection)
    {
        var hasOwnCosts = selection.Length == 0 && options.TotalPower.ForAll(limit => double.IsInfinity(limit.Value));
        var among = Reposing.Among(problem.Scenario, users);
        var posed = Reposing.Raised(new(hasOwnCosts ? Reposing.WithoutCircuits(among) : among), margin).Until(problem.Deadline);
        writer.Write(body =>
        {
            body.WriteKind('T');
            for (var t = 0; t < problem.Users; t++)
                body.Write(users.Has(t));
            body.WriteSelection(problem.Antennas, selection);
            body.WriteOptional(hasOwnCosts ? [posed.Costs.Downlink, .. posed.Costs.Uplink] : []);
        });
        var cutoff = Math.Min(options.PowerLimit * (1 + Tolerances.Proving.Limit), posed.Ceiling);
        return (selection.Length > 0 ? Proving.OneSelection(posed, selection, cutoff, cutoff, writer) : Tree(posed, cutoff)) >= cutoff;
    }

    /// <summary>Writes a tree that aims at the cutoff, and returns its bound.</summary>
    private double Tree(ScaledProblem posed, double cutoff)
    {
        var (listener, root) = (writer.ListenerFor(posed), RootRelaxation.Of(posed));
        var workers = new Workers<SearchWorkspace>(budget.Threads, () => new(posed));
        listener.Begin(root);
        var tree = SearchTree.From(RootNode.Of(posed, root, Incumbent.None, listener.Rules, workers.Own), Incumbent.None, new(0, cutoff));
        tree = new TreeSearch(posed, nodesLeft, budget, workers, listener).Rounds(tree).LastOrDefault(tree);
        nodesLeft -= tree.Work.Nodes;
        writer.Write(body => body.WriteKind('E'));
        return tree.Bound;
    }

    private bool BoundRate(ImmutableArray<bool> selection, double cutoff)
    {
        var isRefuted = options.KeepsTargets && TargetTrial.OnSelection(problem, selection.AsSpan(), options.PowerLimit * (1 + Tolerances.Proving.Limit), new(problem)).Answer == Feasibility.Refuted;
        return isRefuted ? Refute(everyone, 0, [.. selection]) : Boxes(new(problem, options, selection), isAny: false, cutoff);
    }

    /// <summary>Closes every box of SINRs against the cutoff, depth first.</summary>
    private bool Boxes(RateProblem rates, bool isAny, double cutoff)
    {
        var links = isAny || ReceiverModel.Of(problem).FollowsBeams ? Links.Ideal(rates) : Links.Of(rates);
        var workspace = new BoxBounding.Workspace(rates, links) { Evidence = [] };
        var open = new Stack<BoxNode>([BoxNode.Root(rates)]);
        writer.Write(body => new BoxEncoding(rates, body).Begin(isAny));
        while (nodesLeft-- > 0 && !budget.IsSpent && open.TryPop(out var node))
        {
            workspace.Evidence.Clear();
            var children = rates.Spare < 0 ? [] : BoxBounding.Expand(rates, links, node, BoxIncumbent.Proving(cutoff), workspace).Children;
            writer.Write(body => new BoxEncoding(rates, body).Node(workspace.Evidence, children));
            foreach (var child in Enumerable.Reverse(children))
                open.Push(child);
        }

        writer.Write(body => body.WriteKind('E'));
        return open.Count == 0;
    }
}
