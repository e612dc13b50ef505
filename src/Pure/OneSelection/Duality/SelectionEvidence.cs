using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Duality;

/// <summary>The multipliers behind the exact solver's bound on one selection.</summary>
internal abstract record SelectionEvidence;

/// <summary>A point of the dual.</summary>
/// <param name="Y">α, then ψ.</param>
/// <param name="Prices">c_D + ρ_l, then c_j + λ_j.</param>
/// <param name="BeyondCapsAt">If it shows that the caps cannot be kept, the cutoff that it was solved for.</param>
internal sealed record DualEvidence(ImmutableArray<double> Y, ImmutableArray<double> Prices, double? BeyondCapsAt) : SelectionEvidence
{
    /// <summary>y, and ρ followed by λ, that give the bound; null if they are not all finite.</summary>
    public (double[] Y, double[] CapMultipliers)? Multipliers(ScaledProblem problem, ImmutableArray<bool> selection)
    {
        double[] costs = [.. Enumerable.Repeat(problem.Costs.Downlink, problem.Antennas), .. problem.Costs.Uplink];
        double[] caps = [.. problem.Caps.Antenna.Select((cap, l) => selection[l] && problem.DownlinkUsers > 0 ? cap : 0), .. problem.UplinkCap];
        var multipliers = Tabulate(costs.Length, a => caps[a] > 0 ? SelectionAnswer.CapMultiplier(Prices[a], costs[a], caps[a]) : 0);
        double[] y = [.. Y];
        if (BeyondCapsAt is { } cutoff)
        {
            // Σy is more than the caps allow anyone to spend at these prices, so multiplying both raises the bound without end.
            double[] limits = [.. caps[..problem.Antennas], .. problem.UplinkReach];
            var prices = Tabulate(costs.Length, a => limits[a] > 0 ? costs[a] + multipliers[a] : 0);
            var spent = problem.Caps.MostCharged(prices[..problem.Antennas]) + prices.Zip(limits, Costs.Charge).Skip(problem.Antennas).Sum();
            var factor = 1 + (2 * Math.Min(cutoff, problem.Ceiling) / (y.Sum() - spent));
            y = [.. Y.Select(value => factor * value)];
            multipliers = Tabulate(costs.Length, a => limits[a] > 0 ? (factor * prices[a]) - costs[a] : 0);
        }

        return y.Concat(multipliers).All(value => value is >= 0 and < double.MaxValue) ? (y, multipliers) : null;
    }
}
