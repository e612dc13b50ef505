using FdDas.Numerics;
using FdDas.Problem.ChannelErrors;
using FdDas.Problem.Selections;

namespace FdDas.Problem.Prices;

/// <summary>
/// Prices d_l = c_D + ρ_l on radiated power, where ρ_l sums the multipliers of the <see cref="PowerCaps"/> that hold
/// antenna l. A bound at these prices holds once their <see cref="Charge"/> is subtracted.
/// </summary>
/// <param name="Rho">ρ_l; zero for an antenna that may not radiate.</param>
/// <param name="Inverse">1/d_l; zero for an antenna that may not radiate.</param>
/// <param name="Shared">The multipliers of the shared caps, which ρ_l includes.</param>
/// <param name="Charge">Each cap times its multiplier: the shared ones, and an antenna's own while it is active.</param>
/// <param name="AreValid">False where power is free and unlimited, so that the downlink bounds nothing.</param>
internal sealed record AntennaPrices(
    ImmutableArray<double> Rho,
    ImmutableArray<double> Inverse,
    ImmutableArray<double> Shared,
    LinearBound Charge,
    bool AreValid)
{
    /// <summary>A shared cap's multiplier only steers, and is found to this many bits.</summary>
    private const int Halvings = 24;

    /// <summary>What channel errors add to each d_l within a region. <see cref="Inverse"/> includes it.</summary>
    public ErrorCharges? Errors { get; private init; }

    /// <summary>The prices with no cap binding.</summary>
    public static AntennaPrices Lowest(ScaledProblem problem) =>
        Of(problem, l => Floor(problem, l), Frozen(new double[problem.Caps.Shared.Length]), null);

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

    /// <summary>
    /// The best prices for given x and s, if they raise the bound by more than <paramref name="worthwhile"/>; otherwise
    /// these. Saving is Σ_k |x_kl|²/d_l.
    /// </summary>
    [MethodImpl(Hot)]
    public AntennaPrices Refined(ScaledProblem problem, ReadOnlySpan<double> s, ReadOnlySpan<double> saving, double worthwhile)
    {
        if (MayGain(problem, saving) && BestFor(problem, s.ToArray(), saving.ToArray()) is var best
            && GainOf(best, s, saving) > worthwhile)
        {
            // What errors add rests on ρ, so it is found again.
            return Errors is null ? best : best.On(problem, Errors.Bounds.Region);
        }

        if (Errors is null)
            return this;
        var errors = ErrorMultipliers.Refined(problem, Errors, Rho.AsSpan(), Inverse.AsSpan(), s, saving, worthwhile);
        return ReferenceEquals(errors, Errors) ? this : With(problem, errors);
    }

    private static double Floor(ScaledProblem problem, int l)
    {
        var cap = problem.Caps.Antenna[l];
        if (cap == 0)
            return double.PositiveInfinity;
        var cost = problem.Costs.Downlink;
        return cost > 0 ? cost : Tolerances.Relaxing.PriceFloor * problem.PowerScale / cap;
    }

    /// <summary>The price is raised to what the shared caps charge; the rest is the antenna's own multiplier.</summary>
    private static AntennaPrices Of(
        ScaledProblem problem, Func<int, double> priceOf, ImmutableArray<double> shared, ErrorCharges? errors)
    {
        var caps = problem.Caps;
        var surcharges = caps.Surcharges(shared.AsSpan());
        var rho = new double[problem.Antennas];
        var inverse = new double[problem.Antennas];
        var own = new double[problem.Antennas];
        var areValid = true;
        for (var l = 0; l < rho.Length; l++)
        {
            var least = problem.Costs.Downlink + surcharges[l];
            var price = Math.Max(priceOf(l), least);
            var isUsable = price > 0 && (double.IsFinite(price) || caps.Antenna[l] == 0);
            rho[l] = double.IsFinite(price) ? price - problem.Costs.Downlink : 0;
            inverse[l] = isUsable ? 1 / (price + (errors?.Prices[l] ?? 0)) : 0;
            own[l] = double.IsFinite(price) ? Costs.Charge(price - least, caps.Antenna[l]) : 0;
            areValid &= isUsable;
        }

        var charge = new LinearBound(caps.SharedCharge(shared.AsSpan()), Frozen(own));
        return new(Frozen(rho), Frozen(inverse), shared, charge, areValid) { Errors = errors };
    }

    private AntennaPrices With(ScaledProblem problem, ErrorCharges? errors) =>
        Of(problem, l => Math.Max(Floor(problem, l), problem.Costs.Downlink + Rho[l]), Shared, errors);

    /// <summary>False where no cap is broken or has a multiplier, as is usual.</summary>
    [MethodImpl(Hot)]
    private bool MayGain(ScaledProblem problem, ReadOnlySpan<double> saving)
    {
        for (var l = 0; l < saving.Length; l++)
        {
            if (Charge.Slope[l] > 0 || saving[l] * Inverse[l] > problem.Caps.Antenna[l])
                return true;
        }

        return !Shared.IsEmpty;
    }

    /// <summary>
    /// At a price d, antenna l would radiate s_l ‖x_l‖²/d². Its own cap needs d ≥ ‖x_l‖/√Pmax_l, and the shared ones
    /// ration what is left.
    /// </summary>
    private AntennaPrices BestFor(ScaledProblem problem, double[] s, double[] saving)
    {
        var caps = problem.Caps;
        var energy = Tabulate(saving.Length, l => Inverse[l] > 0 ? saving[l] / Inverse[l] : 0);
        var own = Tabulate(saving.Length, l => Inverse[l] > 0
            ? Math.Max(Floor(problem, l), Math.Sqrt(energy[l] / caps.Antenna[l]) - ForErrors(l))
            : Floor(problem, l));
        double Load(int l, double surcharge) =>
            s[l] * energy[l] / Square(Math.Max(own[l], problem.Costs.Downlink + surcharge) + ForErrors(l));
        var highest = 0.0;
        foreach (var row in caps.Shared)
            highest = Math.Max(highest, Math.Sqrt(row.Antennas.Sum(l => s[l] * energy[l]) / row.Watts));
        var shared = double.IsFinite(highest) ? Frozen(caps.Rationing(Load, highest, Halvings)) : Shared;
        return Of(problem, l => own[l], shared, Errors);
    }

    /// <summary>
    /// How far other prices raise the cut. Where a shared cap's multiplier moves, that is at s; elsewhere it is with
    /// each antenna on, since its slope decides whether it is flipped.
    /// </summary>
    private double GainOf(AntennaPrices other, ReadOnlySpan<double> s, ReadOnlySpan<double> saving)
    {
        var isShared = Charge.Constant > 0 || other.Charge.Constant > 0;
        var gain = Charge.Constant - other.Charge.Constant;
        for (var l = 0; l < saving.Length; l++)
        {
            var saved = Inverse[l] > 0 ? saving[l] * (1 - (other.Inverse[l] / Inverse[l])) : 0;
            gain += (isShared ? s[l] : 1) * (saved + Charge.Slope[l] - other.Charge.Slope[l]);
        }

        return gain;
    }

    private double ForErrors(int l) => Errors?.Prices[l] ?? 0;
}
