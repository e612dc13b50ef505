using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search;

/// <summary>The multipliers behind the exact solver's verdict on one selection.</summary>
/// <param name="Selection">The selection.</param>
/// <param name="Y">α, then ψ.</param>
/// <param name="CapMultipliers">ρ, then λ.</param>
internal sealed record SelectionEvidence(
    ImmutableArray<bool> Selection, ImmutableArray<double> Y, ImmutableArray<double> CapMultipliers)
{
    /// <summary>Solves the selection again, to the same end. Null where its verdict rests on no multipliers.</summary>
    public static SelectionEvidence? Of(
        ScaledProblem problem, FlipSets selections, ExactVerdict verdict, SearchWorkspace workspace)
    {
        var selection = selections.Selection(verdict.Index, new bool[problem.Antennas]);
        var answer = DualitySolver.Solve(problem, selection, verdict.Cutoff, workspace.Solver.Duality);
        if (answer.Multipliers(problem).Case is not Multipliers found)
            return null;
        var evidence = new SelectionEvidence(
            [.. selection], [.. found.Alpha, .. found.Psi], [.. found.Rho, .. found.Lambda]);
        if (answer.Verdict.Reason == VerdictReason.BeyondCaps)
            evidence = evidence.Magnified(problem, Math.Min(verdict.Cutoff, problem.Ceiling));
        var isUsable = evidence.Y.Concat(evidence.CapMultipliers).All(value => value is >= 0 and < double.MaxValue);
        return isUsable ? evidence : null;
    }

    /// <summary>
    /// Where Σy is more than the caps allow anyone to spend at these prices, multiplying y and the prices raises the
    /// bound without end. These multipliers take it past the level.
    /// </summary>
    private SelectionEvidence Magnified(ScaledProblem problem, double level)
    {
        double[] costs = [.. Enumerable.Repeat(problem.Costs.Downlink, problem.Antennas), .. problem.Costs.Uplink];
        double[] limits =
        [
            .. problem.Caps.Antenna.Select((cap, l) => Selection[l] && problem.DownlinkUsers > 0 ? cap : 0),
            .. problem.UplinkReach,
        ];
        double[] prices = [.. costs.Zip(CapMultipliers, (cost, multiplier) => cost + multiplier)];
        var radiated = problem.Caps.MostCharged(Tabulate(problem.Antennas, l => limits[l] > 0 ? prices[l] : 0));
        var excess = Y.Sum() - radiated - prices.Zip(limits, Costs.Charge).Skip(problem.Antennas).Sum();
        var factor = 1 + (2 * level / excess);
        return this with
        {
            Y = [.. Y.Select(y => factor * y)],
            CapMultipliers = [.. prices.Select((price, a) => limits[a] > 0 ? (factor * price) - costs[a] : 0)],
        };
    }
}
