using FdDas.Numerics;
using FdDas.Problem.ChannelErrors;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Prices;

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
    /// <summary>What channel errors add to each d_l within a region. <see cref="Inverse"/> includes it.</summary>
    public ErrorCharges? Errors { get; private init; }

    /// <summary>The prices with no cap binding.</summary>
    public static AntennaPrices Lowest(ScaledProblem problem) => Of(problem, l => Floor(problem, l), null);

    /// <summary>The same multipliers, with what errors are sure to add in another region.</summary>
    public AntennaPrices On(ScaledProblem problem, Region region)
    {
        if (ErrorBounds.On(problem, region) is not { } bounds)
            return this;
        var multipliers = Errors?.Multipliers ?? Frozen(new double[problem.UplinkUsers]);
        var charges = ErrorCharges.Of(problem, bounds, multipliers, Rho.AsSpan());
        return With(problem, charges with { Stiffness = Errors?.Stiffness ?? charges.Stiffness });
    }

    /// <summary>1/(c_D + ρ_l), which holds in any region.</summary>
    [MethodImpl(Inline)]
    public double InverseWithoutErrors(ScaledProblem problem, int l) =>
        Errors is null || Inverse[l] == 0 ? Inverse[l] : 1 / (problem.Costs.Downlink + Rho[l]);

    private AntennaPrices With(ScaledProblem problem, ErrorCharges? errors) =>
        Of(problem, l => Math.Max(Floor(problem, l), problem.Costs.Downlink + Rho[l]), errors);

    /// <summary>
    /// The best prices for given x and s, if they raise the bound by more than <paramref name="worthwhile"/>; otherwise
    /// these. Saving is Σ_k |x_kl|²/d_l.
    /// </summary>
    [MethodImpl(Hot)]
    public AntennaPrices Refined(ScaledProblem problem, ReadOnlySpan<double> s, ReadOnlySpan<double> saving, double worthwhile)
    {
        var gain = 0.0;
        for (var l = 0; l < saving.Length; l++)
        {
            if (!(CapCharge[l] > 0 || saving[l] * Inverse[l] > problem.AntennaCap[l]))
                continue;
            var best = Best(problem, saving[l], l);
            var charge = (best - problem.Costs.Downlink) * problem.AntennaCap[l];
            gain += saving[l] + CapCharge[l] - (saving[l] / (Inverse[l] * (best + ForErrors(l)))) - charge;
        }

        if (gain > worthwhile)
            return BestFor(problem, saving.ToArray());
        if (Errors is null)
            return this;
        var errors = ErrorMultipliers.Refined(problem, Errors, Rho.AsSpan(), Inverse.AsSpan(), s, saving, worthwhile);
        return ReferenceEquals(errors, Errors) ? this : With(problem, errors);
    }

    private static double Floor(ScaledProblem problem, int l)
    {
        var cap = problem.AntennaCap[l];
        if (cap == 0)
            return double.PositiveInfinity;
        var cost = problem.Costs.Downlink;
        return cost > 0 ? cost : Tolerances.Relaxing.PriceFloor * problem.PowerScale / cap;
    }

    private static AntennaPrices Of(ScaledProblem problem, Func<int, double> priceOf, ErrorCharges? errors)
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
            inverse[l] = isUsable ? 1 / (price + (errors?.Prices[l] ?? 0)) : 0;
            charge[l] = Costs.Charge(rho[l], problem.AntennaCap[l]);
            areValid &= isUsable;
        }

        return new(Frozen(rho), Frozen(inverse), Frozen(charge), areValid) { Errors = errors };
    }

    /// <summary>What errors add rests on ρ, so it is found again.</summary>
    private AntennaPrices BestFor(ScaledProblem problem, double[] saving)
    {
        var best = Of(problem, l => Best(problem, saving[l], l), Errors);
        return Errors is null ? best : best.On(problem, Errors.Bounds.Region);
    }

    private double ForErrors(int l) => Errors?.Prices[l] ?? 0;

    /// <summary>d_l = ‖x_l‖/√Pmax_l, where that is above the floor.</summary>
    private double Best(ScaledProblem problem, double saving, int l) => Inverse[l] > 0
        ? Math.Max(Floor(problem, l), Math.Sqrt(saving / (Inverse[l] * problem.AntennaCap[l])) - ForErrors(l))
        : Floor(problem, l);
}
