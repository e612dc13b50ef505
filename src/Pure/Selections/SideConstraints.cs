using FdDas.Numerics;

namespace FdDas.Selections;

/// <summary>
/// What every feasible selection obeys, whatever its channels. The relaxation and GBD take <see cref="Rows"/>;
/// whatever meets single selections or regions asks <c>Admits</c>.
/// </summary>
internal sealed class SideConstraints
{
    /// <summary>Σ Γ/(1 + Γ) over the users of either direction is below the number of active antennas.</summary>
    private readonly int fewestActive;

    public SideConstraints(int antennas, ReadOnlySpan<double> downlinkTargets, ReadOnlySpan<double> uplinkTargets)
    {
        var streams = Math.Max(Streams(downlinkTargets), Streams(uplinkTargets));
        fewestActive = streams > 0 ? (int)Math.Floor(streams * (1 - Tolerances.Margin.SumOverAntennas)) + 1 : 0;

        var slope = new double[antennas];
        slope.AsSpan().Fill(-1);
        Rows = [new LinearBound(fewestActive, Frozen(slope))];
    }

    /// <summary>Affine functions that are at most zero at every feasible selection, in units of one antenna.</summary>
    public ImmutableArray<LinearBound> Rows { get; }

    [MethodImpl(Inline)]
    public bool Admits(ReadOnlySpan<bool> selection) => selection.Count(true) >= fewestActive;

    /// <summary>Whether the centre is admitted once these antennas are flipped.</summary>
    [MethodImpl(Inline)]
    public bool Admits(ReadOnlySpan<bool> centre, ReadOnlySpan<short> flips)
    {
        var active = centre.Count(true);
        foreach (var antenna in flips)
            active += centre[antenna] ? -1 : 1;
        return active >= fewestActive;
    }

    /// <summary>False only if no selection of the region is admitted.</summary>
    public bool Admits(Region region) => region.MostActive >= fewestActive;

    private static double Streams(ReadOnlySpan<double> targets)
    {
        var sum = 0.0;
        foreach (var target in targets)
            sum += target / (1 + target);
        return sum;
    }
}
