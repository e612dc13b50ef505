using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Scheduling;
using FdDas.Semidefinite;

namespace FdDas.Literal;

/// <summary>
/// The next iterate of Table II from the tangent at s; none where its subproblem could not be solved.
/// </summary>
internal delegate Option<PenaltyIterate> PenaltyStep(Arr<double> s, double penalty, Option<PenaltyIterate> last);

/// <summary>A way to solve the convex problems over the set D.</summary>
/// <param name="Bound">A proven bound from the continuous relaxation; infinite where D is proven empty.</param>
/// <param name="Step">SCA's subproblem.</param>
/// <param name="Selection">The problem at a binary s.</param>
internal sealed record ScaSteps(Func<double> Bound, PenaltyStep Step, Func<Arr<int>, Findings> Selection)
{
    /// <summary>By the <see cref="FullProgram"/>, which must fit.</summary>
    public static ScaSteps Full(BigMData data, SdpSolver solver)
    {
        var problem = new BigMProblem(data, BigMGoal.Power);
        var circuits = Cut.CircuitPower(data.Scenario);
        double Proven(SdpPoint point) =>
            problem.FeasibilityCut(point).Least > 0 ? double.PositiveInfinity : problem.OptimalityCut(point).Least;

        double Bound()
        {
            var bound = Proven(solver(problem.OverBox(circuits.Slopes), point => -Proven(point)).Point);
            return bound > circuits.Least ? bound : circuits.Least;
        }

        Option<PenaltyIterate> Step(Arr<double> s, double penalty, Option<PenaltyIterate> last) =>
            solver(problem.OverBox(PenaltyIterate.Slopes(data, s, penalty)))
                is { Status: SdpStatus.Solved or SdpStatus.Inaccurate, Error: <= Tolerances.Literal.UsableStep } answer
                ? PenaltyIterate.From(data, problem, answer, penalty)
                : None;

        return new(Bound, Step, active =>
            SdpSelection.Solve(new SelectionModel(data.Scenario, active, data.BeamCap), solver));
    }

    /// <summary>The same steps, each given up once the budget is overdue.</summary>
    public ScaSteps Within(Budget budget) => new(
        () => budget.UnlessOverdue(Bound).IfNone(0),
        (s, penalty, last) => budget.UnlessOverdue(() => Step(s, penalty, last)).IfNone(Option<PenaltyIterate>.None),
        active => budget.UnlessOverdue(() => Selection(active)).IfNone(new Findings()));

    /// <summary>With W̃ and P̃ eliminated, at any N.</summary>
    public static ScaSteps Eliminated(BigMData data, EliminatedPrimal primal) => new(
        () => DownlinkRelaxation.OfPower(data).Bound,
        (s, penalty, last) => EliminatedStep.From(
            data,
            s,
            penalty,
            last.Bind(iterate => iterate.Bracket).Map(bracket => bracket.Point),
            (scenario, active) => primal.Solve(scenario, active).Policy),
        active => primal.Solve(data.Scenario, active));
}
