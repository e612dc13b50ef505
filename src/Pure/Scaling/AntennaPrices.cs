using FdDas.Numerics;
using FdDas.Selections;

namespace FdDas.Scaling;

/// <summary>
/// Prices d_l = c_D + ρ_l on radiated power, where ρ_l ≥ 0 is the multiplier of antenna l's cap (C3).
/// A bound at these prices holds once ρ_l Pmax_l is subtracted for each active antenna.
/// </summary>
/// <param name="Rho">ρ_l; zero for an antenna that may not radiate.</param>
/// <param name="Inverse">1/d_l; zero for an antenna that may not radiate.</param>
/// <param name="CapCharge">ρ_l Pmax_l.</param>
/// <param name="AreValid">False where power is free and unlimited, so that the downlink bounds nothing.</param>
internal sealed record AntennaPrices(
    ImmutableArray<double> Rho, ImmutableArray<double> Inverse, ImmutableArray<double> CapCharge, bool AreValid)
{
    /// <summary>The prices with no cap binding.</summary>
    public static AntennaPrices Lowest(ScaledProblem problem) => Of(problem, l => Floor(problem, l));

    /// <summary>
    /// The best prices for given x, if they raise the bound by more than <paramref name="worthwhile"/>; otherwise
    /// these. Saving is Σ_k |x_kl|²/d_l.
    /// </summary>
    [MethodImpl(Hot)]
    public AntennaPrices Refined(ScaledProblem problem, ReadOnlySpan<double> saving, double worthwhile)
    {
        var gain = 0.0;
        for (var l = 0; l < saving.Length; l++)
        {
            if (!(CapCharge[l] > 0 || saving[l] * Inverse[l] > problem.AntennaCap[l]))
                continue;
            var best = Best(problem, saving[l], l);
            var charge = (best - problem.Costs.Downlink) * problem.AntennaCap[l];
            gain += saving[l] + CapCharge[l] - (saving[l] / (Inverse[l] * best)) - charge;
        }

        return gain > worthwhile ? BestFor(problem, saving.ToArray()) : this;
    }

    private static double Floor(ScaledProblem problem, int l)
    {
        var cap = problem.AntennaCap[l];
        if (cap == 0)
            return double.PositiveInfinity;
        var cost = problem.Costs.Downlink;
        return cost > 0 ? cost : Tolerances.Relaxing.PriceFloor * problem.PowerScale / cap;
    }

    private static AntennaPrices Of(ScaledProblem problem, Func<int, double> priceOf)
    {
        var rho = new double[problem.Antennas];
        var inverse = new double[problem.Antennas];
        var charge = new double[problem.Antennas];
        var areValid = true;
        for (var l = 0; l < rho.Length; l++)
        {
            var price = priceOf(l);
            var isUsable = price > 0 && (double.IsFinite(price) || problem.AntennaCap[l] == 0);
            rho[l] = double.IsFinite(price) ? price - problem.Costs.Downlink : 0;
            inverse[l] = isUsable ? 1 / price : 0;
            charge[l] = Costs.Charge(rho[l], problem.AntennaCap[l]);
            areValid &= isUsable;
        }

        return new(Frozen(rho), Frozen(inverse), Frozen(charge), areValid);
    }

    private AntennaPrices BestFor(ScaledProblem problem, double[] saving) =>
        Of(problem, l => Best(problem, saving[l], l));

    /// <summary>d_l = ‖x_l‖/√Pmax_l, where that is above the floor.</summary>
    private double Best(ScaledProblem problem, double saving, int l) => Inverse[l] > 0
        ? Math.Max(Floor(problem, l), Math.Sqrt(saving / (Inverse[l] * problem.AntennaCap[l])))
        : Floor(problem, l);
}
