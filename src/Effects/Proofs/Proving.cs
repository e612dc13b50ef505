using FdDas.Files;
using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Solving;

namespace FdDas.Proofs;

/// <summary>The least power, of all selections or of one, with a proof that is written as the search goes.</summary>
internal static class Proving
{
    private const string WeakerThanResult = "The proof's bound is lower than this result's, which rests on a step that a proof cannot hold.";

    private const string OnlyOnTheEdge =
        "The proof has only the bound. No policy has room to spare, as where the feasible set is a single point on the edge of a cap; "
        + "so rounding hides whether one meets every constraint with no tolerance.";

    private const string OtherAntennas =
        "These antennas leave no room to spare for rounding, so the proof holds the best policy that has some. It is on other antennas, and may cost more.";

    public static IEnumerable<Error> Faults(SolveOptions options)
    {
        if (options.Method is not (Method.Bnb or Method.Fixed))
            yield return new InputError("--proof", "applies only to --method bnb and fixed");
        if (options.Solver != SelectionSolver.Duality)
            yield return new InputError("--proof", "cannot be combined with --solver sdp");
    }

    /// <summary>The findings. They do not depend on the proof's reaching its file.</summary>
    /// <param name="problem">The scenario.</param>
    /// <param name="options">Valid ones.</param>
    /// <param name="budget">The method's.</param>
    /// <param name="solve">The method itself, which tells a listener of its tree.</param>
    /// <param name="path">Where the proof goes.</param>
    /// <param name="onUnwritten">Told why, if it does not get there.</param>
    public static Findings Run(
        ScaledProblem problem, SolveOptions options, Budget budget, Func<SearchListener, Findings> solve, string path, Action<Error> onUnwritten)
    {
        Findings? findings = null;
        var hasBegun = false;
        var selection = options.Method == Method.Fixed ? problem.Mask(options.Active.IfNone(problem.Scenario.Antennas.AllOn)) : [];
        var written = AtomicFile.Write(path, file =>
        {
            using var writer = new ProofWriter(problem, file, selection);
            hasBegun = true;
            findings = solve(writer.ListenerFor(problem));
            var wanted = ProofClaim.Needed(problem.Scenario, findings, options.Gap);
            var proven = selection.Length > 0 ? OneSelection(problem, selection, double.PositiveInfinity, wanted, writer) : EndTree(findings, writer);
            var claim = ProofClaim.Of(problem.Scenario, findings with { LowerBound = new(Math.Min(proven, findings.LowerBound.Value)) }, options.Gap);
            if (findings.Policy.IsSome && claim.Policy.IsNone)
            {
                var (policy, note) = options.Method == Method.Fixed ? (None, OnlyOnTheEdge) : WithRoomElsewhere(problem, options, budget);
                (claim, findings) = (claim with { Policy = policy }, findings with { Notes = findings.Notes.Add(note) });
            }

            writer.End(claim);
            if (proven < Math.Min(wanted, findings.LowerBound.Value) * (1 - options.Gap))
                findings = findings with { Notes = findings.Notes.Add(WeakerThanResult) };
        }).Run();

        // A search that began and gave nothing has failed for a cause of its own.
        if (hasBegun && findings is null)
            written.ThrowIfFail();
        written.IfFail(onUnwritten);
        return findings ?? solve(SearchListener.Silent);
    }

    /// <summary>Writes the tree of one selection, and returns its bound. Cells are tried if that is short of what is wanted.</summary>
    public static double OneSelection(ScaledProblem problem, bool[] selection, double cutoff, double wanted, ProofWriter writer)
    {
        var answer = ExactSolver.Answer(problem, selection, cutoff, new(problem));
        var (bound, evidence) = (answer.Verdict.LowerBound, answer.Evidence(cutoff));
        if (bound < wanted && SelectionCells.Apply(problem) && SelectionCells.Search(problem, selection, wanted, new(problem)) is var cells && cells.Bound > bound)
        {
            writer.Write(body => new TreeEncoding(problem, TreeEncoding.CellsOf(problem), body).OneSelection(cells.Steps));
            return cells.Bound;
        }

        writer.Write(body => new TreeEncoding(problem, null, body).OneSelection([.. selection], evidence));
        return bound;
    }

    /// <summary>A second search, with slightly higher targets and lower caps. The note says what became of it.</summary>
    private static (Option<Policy> Policy, string Note) WithRoomElsewhere(ScaledProblem problem, SolveOptions options, Budget budget)
    {
        if (budget.IsSpent)
            return (None, StrictPolicy.NoneFound);
        var harder = new ScaledProblem(StrictPolicy.Harder(problem.Scenario)).Until(problem.Deadline);
        var quiet = new Budget(options with { TimeLimit = budget.Remaining }, cancellation: budget.Cancellation);
        var found = BranchAndBound.Run(harder, Incumbent.None, options with { Cutoff = None }, quiet, SearchListener.Silent);
        var policy = found.Policy.Bind(near => StrictPolicy.Cheapest(problem.Scenario, near));
        return (policy, policy.IsSome ? OtherAntennas : found.Policy.IsNone && found.IsDecided ? OnlyOnTheEdge : StrictPolicy.NoneFound);
    }

    private static double EndTree(Findings findings, ProofWriter writer)
    {
        writer.Write(body => body.WriteKind('E'));
        return findings.LowerBound.Value;
    }
}
