using FdDas.Model.Solutions;
using FdDas.Paper.Benders;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Search;

namespace FdDas.Benders;

/// <summary>GBD on the tight formulation: the state before its first iteration, and its primal problem.</summary>
/// <param name="Start">Without a start in the options, its first selection is SCA's.</param>
/// <param name="Primal">Solves a selection and makes its cuts.</param>
internal sealed record TightFormulation(BendersState Start, Func<Arr<int>, Visit> Primal)
{
    /// <summary>The best policy that SCA found on the way to the first selection.</summary>
    public Incumbent Seen { get; private init; } = Incumbent.None;

    public static TightFormulation Of(ScaledProblem problem, SolveOptions options, Budget budget, Func<Arr<int>, Findings> solve)
    {
        var (root, first, seen) = StartingPoint.Of(options, problem.Antennas).Match(s => Cold(problem, s, budget), () => Warm(problem, options, budget));
        var cuts = new TightCuts(problem, root);
        var blank = new BendersState(problem.Scenario) { Bound = root.Bound };
        var start = root.IsInfeasible ? blank : blank with { Cuts = blank.Cuts.AddRange(cuts.AtRoot()), Next = first };
        return new(start, active => new(active, solve(active), cuts.At(active))) { Seen = seen };
    }

    public BendersState Run(SolveOptions options, Budget budget) => BendersLoop.Run(Start, Primal, options, budget);

    private static (RootRelaxation, Arr<int>, Incumbent) Cold(ScaledProblem problem, Arr<double> start, Budget budget) =>
        (budget.Last(RootRelaxation.Stretches(problem, new(problem))), Cut.Nearest(start), Incumbent.None);

    private static (RootRelaxation, Arr<int>, Incumbent) Warm(ScaledProblem problem, SolveOptions options, Budget budget)
    {
        var sca = Sca.Run(problem, Incumbent.None, options with { IterationLimit = None }, budget, new(problem));
        var first = sca.Findings.Policy.Match(policy => policy.Active, () => Cut.Nearest(sca.Root.State.Point.ToArr()));
        return (sca.Root, first, sca.Best);
    }
}
