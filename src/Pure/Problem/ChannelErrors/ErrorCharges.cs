using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Problem.ChannelErrors;

/// <summary>
/// What channel errors add to the price of each antenna's watt within a region; docs/receivers.md derives it. They
/// raise the uplink's powers by at least γ_j b_j·p/A_j, and the downlink's noise by e_k·p, which costs at least α_k.
/// Under MRC, user j's cap also needs 1 + b_j·p ≤ A_j Pmax_j/γ_j, which has the multiplier μ_j.
/// </summary>
/// <param name="Bounds">b and A on the region.</param>
/// <param name="Multipliers">μ ≥ 0.</param>
/// <param name="Prices">The addition to each d_l.</param>
/// <param name="Caps">Σ_j μ_j (1 − A_j Pmax_j/γ_j), which a cut at these prices must add.</param>
internal sealed record ErrorCharges(
    ErrorBounds Bounds, ImmutableArray<double> Multipliers, ImmutableArray<double> Prices, LinearBound Caps)
{
    /// <summary>How fast each μ_j rises as its constraint is broken. It only steers.</summary>
    public ImmutableArray<double> Stiffness { get; init; } = Frozen(new double[Multipliers.Length]);

    /// <summary>The prices without errors are c_D + ρ_l.</summary>
    [MethodImpl(Hot)]
    public static ErrorCharges Of(
        ScaledProblem problem, ErrorBounds bounds, ImmutableArray<double> multipliers, ReadOnlySpan<double> rho)
    {
        var prices = new double[problem.Antennas];
        var slope = new double[problem.Antennas];
        var constant = 0.0;
        for (var j = 0; j < multipliers.Length; j++)
        {
            var weight = multipliers[j] + PerNoise(problem, bounds, j, problem.Costs.Uplink[j]);
            constant += multipliers[j];
            for (var l = 0; l < prices.Length; l++)
            {
                prices[l] += Costs.Charge(bounds.LeastNoise[j][l], weight);
                slope[l] -= Costs.Charge(multipliers[j], problem.Uplink[j, l].AbsSquared() / problem.LeastGain(j));
            }
        }

        AddDownlink(problem, bounds, rho, prices);
        foreach (ref var price in prices.AsSpan())
            price = double.IsFinite(price) ? price * (1 - Tolerances.Margin.Cut) : 0;
        return new(bounds, multipliers, Frozen(prices), new(constant, Frozen(slope)));
    }

    /// <summary>What one more unit of noise at receiver j costs at least, at this price for user j's watt.</summary>
    private static double PerNoise(ScaledProblem problem, ErrorBounds bounds, int j, double price) =>
        bounds.MostStrength[j] > 0 ? price * problem.UplinkTarget[j] / bounds.MostStrength[j] : 0;

    /// <summary>α_k is at least Γ_k/Σ_l (|h_kl|²/d_l), over the antennas that the region allows.</summary>
    [MethodImpl(Hot)]
    private static void AddDownlink(
        ScaledProblem problem, ErrorBounds bounds, ReadOnlySpan<double> rho, double[] prices)
    {
        var alpha = new double[problem.DownlinkUsers];
        for (var k = 0; k < alpha.Length; k++)
        {
            var gain = 0.0;
            for (var l = 0; l < prices.Length; l++)
            {
                if (bounds.Region.Allows(l) && problem.Caps.Antenna[l] > 0)
                    gain += problem.Downlink[k, l].AbsSquared() / (problem.Costs.Downlink + rho[l] + prices[l]);
            }

            alpha[k] = gain > 0 ? problem.DownlinkTarget[k] / gain : 0;
        }

        for (var k = 0; k < alpha.Length; k++)
        {
            for (var l = 0; l < prices.Length; l++)
                prices[l] += alpha[k] * bounds.Variances.Downlink[k, l];
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var harm = 0.0;
            for (var k = 0; k < alpha.Length; k++)
                harm += alpha[k] * problem.Cross(j, k);
            for (var l = 0; l < prices.Length; l++)
                prices[l] += PerNoise(problem, bounds, j, harm) * bounds.LeastNoise[j][l];
        }
    }
}
