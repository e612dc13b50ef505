namespace FdDas;

/// <summary>The channels of one drop: everything in a scenario that is not a target, a cap or a cost.</summary>
/// <param name="Downlink">h_k for each downlink user, of length N; the user receives hᴴx.</param>
/// <param name="Uplink">u_j for each uplink user, of length N.</param>
/// <param name="Cross">g_jk, from uplink user j (row) to downlink user k (column).</param>
/// <param name="SelfInterference">H_SI, N × N; a row is a receiving antenna. Its size sets N.</param>
public sealed record Channels(Arr<Arr<Complex>> Downlink, Arr<Arr<Complex>> Uplink, Arr<Arr<Complex>> Cross, Arr<Arr<Complex>> SelfInterference)
{
    /// <summary>The site of each antenna, or empty where that is not known.</summary>
    public Arr<int> Site { get; init; } = Arr<int>.Empty;

    /// <summary>Where sites and users stand, if known.</summary>
    public Option<Positions> Positions { get; init; }
}
