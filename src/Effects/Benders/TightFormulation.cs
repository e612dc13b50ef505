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
    public static TightFormulation Of(ScaledProblem problem, SolveOptions options, Budget budget, Func<Arr<int>, Findings> solve)
    {
        var (cuts, first) = StartingPoint.Of(options, problem.Antennas).Match(s => Cold(problem, s, budget), () => Warm(problem, options, budget));
        var blank = new BendersState(problem.Scenario) { Bound = cuts.Root.Bound };
        return new(
            double.IsPositiveInfinity(blank.Bound) ? blank : blank with { Cuts = blank.Cuts.AddRange(cuts.AtRoot()), Next = first },
            active => new(active, solve(active), cuts.At(active)));
    }

    public BendersState Run(SolveOptions options, Budget budget) => BendersLoop.Run(Start, Primal, options, budget);

    private static (TightCuts, Arr<int>) Cold(ScaledProblem problem, Arr<double> start, Budget budget)
    {
        var root = budget.Last(RootRelaxation.Stretches(problem, new(problem)));
        return (new(problem, root), Cut.Nearest(start));
    }

    private static (TightCuts, Arr<int>) Warm(ScaledProblem problem, SolveOptions options, Budget budget)
    {
        var sca = Sca.Run(problem, Incumbent.None, options with { IterationLimit = None }, budget, new(problem));
        var first = sca.Findings.Policy.Match(policy => policy.Active, () => Cut.Nearest(sca.Root.State.Point.ToArr()));
        return (new(problem, sca.Root), first);
    }
}
