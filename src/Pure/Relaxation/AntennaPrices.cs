using System.Collections.Immutable;
using FdDas.Beamforming;

namespace FdDas.Relaxation;

/// <summary>
/// Prices d_l = c_D + ρ_l on radiated power. Any ρ ≥ 0 gives a valid bound once ρ_l Pmax_l is refunded to each active antenna.
/// </summary>
/// <param name="Inverse">1/d_l; zero for an antenna that may not radiate.</param>
/// <param name="Refund">ρ_l Pmax_l.</param>
/// <param name="AreValid">False where an antenna's power is free and unlimited, so that the downlink bounds nothing.</param>
internal sealed record AntennaPrices(ImmutableArray<double> Inverse, ImmutableArray<double> Refund, bool AreValid)
{
    /// <summary>The prices with no cap binding.</summary>
    public static AntennaPrices Lowest(ScaledProblem problem) => Of(problem, problem.AntennaCap.Select(cap => Floor(problem, cap)).ToArray());

    /// <summary>The best prices for given x: d_l = |x_l|/√Pmax_l where that is above the floor. Profit is |x_l|²/d_l.</summary>
    [MethodImpl(Hot)]
    public AntennaPrices Refined(ScaledProblem problem, ReadOnlySpan<double> profit, double worthwhile)
    {
        var gain = 0.0;
        for (var l = 0; l < profit.Length; l++)
        {
            if (Refund[l] > 0 || profit[l] * Inverse[l] > problem.AntennaCap[l])
            {
                var best = Best(problem, profit, l);
                gain += profit[l] + Refund[l] - (profit[l] / (Inverse[l] * best)) - ((best - problem.DownlinkCost) * problem.AntennaCap[l]);
            }
        }

        if (!(gain > worthwhile))
            return this;
        var prices = new double[profit.Length];
        for (var l = 0; l < prices.Length; l++)
            prices[l] = Best(problem, profit, l);
        return Of(problem, prices);
    }

    private double Best(ScaledProblem problem, ReadOnlySpan<double> profit, int l) =>
        Inverse[l] > 0 ? Math.Max(Floor(problem, problem.AntennaCap[l]), Math.Sqrt(profit[l] / (Inverse[l] * problem.AntennaCap[l]))) : double.PositiveInfinity;

    /// <summary>With η = 0 a price must still be positive; this one refunds 1e-7 of an active antenna's cost.</summary>
    private static double Floor(ScaledProblem problem, double cap) =>
        cap == 0 ? double.PositiveInfinity : problem.DownlinkCost > 0 ? problem.DownlinkCost : 1e-7 * problem.PowerScale / cap;

    private static AntennaPrices Of(ScaledProblem problem, double[] prices) => new(
        [.. prices.Select(price => price > 0 ? 1 / price : 0)],
        [.. prices.Select((price, l) => double.IsFinite(price) ? ScaledProblem.Charge(price - problem.DownlinkCost, problem.AntennaCap[l]) : 0)],
        prices.All(price => price > 0));
}
