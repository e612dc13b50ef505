using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Trusted;

/// <summary>A point of one selection's dual: ρ and σ, λ, y for each user, and for each beam k the c_kt of every user.</summary>
internal sealed record DualHints(CapHints Caps, double[] Lambda, double[] Y, Complex[][] Mixes);

/// <summary>
/// What a unit of each user's signal costs at least, where a watt of total power is worth so much, the caps have their
/// multipliers, and each unit of interference at user t costs y_t.
/// </summary>
internal static class UnitCosts
{
    /// <summary>For a user whom nothing reaches, any cost is true.</summary>
    private const double Unreachable = 1e100;

    /// <summary>Null unless y_t ≤ least SINR_t · cost_t for every user.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Of(Network network, Links links, Ball worth, DualHints hints, double[] leastSinrs)
    {
        var y = System.Array.ConvertAll(hints.Y, Ball.NotNegative);
        var costs = new double[y.Length];
        var downlink = network.Downlink.Length;
        var inverse = InversePrices(network, links, worth, hints.Caps, y);
        for (var k = 0; k < downlink; k++)
        {
            // 1/cost_k ≤ Σ_l |h_kl + Σ_{t≠k} c_kt p_tl|²/d_l + Σ_{t≠k} |c_kt|²/y_t.
            var mix = System.Array.ConvertAll(hints.Mixes[k], entry => (Ball)entry);
            mix[k] = 1;
            var rest = Vectors.Mix(links.Paths, mix, inverse.Length);
            var gain = Ball.Zero;
            for (var l = 0; l < rest.Length; l++)
                gain += rest[l].AbsSquared * inverse[l];
            for (var t = 0; t < y.Length; t++)
                gain += t == k ? 0 : mix[t].AbsSquared / y[t];
            costs[k] = gain.IsZero ? Unreachable : (1 / (Ball)gain.High).Floor;
        }

        for (var j = 0; j < links.Gains.Length; j++)
        {
            var price = (worth * network.UplinkCosts[j]) + Ball.NotNegative(hints.Lambda[j]);
            for (var t = 0; t < y.Length; t++)
                price += y[t] * links.Heard[t][j];
            costs[downlink + j] = links.Gains[j].IsZero || network.UplinkCaps[j] == 0 ? Unreachable : (price / links.Gains[j].High).Floor;
        }

        for (var t = 0; t < y.Length; t++)
        {
            if (!(hints.Y[t] <= ((Ball)leastSinrs[t] * costs[t]).Floor))
                return null;
        }

        return costs;
    }

    /// <summary>The most that the multipliers of the caps add to a policy whose uplink keeps these limits.</summary>
    public static Ball Charge(Network network, int[] active, CapHints caps, double[] lambda, double[] uplinkLimits)
    {
        var charge = network.Caps.SharedCharge(caps);
        foreach (var l in active)
            charge += network.Caps.OwnCharge(l, caps);
        for (var j = 0; j < uplinkLimits.Length; j++)
            charge += Ball.NotNegative(lambda[j]) * uplinkLimits[j];
        return charge;
    }

    /// <summary>1/d_l, with the noise that antenna l's watt causes through errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Ball[] InversePrices(Network network, Links links, Ball worth, CapHints caps, Ball[] y)
    {
        var active = links.Active;
        var prices = network.HasErrors ? Vectors.Mix(links.ErrorNoise, y, active.Length) : new Ball[active.Length];
        var cost = worth * network.DownlinkCost;
        for (var i = 0; i < active.Length; i++)
            prices[i] = network.Caps.InversePrice(active[i], prices[i] + cost + Ball.NotNegative(caps.Rho[active[i]]));
        return prices;
    }
}
