using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Perspective;

/// <summary>The multipliers of C1 in its cone form. The cut's beams are x_k = Σ_t Z_tk h_t.</summary>
/// <param name="Z">By rows.</param>
/// <param name="Nu">ν_k, with ν_k² ≤ Γ_k |Z_kk|² − Σ_{t≠k} |Z_kt|².</param>
internal sealed record DownlinkMultipliers(ImmutableArray<Complex> Z, ImmutableArray<double> Nu)
{
    public static DownlinkMultipliers Zero(int users) =>
        new(Frozen(new Complex[users * users]), Frozen(new double[users]));
}

/// <summary>One uplink user's part in a cut.</summary>
/// <param name="Power">The P_j at which its cost, and its harm to the downlink, are linearised.</param>
/// <param name="CapMultiplier">Of e_j·s ≥ γ_j/Pmax_j.</param>
/// <param name="Rivals">What e_j is made of.</param>
internal readonly record struct UplinkMultipliers(double Power, double CapMultiplier, ImmutableArray<Rival> Rivals)
{
    /// <summary>e_j itself; empty where the user has no part.</summary>
    public ImmutableArray<double> Gain { get; init; } = [];

    /// <summary>The sum of the sizes of its terms.</summary>
    public double GainSize { get; init; }
}

/// <summary>
/// All that a cut is computed from. Any such values give a valid cut; docs/proofs.md has the formula.
/// </summary>
/// <param name="Prices">Of C3.</param>
/// <param name="Downlink">Of C1.</param>
/// <param name="Uplink">Of C2 and C4.</param>
/// <param name="Sides">Of each of the <see cref="SideConstraints.Rows"/>.</param>
/// <param name="Joint">Of the joint uplink constraint; null where that is unused.</param>
internal sealed record CutMultipliers(
    AntennaPrices Prices,
    DownlinkMultipliers Downlink,
    ImmutableArray<UplinkMultipliers> Uplink,
    ImmutableArray<double> Sides,
    JointMultipliers? Joint)
{
    /// <summary>Of <see cref="SiteTally.Excess"/>.</summary>
    public double AwakeSites { get; init; }

    public LeakPricing LeakPricing => new(Prices.Inverse, Downlink.Z);

    public static CutMultipliers Zero(ScaledProblem problem, AntennaPrices prices) => new(
        prices,
        DownlinkMultipliers.Zero(problem.DownlinkUsers),
        [.. Enumerable.Repeat(new UplinkMultipliers(0, 0, []), problem.UplinkUsers)],
        Frozen(new double[problem.SideConstraints.Rows.Length]),
        null);
}

/// <summary>An affine function that is at most the power of every feasible selection of a region, and why.</summary>
internal sealed record RelaxationCut(LinearBound Power, CutMultipliers Multipliers)
{
    /// <summary>The cut that needs no relaxation: circuits alone.</summary>
    public static RelaxationCut OfCircuits(ScaledProblem problem, Region region, AntennaPrices prices)
    {
        var circuits = problem.Costs.CircuitCutOn(region);
        var shaded = circuits.Constant - (Numerics.Tolerances.Margin.Cut * problem.Costs.MostCircuits);
        return new(circuits with { Constant = shaded }, CutMultipliers.Zero(problem, prices));
    }
}

/// <summary>Where a minimisation of the relaxation ended, and so where the next may start.</summary>
/// <param name="Point">s.</param>
/// <param name="Multipliers">Of the <see cref="ConstraintRows"/>.</param>
/// <param name="Alpha">The downlink's multipliers.</param>
/// <param name="Prices">On radiated power.</param>
internal sealed record RelaxedState(
    ImmutableArray<double> Point,
    ImmutableArray<double> Multipliers,
    ImmutableArray<double> Alpha,
    AntennaPrices Prices)
{
    public static RelaxedState AllOn(ScaledProblem problem) => new(
        Frozen(Enumerable.Repeat(1.0, problem.Antennas).ToArray()),
        Frozen(new double[ConstraintRows.CountFor(problem)]),
        Frozen(new double[problem.DownlinkUsers]),
        AntennaPrices.Lowest(problem));
}
