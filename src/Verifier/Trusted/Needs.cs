namespace FdDas.Verifier.Trusted;

/// <summary>The rules that need no hints: the ceiling, and hopeless regions.</summary>
internal sealed class Needs
{
    private readonly Network network;

    /// <summary>By user and antenna, |h_kl| √(Pmax_l/Γ_k) or |u_jl|² Pmax_j/γ_j. A user needs a sum of 1.</summary>
    private readonly Ball[][] reach;

    public Needs(Network network)
    {
        this.network = network;
        var (targets, downlink) = (network.Targets, network.Downlink.Length);
        reach =
        [
            .. network.Downlink.Select((h, k) =>
                h.Select((x, l) => Ball.Sqrt(x.AbsSquared * network.Caps.Antenna[l] / targets[k])).ToArray()),
            .. network.Strengths.Select((u, j) => u.Select(x => x * network.UplinkCaps[j] / network.UplinkTarget(j)).ToArray()),
        ];
        UplinkLimits = [.. network.UplinkCaps.Select((cap, j) => double.IsFinite(cap) ? cap : MostBearable(j))];
        var nulled = network.Receiver == UplinkReceiver.Zf ? network.Uplink.Length : 0;
        FewestActive = Math.Max(nulled, Math.Max(Fewest(targets[..downlink]), Fewest(targets[downlink..])));
    }

    /// <summary>No feasible P_j is larger. It may be infinite.</summary>
    public double[] UplinkLimits { get; }

    /// <summary>No selection with fewer antennas is feasible.</summary>
    public int FewestActive { get; }

    /// <summary>The bound that a region must reach: the claim, or a power beyond what the caps allow.</summary>
    public double Goal(double claim)
    {
        var allIdle = network.Circuits([]) + Ball.Sum(network.Sites.Select(site => (Ball)site.Power));
        var circuits = Math.Max(allIdle.High, network.Circuits([.. Enumerable.Range(0, network.Antennas)]).High);
        var most = circuits + (network.DownlinkCost * network.Caps.MostRadiated(_ => true))
            + Ball.Sum(UplinkLimits.Select((limit, j) => network.UplinkCosts[j] * limit));
        return most.High < claim ? Math.BitIncrement(most.High) : claim;
    }

    /// <summary>
    /// Whether too many antennas must be on, too few may be, or some user cannot reach its target even alone.
    /// </summary>
    public bool IsHopeless(int[] allowed, int fixedOn)
    {
        if (Math.Max(fixedOn, FewestActive) > network.MostActive)
            return true;
        foreach (var shares in reach)
        {
            // No share is negative, so the rest cannot bring a sum back below 1.
            var sum = Ball.Zero;
            for (var i = 0; i < allowed.Length && sum.Re < 2; i++)
                sum += shares[allowed[i]];
            if (sum.High < 1)
                return true;
        }

        return allowed.Length < FewestActive;
    }

    /// <summary>
    /// μ (N_min − Σs) or, below zero, |μ| (Σs − N_max). Either is at most zero at every feasible selection.
    /// </summary>
    public void AddCount(double multiplier, LinearSum sum)
    {
        sum.Constant += (Ball)multiplier * (multiplier < 0 ? network.MostActive : FewestActive);
        for (var l = 0; l < network.Antennas; l++)
            sum.Slope[l] -= multiplier;
    }

    /// <summary>The number of active antennas is above Σ Γ/(1 + Γ), in either direction.</summary>
    private static int Fewest(Ball[] targets) =>
        targets.Length == 0 ? 0 : (int)Math.Floor(Ball.Sum(targets.Select(target => target / (1 + target))).Floor) + 1;

    /// <summary>C1 needs |g_jk|² P_j ≤ (Σ_l |h_kl| √Pmax_l)²/Γ_k.</summary>
    private double MostBearable(int j) => network.Cross[j].Select((gain, k) => (Ball.Sum(reach[k]).AbsSquared / gain).High)
        .Where(double.IsFinite).Append(double.PositiveInfinity).Min();
}
