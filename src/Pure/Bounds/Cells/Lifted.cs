using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>The policies of a region that lie within limits, with the tangents that bound its parent.</summary>
internal sealed record Cell(Limits Limits, ImmutableArray<LiftedCut> Cuts);

/// <summary>A tangent to a convex constraint: at most zero within the limits that it was made for.</summary>
/// <param name="Row">The tangent.</param>
/// <param name="Beams">What it rests on, if it is the downlink's.</param>
internal sealed record LiftedCut(LinearBound Row, PricedBeams? Beams);

/// <summary>A tangent of the downlink.</summary>
/// <param name="Prices">d_g, of each group's watt.</param>
/// <param name="Z">Its beams are x_k = Σ_t Z_tk h_t.</param>
/// <param name="Nu">ν.</param>
/// <param name="Saving">At least Σ_k |x_kl|²/d_l.</param>
internal sealed record PricedBeams(
    ImmutableArray<double> Prices, ImmutableArray<Complex> Z, ImmutableArray<double> Nu, ImmutableArray<double> Saving);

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
    public double Bound { get; } = Cell.Limits.Least(Power);

    /// <summary>The cut in s alone, with every other variable at its best.</summary>
    public LinearBound InSelection(int antennas) => new(Cell.Limits.Least(Power, antennas), Power.Slope[..antennas]);

    public LeakPricing LeakPricing(LiftedModel model) =>
        new(Frozen(model.InversePrices(Beams.Prices)), Beams.Z) { LeakPrices = UplinkPrices };
}
