using FdDas.Model.Physics;
using FdDas.Model.Solutions;
using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Scheduling;
using static System.FormattableString;

namespace FdDas.Literal;

/// <summary>The paper's Table II on the big-M set, with nothing added: no rounding, repair or search.</summary>
internal sealed class LiteralSca(BigMData data, ScaSteps steps)
{
    private const int DefaultIterations = 50;

    /// <summary>φ, in watts. The paper's simulations use 10 Pmax.</summary>
    public double Penalty(SolveOptions options) =>
        options.Penalty.Match(phi => phi.Value, () => 10 * data.AntennaCap.Max(cap => cap));

    /// <summary>Every iterate. The default start is s = ½, where the first subproblem is the continuous relaxation.</summary>
    public (Arr<PenaltyIterate> Iterates, StopReason Reason) Iterate(SolveOptions options, Budget budget)
    {
        var s = StartingPoint.Of(options, data.Antennas).IfNone(() => Enumerable.Repeat(0.5, data.Antennas).ToArr());
        var iterates = Arr<PenaltyIterate>.Empty;
        while (iterates.Count < options.IterationLimit.IfNone(DefaultIterations))
        {
            var last = iterates.IsEmpty ? None : Some(iterates[^1]);
            if (budget.IsSpent || steps.Step(s, Penalty(options), last).Case is not PenaltyIterate next)
                return (iterates, budget.IsSpent ? budget.Reason : StopReason.NumericalTrouble);

            iterates = iterates.Add(next);
            budget.Report(next.ToTrace(iterates.Count));
            if (next.IsNear(s))
                return (iterates, StopReason.Completed);
            s = next.S;
        }

        return (iterates, StopReason.IterationLimit);
    }

    /// <summary>
    /// How far exact steps can ever move an s_l, where the start is a selection with a policy and that is proven.
    /// </summary>
    public Option<double> Reach(SolveOptions options, double bound) =>
        from start in StartingPoint.Of(options, data.Antennas)
        where start.All(s => s is 0 or 1)
        from policy in steps.Selection(Cut.Nearest(start)).Policy
        let power = Formulas.Power(data.Scenario, policy).Total.Value
        from radius in Confinement.Radius(power, bound, Penalty(options))
        select radius;

    public Findings Solve(SolveOptions options, Budget budget)
    {
        var bound = steps.Bound();
        var (iterates, reason) = double.IsPositiveInfinity(bound) ? ([], StopReason.Completed) : Iterate(options, budget);
        var ending = iterates.IsEmpty ? new Findings() : Ending(iterates[^1]);
        var confinement = Reach(options, bound).Map(ScaNotes.Confined).AsEnumerable();
        return ending with
        {
            LowerBound = new(bound),
            Trace = iterates.Select((iterate, i) => iterate.ToTrace(i + 1)).ToArr(),
            StopReason = reason,
            Notes = ending.Notes.AddRange(ScaNotes.OfSteps(iterates)).AddRange(confinement),
            Work = ending.Work with { Relaxations = iterates.Count + 1, Iterations = iterates.Count },
        };
    }

    private Findings Ending(PenaltyIterate last)
    {
        if (!last.IsBinary)
        {
            var notes = BeamRecovery.RankNotes(last.EigenvalueRatios).Prepend(ScaNotes.Fractional(last)).ToArr();
            return new() { FractionalPoint = last.S, EigenvalueRatios = last.EigenvalueRatios, Notes = notes };
        }

        var findings = steps.Selection(Cut.Nearest(last.S));
        var misled = findings.LowerBound.Value > last.Power * (1 + Tolerances.Literal.Misleading);
        var needs = findings.Policy.IsSome ? $"needs {findings.LowerBound}" : "has no policy";
        var warning = Invariant($"SCA ended within {Tolerances.Literal.Resolution:0e0} of a binary s with an objective of {new Watts(last.Power)}, ")
            + $"but that selection {needs}.";
        return misled ? findings with { Notes = findings.Notes.Add(warning) } : findings;
    }
}
