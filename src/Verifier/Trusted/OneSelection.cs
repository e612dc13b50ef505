namespace FdDas.Verifier.Trusted;

/// <summary>The least power of one selection.</summary>
internal static class OneSelection
{
    /// <summary>Whether the selection is shown to have no policy below the goal.</summary>
    public static bool Close(Network network, int[] active, double goal, ISelectionAdviser helper, IAdviser adviser)
    {
        if (network.Needs.IsHopeless(active, active.Length))
            return true;
        if (helper.Coupling(active) is { } coupling && new CoupledBound(network, active, coupling).Reaches(goal, adviser))
            return true;
        var targets = LeastSinrs(network);
        return adviser.Receivers(network, active, targets)
            .Select(ideal => ideal is null ? Receivers.Own(network, active, adviser) : Receivers.Ideal(network, active, ideal, targets))
            .OfType<Links>()
            .Any(links => helper.Rays(network, links).Any(psi => UplinkFails(network, links, psi))
                || helper.Multipliers(network, links, goal).Any(hints => Bound(network, links, hints) >= goal));
    }

    public static double[] LeastSinrs(Network network) => System.Array.ConvertAll(network.Targets, target => target.Floor);

    /// <summary>
    /// The sum of C2 with weights ψ needs Σψ ≤ Σ_j β_j P_j, where β_j = ψ_j gain_j/γ_j − Σ_r ψ_r G_rj.
    /// </summary>
    public static bool UplinkFails(Network network, Links links, double[] psi)
    {
        var shortfall = Ball.Zero;
        for (var j = 0; j < network.Uplink.Length; j++)
        {
            var beta = psi[j] * links.Gains[j] / network.UplinkTarget(j);
            for (var r = 0; r < network.Uplink.Length; r++)
                beta -= Ball.NotNegative(psi[r]) * links.Heard[network.Downlink.Length + r][j];
            shortfall += psi[j] - ((Ball)Math.Max(0, beta.High) * network.Needs.UplinkLimits[j]);
        }

        return shortfall.Low > 0;
    }

    /// <summary>Circuits + Σ_t Γ_t cost_t, less the charge for the caps; NaN if the hints give no bound.</summary>
    public static double Bound(Network network, Links links, DualHints hints)
    {
        if (UnitCosts.Of(network, links, 1, hints, LeastSinrs(network)) is not { } costs)
            return double.NaN;
        var bound = network.Circuits(links.Active) - UnitCosts.Charge(network, links.Active, hints.Caps, hints.Lambda, network.Needs.UplinkLimits);
        for (var t = 0; t < costs.Length; t++)
            bound += network.Targets[t] * costs[t];
        return bound.Low;
    }
}
