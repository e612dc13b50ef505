using FdDas.Benders;
using FdDas.Scheduling;
using FdDas.Semidefinite;
using FdDas.Solutions;
using static System.FormattableString;

namespace FdDas.Literal;

/// <summary>The paper's Table II on the big-M set, with nothing added: no rounding, repair or search.</summary>
internal sealed class LiteralSca(BigMData data, SdpSolver solver)
{
    private const int DefaultIterations = 50;

    /// <summary>A subproblem solved less accurately than this gives no iterate.</summary>
    private const double UsableError = 1e-4;

    private readonly BigMProblem problem = new(data, Goal.Power);

    /// <summary>Every iterate. The default start is s = ½, where the first subproblem is the continuous relaxation.</summary>
    public (Arr<PenaltyIterate> Iterates, StopReason Reason) Iterate(SolveOptions options, Budget budget)
    {
        var penalty = options.Penalty.Match(phi => phi.Value, () => 10 * data.AntennaCap.Max(cap => cap));
        var s = StartingPoint.Of(options, data.Antennas).IfNone(() => Enumerable.Repeat(0.5, data.Antennas).ToArr());
        var iterates = Arr<PenaltyIterate>.Empty;
        while (iterates.Count < options.IterationLimit.IfNone(DefaultIterations))
        {
            var answer = solver(PenaltyIterate.Subproblem(data, problem, s, penalty));
            if (answer.Status is not (SdpStatus.Solved or SdpStatus.Inaccurate) || answer.Error > UsableError)
                return (iterates, budget.IsSpent ? budget.Reason : StopReason.NumericalTrouble);

            var next = PenaltyIterate.From(data, problem, answer, penalty);
            iterates = iterates.Add(next);
            budget.Report(next.ToTrace(iterates.Count));
            if (next.IsNear(s))
                return (iterates, StopReason.Completed);
            s = next.S;
        }

        return (iterates, StopReason.IterationLimit);
    }

    /// <summary>A proven bound from the continuous relaxation; infinite where the big-M set is proven empty.</summary>
    public double Bound()
    {
        double Proven(SdpPoint point) => problem.FeasibilityCut(point).Least > 0 ? double.PositiveInfinity : problem.OptimalityCut(point).Least;
        var circuits = Cut.CircuitPower(data.Scenario);
        var bound = Proven(solver(problem.OverBox(circuits.Slopes), point => -Proven(point)).Point);
        return bound > circuits.Least ? bound : circuits.Least;
    }

    public Solution Solve(SolveOptions options, Budget budget)
    {
        var bound = Bound();
        var (iterates, reason) = double.IsPositiveInfinity(bound) ? ([], StopReason.Completed) : Iterate(options, budget);
        var ending = iterates.IsEmpty ? new Solution() : Ending(iterates[^1]);
        return ending with
        {
            LowerBound = new(bound),
            Trace = iterates.Select((iterate, i) => iterate.ToTrace(i + 1)).ToArr(),
            StopReason = reason,
            Work = ending.Work with { Relaxations = iterates.Count + 1, Iterations = iterates.Count },
        };
    }

    private Solution Ending(PenaltyIterate last)
    {
        if (!last.IsBinary)
        {
            var note = $"SCA ended at the fractional s = ({string.Join(", ", last.S.Select(s => Invariant($"{s:G7}")).ToArray())}). "
                + $"That is no policy, and its objective of {new Watts(last.Power)} is not a power that the network can reach.";
            var notes = BeamRecovery.RankNotes(last.EigenvalueRatios).Prepend(note).ToArr();
            return new() { FractionalPoint = last.S, EigenvalueRatios = last.EigenvalueRatios, Notes = notes };
        }

        var findings = SdpSelection.Solve(new SelectionModel(data.Scenario, Cut.Nearest(last.S), data.BeamCap), solver);
        var misled = findings.LowerBound.Value > last.Power * (1 + 1e-3);
        var needs = findings.Policy.IsSome ? $"needs {findings.LowerBound}" : "has no policy";
        var warning = Invariant($"SCA ended within {PenaltyIterate.Resolution:0e0} of a binary s with an objective of {new Watts(last.Power)}, ")
            + $"but that selection {needs}.";
        return misled ? findings with { Notes = findings.Notes.Add(warning) } : findings;
    }
}
