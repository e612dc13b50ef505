namespace FdDas.Verifier.Trusted;

/// <summary>The rules for one selection. docs/proofs.md derives them.</summary>
internal static class SelectionRules
{
    /// <summary>Whether the selection is shown to have no policy below the goal.</summary>
    public static bool Close(Network network, int[] active, double goal, ISelectionAdviser adviser)
    {
        if (network.IsHopeless(active, active.Length))
            return true;
        var links = new Links(network, active);
        return adviser.Rays(network, links).Any(psi => UplinkFails(network, links, psi))
            || adviser.Multipliers(network, links, goal).Any(hints => Bound(network, links, hints) >= goal);
    }

    /// <summary>Z from hints that hold ν on the diagonal: Z_tt = √((ν_t² + Σ_{i≠t} |Z_ti|²)/Γ_t).</summary>
    public static Ball[][] Completed(Complex[][] hints, Ball[] targets)
    {
        var z = new Ball[hints.Length][];
        for (var t = 0; t < z.Length; t++)
        {
            z[t] = System.Array.ConvertAll(hints[t], entry => (Ball)entry);
            z[t][t] = Ball.NotNegative(hints[t][t].Real);
            z[t][t] = Ball.Sqrt(Ball.Inner(z[t], z[t]).Real / targets[t]);
        }

        return z;
    }

    /// <summary>
    /// The sum of C2 with weights ψ needs Σψ ≤ Σ_j b_j P_j, where b_j = ψ_j G_jj/γ_j − Σ_{r≠j} ψ_r G_rj.
    /// </summary>
    public static bool UplinkFails(Network network, Links links, double[] psi)
    {
        var shortfall = Ball.Zero;
        for (var j = 0; j < network.Uplink.Length; j++)
        {
            var b = Ball.Zero;
            for (var r = 0; r < network.Uplink.Length; r++)
            {
                var heard = Ball.NotNegative(psi[r]) * links.Gains[network.Downlink.Length + r][j];
                b += r == j ? heard / network.UplinkTarget(j) : -heard;
            }

            shortfall += psi[j] - ((Ball)Math.Max(0, b.High) * network.UplinkLimits[j]);
        }

        return shortfall.Low > 0;
    }

    /// <summary>Circuits + 2 Σν − Σ_kl |x_kl|²/d_l − Σ_j max(0, x_j)²/(c_j + λ_j) − Σλ Pmax − the caps' charge.</summary>
    public static double Bound(Network network, Links links, SelectionHints hints)
    {
        var z = Completed(hints.Z, network.Targets);
        var downlink = network.Downlink.Length;
        var bound = network.Circuits(links.Active) - network.Caps.SharedCharge(hints.Caps);
        for (var t = 0; t < z.Length; t++)
            bound += 2 * (Ball)hints.Z[t][t].Real;

        // x_k = Σ_t Z_tk · path t.
        var conjugates = new Ball[downlink][];
        for (var k = 0; k < downlink; k++)
            conjugates[k] = System.Array.ConvertAll(z, row => row[k].Conjugate);
        Span<Ball> paths = stackalloc Ball[z.Length];
        Span<Ball> x = stackalloc Ball[downlink];
        for (var i = 0; i < links.Active.Length; i++)
        {
            var l = links.Active[i];
            for (var t = 0; t < z.Length; t++)
                paths[t] = links.Paths[t][i];
            for (var k = 0; k < downlink; k++)
                x[k] = Ball.Inner(conjugates[k], paths);
            bound -= Ball.Inner(x, x).Real * network.InversePrice(l, hints.Caps.Rho[l]);
            bound -= network.Caps.OwnCharge(l, hints.Caps);
        }

        // x_j = Σ_t Re Z_tj · √(gain of j at t).
        for (var j = 0; j < network.Uplink.Length; j++)
        {
            var sum = Ball.Zero;
            for (var t = 0; t < z.Length; t++)
                sum += z[t][downlink + j].Real * Ball.Sqrt(links.Gains[t][j]);
            var lambda = Ball.NotNegative(hints.Lambda[j]);
            bound -= ((Ball)Math.Max(0, sum.High)).AbsSquared / (network.UplinkCosts[j] + lambda);
            bound -= lambda * network.UplinkLimits[j];
        }

        return bound.Low;
    }
}
