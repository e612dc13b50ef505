using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>The policies of a region that lie within limits, with the tangents that bound its parent.</summary>
internal sealed record Cell(Limits Limits, ImmutableArray<LiftedCut> Cuts);

/// <summary>A tangent to a convex constraint.</summary>
internal abstract record LiftedCut
{
    /// <summary>At most zero at every policy within the limits.</summary>
    public abstract LinearBound Row(LiftedModel model, Limits limits);
}

/// <summary>A tangent of the downlink: Σ_g d_g L_g ≥ 2 Σ_k ν_k σ_k − Σ_l s_l Σ_k |x_kl|²/d_l.</summary>
/// <param name="Prices">d_g, of each group's watt.</param>
/// <param name="Z">Its beams are x_k = Σ_t Z_tk h_t.</param>
/// <param name="Nu">ν.</param>
/// <param name="Saving">At least Σ_k |x_kl|²/d_l.</param>
internal sealed record PricedBeams(
    ImmutableArray<double> Prices, ImmutableArray<Complex> Z, ImmutableArray<double> Nu, ImmutableArray<double> Saving)
    : LiftedCut
{
    [MethodImpl(Hot)]
    public override LinearBound Row(LiftedModel model, Limits limits)
    {
        Span<Term> terms = stackalloc Term[Saving.Length + Prices.Length + Nu.Length];
        for (var l = 0; l < Saving.Length; l++)
            terms[l] = new(l, -Saving[l]);
        for (var g = 0; g < Prices.Length; g++)
            terms[Saving.Length + g] = new(model.Load(g), -Prices[g]);
        for (var k = 0; k < Nu.Length; k++)
            terms[^(k + 1)] = new(model.Amplitude(k), 2 * Nu[k]);
        return limits.Row(0, terms);
    }
}

/// <summary>What relaxing a cell found.</summary>
/// <param name="Power">In all the variables: at most the power of every policy of the cell.</param>
/// <param name="Cell">With the tangents that have a multiplier.</param>
/// <param name="Point">Where the linear program is least.</param>
/// <param name="UplinkPrices">The multiplier of each user's C2.</param>
/// <param name="Beams">The downlink's tangents, summed with their multipliers.</param>
/// <param name="Solves">How often the program was solved.</param>
internal sealed record Lifted(
    LinearBound Power,
    Cell Cell,
    ImmutableArray<double> Point,
    ImmutableArray<double> UplinkPrices,
    PricedBeams Beams,
    int Solves)
{
    /// <summary>The multiplier of each of the <see cref="Envelopes"/>.</summary>
    public required ImmutableArray<double> OfEnvelopes { get; init; }

    /// <summary>That of each of the cell's tangents.</summary>
    public required ImmutableArray<double> OfCuts { get; init; }

    public double Bound { get; } = Cell.Limits.Least(Power);

    /// <summary>The cut in s alone, with every other variable at its best.</summary>
    public LinearBound InSelection(int antennas) => new(Cell.Limits.Least(Power, antennas), Power.Slope[..antennas]);

    public LeakPricing LeakPricing(LiftedModel model, Region region) =>
        new(Frozen(model.InversePrices(Beams.Prices)), Beams.Z) { LeakPrices = model.Uplink.LeakPrices(UplinkPrices, region) };
}
