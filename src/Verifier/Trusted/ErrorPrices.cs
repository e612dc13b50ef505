namespace FdDas.Verifier.Trusted;

/// <summary>What channel errors add to the price of each antenna's watt, throughout a region.</summary>
internal static class ErrorPrices
{
    private const int Rounds = 4;

    /// <summary>Raises the prices d_l, and adds Σ_j χ_j (1 − A_j Pmax_j/γ_j) to the cut.</summary>
    public static void Add(Network network, string region, double[] multipliers, Ball[] prices, LinearSum cut)
    {
        var allowed = Vectors.Allowed(region);
        var raised = new Ball[network.Uplink.Length][];
        for (var j = 0; j < raised.Length; j++)
        {
            var chi = multipliers.Length > 0 ? Ball.NotNegative(multipliers[j]) : Ball.Zero;
            cut.Constant += chi;
            cut.Add(-chi * network.UplinkCaps[j] / network.UplinkTarget(j), network.Strengths[j]);

            // A watt of antenna l raises P_j by at least γ_j b_jl/A_j.
            var perNoise = (network.UplinkTarget(j) / Ball.Sum(allowed.Select(m => network.Strengths[j][m]))).Floor;
            raised[j] = new Ball[prices.Length];
            foreach (var l in network.Receiver == UplinkReceiver.Mrc ? allowed : [])
            {
                Ball noise = LeastNoise(network, region, allowed, j, l);
                raised[j][l] = perNoise * noise;
                prices[l] += (chi * noise) + (network.UplinkCosts[j] * raised[j][l]);
            }
        }

        // A unit of noise at downlink user k costs at least α_k, at the prices so far.
        Ball Gain(Ball[] h) => Ball.Sum(allowed.Select(l => h[l].AbsSquared * network.Caps.InversePrice(l, prices[l])));
        Ball[] alpha = [.. network.Downlink.Select((h, k) => (Ball)(network.Targets[k] / Gain(h)).Floor)];
        Ball[] harm = [.. network.Cross.Select(cross => Ball.Inner(alpha, cross))];
        var added = Vectors.Mix([.. network.DownlinkErrors, .. raised], [.. alpha, .. harm], prices.Length);
        foreach (var l in allowed)
            prices[l] += added[l];
    }

    /// <summary>
    /// b_jl: at most the mean of e_ml over the active antennas m, weighted by |u_jm|². For any t that mean is
    /// t + Σ_m s_m |u_jm|² (e_ml − t)/A_j, and A_j is at least γ_j/Pmax_j and what is fixed on.
    /// </summary>
    private static double LeastNoise(Network network, string region, int[] allowed, int j, int l)
    {
        var t = LowMean(network, region, allowed, j, l);
        Ball shortfall = 0, fixedOn = 0;
        foreach (var m in allowed)
        {
            var term = network.Strengths[j][m] * (network.LeakErrors[m][l] - t);
            shortfall += region[m] == '1' ? term : Math.Min(0, term.Low);
            fixedOn += region[m] == '1' ? network.Strengths[j][m] : 0;
        }

        var least = Math.Max(fixedOn.Floor, (network.UplinkTarget(j) / network.UplinkCaps[j]).Floor);
        return (t + ((Ball)Math.Min(0, shortfall.Low) / least)).Floor;
    }

    /// <summary>Dinkelbach's iteration keeps the free antennas below the mean. Any result is valid.</summary>
    private static double LowMean(Network network, string region, int[] allowed, int j, int l)
    {
        var mean = double.MaxValue;
        for (var round = 0; round < Rounds; round++)
        {
            double sum = 0, strength = 0;
            foreach (var m in allowed)
            {
                var error = network.LeakErrors[m][l].Re;
                var weight = region[m] == '1' || error < mean ? network.Strengths[j][m].Re : 0;
                sum += weight * error;
                strength += weight;
            }

            mean = double.MinNumber(mean, sum / strength);
        }

        return mean;
    }
}
