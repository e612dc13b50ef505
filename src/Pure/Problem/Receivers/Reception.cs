using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>
/// G_jr = |v_jᴴu_r|² for unit-norm receivers v_j, between the limits that rounding leaves. Errors in user r's channel
/// add Σ_m |v_jm|² e_rm to G_jr, and take γ_j times that from G_jj.
/// </summary>
internal readonly ref struct UplinkGains(double[,] least, double[,] most)
{
    /// <summary>For bounds: at least G_jj, and at most any other G_jr.</summary>
    [MethodImpl(Inline)]
    public double AtBest(int j, int r) => j == r ? most[j, j] : least[j, r];

    /// <summary>For policies: at most G_jj, and at least any other G_jr.</summary>
    [MethodImpl(Inline)]
    public double AtWorst(int j, int r) => j == r ? least[j, j] : most[j, r];
}

/// <summary>The receivers of one selection, and how they hear the uplink users.</summary>
/// <param name="receivers">v_j by rows, of unit norm and zero on idle antennas.</param>
/// <param name="uncertainty">How far each entry may be from that of the receiver that is meant.</param>
/// <param name="gains">Their gains.</param>
internal readonly ref struct Reception(ComplexRows receivers, double uncertainty, UplinkGains gains)
{
    public readonly ComplexRows Receivers = receivers;

    public double Uncertainty { get; } = uncertainty;

    public UplinkGains Gains { get; } = gains;
}
