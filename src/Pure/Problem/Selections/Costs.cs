using FdDas.Numerics;

namespace FdDas.Problem.Selections;

/// <summary>What a selection costs before it transmits, and what each transmitted watt adds. All in watts.</summary>
internal sealed class Costs
{
    private readonly double staticPower;
    private readonly Antennas antennas;

    public Costs(Scenario scenario)
    {
        staticPower = scenario.StaticPower.Value;
        antennas = scenario.Antennas;
        Downlink = scenario.Downlink.Weight / scenario.Downlink.AmplifierEfficiency;
        Uplink = Frozen(System.Array.ConvertAll(
            scenario.Uplink.Users.ToArray(), user => user.Weight / scenario.Uplink.AmplifierEfficiency));

        var slope = new double[antennas.Count];
        slope.AsSpan().Fill(antennas.ActivePower.Value - antennas.IdlePower.Value);
        CircuitCut = new(Circuits(0), Frozen(slope));
        Sites = PayingSite.AllOf(antennas);
        MostCircuits = Math.Max(Circuits(0), Circuits(antennas.Count));
        foreach (var site in Sites)
            MostCircuits += site.Power;
    }

    /// <summary>c_D = η ε_D.</summary>
    public double Downlink { get; }

    /// <summary>c_j = ζ_j ε_U.</summary>
    public ImmutableArray<double> Uplink { get; }

    public ImmutableArray<PayingSite> Sites { get; }

    /// <summary><see cref="Circuits(ReadOnlySpan{bool})"/> without the sites, but for rounding.</summary>
    public LinearBound CircuitCut { get; }

    public double LeastCircuits => Math.Min(Circuits(0), Circuits(antennas.Count));

    public double MostCircuits { get; }

    /// <summary>The size of what switching one antenna changes.</summary>
    public double SwitchSize => Math.Abs(CircuitCut.Slope[0]);

    /// <summary>How far rounding may lift a sum of <see cref="CircuitCut"/> whose true value is zero.</summary>
    public double CircuitRounding => Tolerances.Searching.Circuits * antennas.Count * antennas.IdlePower.Value;

    /// <summary>price · cap, where a zero price on an unlimited cap is zero.</summary>
    [MethodImpl(Inline)]
    public static double Charge(double price, double cap) => price > 0 ? price * cap : 0;

    /// <summary>P₀ + Σ s_l P_active + Σ (1 − s_l) P_idle, and each site that has an active antenna.</summary>
    [MethodImpl(Inline)]
    public double Circuits(ReadOnlySpan<bool> selection)
    {
        var power = Circuits(selection.Count(true));
        foreach (var site in Sites)
            power += site.ActiveIn(selection) > 0 ? site.Power : 0;
        return power;
    }

    /// <summary>At most the circuits of every selection of a region.</summary>
    [MethodImpl(Hot)]
    public LinearBound CircuitCutOn(Region region)
    {
        if (Sites.IsEmpty)
            return CircuitCut;
        var sites = SiteTally.Of(Sites, region).Power();
        var slope = CircuitCut.Slope.AsSpan().ToArray();
        for (var l = 0; l < slope.Length; l++)
            slope[l] += sites.Slope[l];
        return new(CircuitCut.Constant + sites.Constant, Frozen(slope));
    }

    [MethodImpl(Inline)]
    private double Circuits(int active) =>
        staticPower + (active * antennas.ActivePower.Value) + ((antennas.Count - active) * antennas.IdlePower.Value);
}
