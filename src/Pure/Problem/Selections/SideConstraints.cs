using FdDas.Numerics;

namespace FdDas.Problem.Selections;

/// <summary>
/// What every feasible selection obeys, whatever its channels. The relaxation and GBD take <see cref="Rows"/>;
/// whatever meets single selections or regions asks <c>Admits</c>.
/// </summary>
internal sealed class SideConstraints
{
    private readonly ImmutableArray<PayingSite> sites;

    public SideConstraints(
        Scenario scenario, ImmutableArray<PayingSite> sites, ReadOnlySpan<double> downlinkTargets, ReadOnlySpan<double> uplinkTargets)
    {
        this.sites = sites;
        var antennas = scenario.Antennas.Count;
        var streams = Math.Max(Streams(downlinkTargets), Streams(uplinkTargets));
        FewestActive = streams > 0 ? (int)Math.Floor(streams * (1 - Tolerances.Margin.SumOverAntennas)) + 1 : 0;
        if (scenario.Uplink.Receiver == UplinkReceiver.Zf)
            FewestActive = Math.Max(FewestActive, uplinkTargets.Length);
        MostActive = Math.Min(antennas, scenario.Antennas.MaxActive.IfNone(antennas));

        var enough = new LinearBound(FewestActive, Same(-1, antennas));
        Rows = MostActive < antennas ? [enough, new(-MostActive, Same(1, antennas))] : [enough];
    }

    /// <summary>
    /// Σ Γ/(1 + Γ) over the users of either direction is below the number of active antennas, and ZF needs an antenna
    /// for each uplink user.
    /// </summary>
    public int FewestActive { get; }

    /// <summary>The budget.</summary>
    public int MostActive { get; }

    /// <summary>Affine functions that are at most zero at every feasible selection, in units of one antenna.</summary>
    public ImmutableArray<LinearBound> Rows { get; }

    /// <summary>The length of <see cref="RowsOn"/>.</summary>
    public int RowsOnRegion => Rows.Length + (sites.IsEmpty ? 0 : 1);

    /// <summary>The rows, and last, if sites cost power, the region's limit on how many are awake.</summary>
    public ImmutableArray<LinearBound> RowsOn(Region region) => sites.IsEmpty ? Rows : Rows.Add(SiteTally.Of(sites, region).Excess());

    /// <summary>Multipliers of the rows as one: positive for too few antennas, and negative for too many.</summary>
    public static double CountMultiplier(ImmutableArray<double> multipliers) =>
        multipliers[0] - (multipliers.Length > 1 ? multipliers[1] : 0);

    [MethodImpl(Inline)]
    public bool Admits(ReadOnlySpan<bool> selection) => Admits(selection.Count(true));

    /// <summary>False only if no selection of the region is admitted.</summary>
    public bool Admits(Region region) =>
        Math.Min(region.MostActive, MostActive) >= Math.Max(region.FewestActive, FewestActive)
        && (sites.IsEmpty || SiteTally.Of(sites, region).IsPossible);

    [MethodImpl(Inline)]
    public bool Admits(int active) => active >= FewestActive && active <= MostActive;

    private static ImmutableArray<double> Same(double value, int count)
    {
        var values = new double[count];
        values.AsSpan().Fill(value);
        return Frozen(values);
    }

    private static double Streams(ReadOnlySpan<double> targets)
    {
        var sum = 0.0;
        foreach (var target in targets)
            sum += target / (1 + target);
        return sum;
    }
}
