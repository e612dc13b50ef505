using FdDas.OneSelection;
using FdDas.OneSelection.Batch;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Search.Heuristics;

/// <summary>
/// Tabu search over adding, dropping and swapping antennas. The cost of nulling self-interference jumps from one
/// selection to the next, so plain descent stops early; this search takes the best allowed move even uphill.
/// From an infeasible selection it moves towards a feasible uplink.
/// </summary>
internal static class TabuSearch
{
    /// <summary>Scores of infeasible selections start here, above any power.</summary>
    private const double Infeasible = 1e100;

    private const int MostExactSolves = 6;

    /// <summary>Its length: fixed work, not time, so that the answer repeats.</summary>
    public static int MostSteps(ScaledProblem problem) =>
        (int)Math.Clamp(1e8 / problem.SelectionCost, 10, Math.Min(400, 10 + (20 * problem.Antennas)));

    /// <summary>Whether its exact solves, which under MMSE can each be long, have used up their share of work.</summary>
    public static bool IsExhausted(ScaledProblem problem, TabuState state) => state.Iterations > MostIterations(problem);

    /// <summary>That share, in iterations of the duality solver.</summary>
    public static long MostIterations(ScaledProblem problem) =>
        (long)Math.Clamp((ReceiverModel.Of(problem).FollowsBeams ? 8e8 : 2e9) / problem.SelectionCost, 4000, 400_000);

    /// <summary>Moves to a selection and solves it.</summary>
    public static TabuState JumpTo(ScaledProblem problem, TabuState state, ReadOnlySpan<bool> selection, SearchWorkspace workspace) =>
        JumpTo(problem, state, selection, double.PositiveInfinity, workspace);

    /// <summary>The same, but a selection is solved only as far as it may be the best yet.</summary>
    public static TabuState StartAt(ScaledProblem problem, TabuState state, ReadOnlySpan<bool> selection, SearchWorkspace workspace) =>
        JumpTo(problem, state, selection, state.Best.Power, workspace);

    /// <summary>Takes the best allowed move, if there is one.</summary>
    [MethodImpl(Hot)]
    public static TabuState Step(ScaledProblem problem, MoveRanking ranking, TabuState state, SearchWorkspace workspace)
    {
        state = state with { Steps = state.Steps + 1 };
        var moves = Neighbourhood.Moves(state, ranking, workspace.Neighbourhood);
        if (moves.Count == 0)
            return state;

        var scores = Scores(problem, moves, ranking.Prices, state.IsFeasible, workspace);
        if (problem.Deadline.HasPassed)
            return state;
        var chosen = Least(scores);
        var power = double.PositiveInfinity;
        var best = state.Best;
        var solves = 0;
        var before = workspace.Solver.Duality.Iterations;

        // MMSE's bound is close and far cheaper than its policy, so it stands in for a move that is not the best yet.
        var isRough = ReceiverModel.Of(problem).FollowsBeams;
        while (solves < MostExactSolves && Least(scores) is var move && scores[move] < Math.Min(power, Infeasible))
        {
            var selection = moves.Selection(move, workspace.Selection);
            var answer = ExactSolver.Quickly(problem, selection, isRough ? best.Power : power, workspace.Solver);
            var verdict = answer.Verdict;
            var value = isRough && verdict.Reason == VerdictReason.AboveCutoff ? verdict.LowerBound : verdict.Power;
            best = best.Or(problem, selection, answer);
            chosen = value < power ? move : chosen;
            power = Math.Min(power, value);
            scores[move] = double.PositiveInfinity;
            solves++;
            if (problem.Deadline.HasPassed)
                break;
        }

        return state.After(moves[chosen]) with
        {
            Best = best,
            IsFeasible = double.IsFinite(power),
            Selections = state.Selections + moves.Count + solves,
            Iterations = state.Iterations + workspace.Solver.Duality.Iterations - before,
        };
    }

    private static TabuState JumpTo(
        ScaledProblem problem, TabuState state, ReadOnlySpan<bool> selection, double cutoff, SearchWorkspace workspace)
    {
        var before = workspace.Solver.Duality.Iterations;
        var answer = ExactSolver.Quickly(problem, selection, cutoff, workspace.Solver);
        return state with
        {
            Current = Frozen(selection.ToArray()),
            FrozenUntil = Frozen(new long[selection.Length]),
            Best = state.Best.Or(problem, selection, answer),
            IsFeasible = answer.Verdict.HasPolicy,
            Selections = state.Selections + 1,
            Iterations = state.Iterations + workspace.Solver.Duality.Iterations - before,
        };
    }

    /// <summary>A bound on each move's power, or for an infeasible one a score that grows with its shortfall.</summary>
    [MethodImpl(HotAtFirstCall)]
    private static double[] Scores(
        ScaledProblem problem, FlipSets moves, AntennaPrices prices, bool isFeasible, SearchWorkspace workspace)
    {
        var screen = new SelectionScreen(problem, moves, prices, workspace.Screen);
        var scores = new double[moves.Count];
        var least = double.PositiveInfinity;
        for (var first = 0; first < scores.Length && !problem.Deadline.HasPassed; first += Width)
        {
            var bounds = screen.Bounds(first, least);
            var shortfall = isFeasible ? Lanes.Zero : screen.Shortfall(first);
            for (var lane = 0; lane < Math.Min(Width, scores.Length - first); lane++)
            {
                scores[first + lane] = bounds[lane] < Infeasible ? bounds[lane] : Infeasible * (1 + shortfall[lane]);
                least = bounds[lane] > 0 ? Math.Min(least, bounds[lane]) : least;
            }
        }

        return scores;
    }

    [MethodImpl(Hot)]
    private static int Least(double[] scores)
    {
        var least = 0;
        for (var i = 1; i < scores.Length; i++)
            least = scores[i] < scores[least] ? i : least;
        return least;
    }
}
