using FdDas.Goals.Targets;
using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Search.Tree;

namespace FdDas.Goals;

/// <summary>The greatest common margin: by bisection on one selection, and by climbing from one selection to the next.</summary>
internal sealed class MarginSearch(GoalRun run)
{
    private readonly ExactSolver.Workspace workspace = new(run.Problem);
    private readonly double width = MarginBracket.WidthFor(run.Options.GapOrDefault);
    private MarginBracket bracket = Reposing.FirstBracket(run.Problem, run.Options.PowerLimit);
    private Option<Policy> best;

    public GoalFindings Run()
    {
        if (run.Options.Active.Case is Arr<int> active)
            bracket = Bisect(run.Problem.Mask(active), width);
        else
            ChooseAntennas();
        return new(best, bracket.Bound, run.Work) { WhyOpen = TargetTrial.WhyUndecided(run.Problem) };
    }

    private void ChooseAntennas()
    {
        var scenario = run.Problem.Scenario;
        var searched = run.Options.TotalPower.IsSome
            ? run.Problem
            : new ScaledProblem(Reposing.WithoutCircuits(scenario)).Until(run.Problem.Deadline);
        Climb(run.Problem.Mask(scenario.Antennas.AllOn()));

        // SCA alone finds good selections and the relaxation's bound quickly. It is not worth asking finely.
        const double Rough = 0.2;
        while (run.MayGoOn && bracket.Next(Math.Max(width, Rough)).Case is double margin)
            Try(searched, margin, 0, null);

        bracket = bracket.WithoutUndecided();
        SearchTree? tree = null;
        while (run.MayGoOn && bracket.NextAbove(width).Case is double margin)
            tree = Try(searched, margin, long.MaxValue, tree).Tree;
    }

    private TargetTrial Try(ScaledProblem searched, double margin, long nodes, SearchTree? earlier)
    {
        var trial = TargetTrial.OnAnySelection(run, Reposing.Raised(searched, margin), nodes, earlier, Report);
        bracket = bracket.After(margin, trial.Answer);
        if (trial.Answer == Feasibility.Met)
        {
            best = trial.Policy;
            Climb([.. trial.Found.Selection]);
        }

        Report();
        return trial;
    }

    /// <summary>Raises the best margin to that of one selection.</summary>
    private void Climb(bool[] selection) => bracket = bracket.After(Bisect(selection, width / 4).Reached, Feasibility.Met);

    /// <summary>What is known of one selection, from the best margin so far upwards. It keeps any better policy.</summary>
    private MarginBracket Bisect(bool[] selection, double within)
    {
        var own = bracket.WithoutUndecided();

        // Until there is a policy, it goes on through the grace after a time limit.
        while (!(best.IsSome ? run.Budget.IsSpent : run.Budget.IsOverdue) && own.Next(within).Case is double margin)
        {
            var trial = TargetTrial.OnSelection(run, Reposing.Raised(run.Problem, margin), selection, workspace);
            own = own.After(margin, trial.Answer);
            best = trial.Policy || best;
            run.Report(own.Reached, run.Options.Active.IsSome ? own.Bound : bracket.Bound);
        }

        return own;
    }

    private void Report() => run.Report(bracket.Reached, bracket.Bound);
}
