namespace FdDas.Verifier.Trusted;

/// <summary>What a bound on a node is computed from.</summary>
/// <param name="Z">The multipliers of C1 as a cone, with ν on the diagonal.</param>
/// <param name="Count">μ, of the number of active antennas.</param>
/// <param name="AwakeSites">ζ, of the most sites that may wake.</param>
internal abstract record BoundHints(Complex[][] Z, double Count, double AwakeSites);

/// <summary>Constant + Slope·s, while its terms are being added up.</summary>
internal sealed class LinearSum(int antennas)
{
    public Ball Constant { get; set; }

    public Ball[] Slope { get; } = new Ball[antennas];

    public void Add(Ball weight, Ball[] slope)
    {
        for (var l = 0; l < Slope.Length && !weight.IsZero; l++)
            Slope[l] += weight * slope[l];
    }

    /// <summary>Valid within the region. Terms that overflowed leave a function that bounds nothing.</summary>
    public Affine Below(string region)
    {
        double[] lows = [.. Slope.Select((entry, l) => region[l] == '0' ? 0 : entry.Low)];
        return lows.All(double.IsFinite) ? new(Constant.Low, lows) : new(double.NaN, new double[lows.Length]);
    }
}

/// <summary>Constant + Slope·s in exact doubles.</summary>
internal sealed record Affine(double Constant, double[] Slope)
{
    /// <summary>Whether antenna l is on where this is least in the region.</summary>
    public bool IsOnAtLeast(string region, int l) => region[l] == '1' || (region[l] != '0' && Slope[l] < 0);

    /// <summary>At most the least value in the region, or NaN.</summary>
    public double Least(string region)
    {
        Ball least = Constant;
        for (var l = 0; l < Slope.Length; l++)
            least += IsOnAtLeast(region, l) ? Slope[l] : 0;
        return least.Low;
    }
}

/// <summary>A bound on the policies of a node, with the parts that a cut and a cell have in common.</summary>
internal abstract class RegionBound
{
    protected RegionBound(Network network, BoundHints hints)
    {
        Network = network;
        Nu = [.. hints.Z.Select((row, k) => Ball.NotNegative(row[k].Real))];
        Z = [.. hints.Z.Select(row => System.Array.ConvertAll(row, entry => (Ball)entry))];
        for (var k = 0; k < Z.Length; k++)
        {
            Z[k][k] = Nu[k];
            Z[k][k] = Ball.Sqrt(Ball.NormSquared(Z[k]) / network.Targets[k]);
        }

        Beams = [.. Z.Select((_, k) => Vectors.Mix(network.Downlink, [.. Z.Select(row => row[k])], network.Antennas))];
    }

    public Network Network { get; }

    public Ball[] Nu { get; }

    /// <summary>With Z_kk = √((ν_k² + Σ_{i≠k} |Z_ki|²)/Γ_k).</summary>
    public Ball[][] Z { get; }

    /// <summary>x_k = Σ_t Z_tk h_t.</summary>
    public Ball[][] Beams { get; }

    /// <summary>1/d_l.</summary>
    public abstract Ball[] InversePrices { get; }

    /// <summary>At most the power of every feasible policy of the node that costs less than the goal.</summary>
    public abstract Affine Power { get; }

    /// <summary>Those policies lie within these.</summary>
    public abstract Ranges Ranges { get; }

    /// <summary>Whether none of them lies in this part of the node's region.</summary>
    public abstract bool Closes(string part, double goal);

    /// <summary>
    /// T_j, such that the bound leaves out at least Σ_jk |a_jᴴw_k|²/T_j, over any so many users and the allowed antennas.
    /// </summary>
    public abstract Ball Tolerated(int j, int users, int[] allowed);

    /// <summary>
    /// T_j where the bound leaves out each P_r − Q_r at this cost. MRC's user pays for its own path. Under ZF that path mixes all
    /// users' leaks, and under MMSE nobody need pay.
    /// </summary>
    public static Ball Tolerated(Network network, int j, int users, int[] allowed, Func<int, Ball> cost)
    {
        Ball Overlap(int r) => Ball.Sum(allowed.Select(l => Ball.Sqrt(network.Strengths[j][l] * network.Strengths[r][l])));
        Ball Through(int r) => Overlap(r).AbsSquared / (cost(r) * network.UplinkTarget(r));
        return network.Receiver switch
        {
            UplinkReceiver.Mrc => Through(j),
            UplinkReceiver.Zf => users * Ball.Sum(network.Uplink.Select((_, r) => Through(r))),
            _ => Ball.Invalid,
        };
    }

    /// <summary>Σ_k |x_kl|²/d_l.</summary>
    protected Ball[] Savings() =>
        [.. Vectors.Loads(Beams, Network.Antennas).Select((energy, l) => energy * InversePrices[l])];
}
