using FdDas.Numerics;

namespace FdDas.Goals.Rate;

/// <summary>Received signal powers along given beams that keep every limit on power, and their value.</summary>
internal static class PowerLimits
{
    /// <summary>The downlink scaled down as one, each uplink user alone, and then all for the total.</summary>
    [MethodImpl(Hot)]
    public static double[] ScaledDown(RateProblem rates, scoped in UnitBeams beams, double[] received)
    {
        var problem = rates.Problem;
        var shares = Shares(rates, beams.Usage(received));
        var downlink = 1.0;
        foreach (var share in shares.AsSpan(problem.UplinkUsers + 1))
            downlink = Math.Max(downlink, share);
        var scaled = new double[received.Length];
        for (var t = 0; t < scaled.Length; t++)
            scaled[t] = received[t] / (t < problem.DownlinkUsers ? downlink : Math.Max(1, shares[t - problem.DownlinkUsers]));
        var total = shares[problem.UplinkUsers] > 1 ? Math.Max(1, Spent(rates, beams.Usage(scaled)) / rates.Spare) : 1;
        return System.Array.ConvertAll(scaled, power => power / total);
    }

    /// <summary>As far from the first towards the second as the limits allow. It keeps any targets that both meet.</summary>
    [MethodImpl(Hot)]
    public static double[] Between(RateProblem rates, scoped in UnitBeams beams, double[] first, double[] second)
    {
        var from = Shares(rates, beams.Usage(first));
        var to = Shares(rates, beams.Usage(second));
        var way = 1.0;
        for (var row = 0; row < from.Length; row++)
            way = to[row] > 1 ? double.MinNumber(way, Math.Max(0, (1 - from[row]) / (to[row] - from[row]))) : way;
        var mixed = Tabulate(first.Length, t => first[t] + (way * (second[t] - first[t])));
        return ScaledDown(rates, beams, mixed);
    }

    /// <summary>Minus infinity if a target is missed.</summary>
    [MethodImpl(Hot)]
    public static double Value(RateProblem rates, ReadOnlySpan<double> sinrs, double[] usage)
    {
        for (var t = 0; t < sinrs.Length; t++)
        {
            if (!(sinrs[t] >= rates.Targets[t] * (1 - Tolerances.Dual.PolicyCaps)))
                return double.NegativeInfinity;
        }

        var rate = rates.Rate(sinrs);
        return rates.IsEfficiency ? GoalValues.PerWatt(rate, new(rates.Circuits + Spent(rates, usage))) : rate;
    }

    /// <summary>The amplifiers' power.</summary>
    private static double Spent(RateProblem rates, double[] usage)
    {
        var problem = rates.Problem;
        var spent = 0.0;
        for (var a = 0; a < usage.Length; a++)
            spent += usage[a] * (a < problem.Antennas ? problem.Costs.Downlink : problem.Costs.Uplink[a - problem.Antennas]);
        return spent;
    }

    /// <summary>The share that is used of each uplink user's cap, of the total, and of each of the downlink's caps.</summary>
    [MethodImpl(Hot)]
    private static double[] Shares(RateProblem rates, double[] usage)
    {
        static double Share(double used, double limit) => used > 0 ? used / limit : 0;
        var problem = rates.Problem;
        var caps = problem.Caps;
        var shares = new double[usage.Length + 1 + caps.Shared.Length];
        for (var j = 0; j < problem.UplinkUsers; j++)
            shares[j] = Share(usage[problem.Antennas + j], problem.UplinkCap[j]);
        shares[problem.UplinkUsers] = Share(Spent(rates, usage), rates.Spare);
        for (var l = 0; l < problem.Antennas; l++)
            shares[problem.UplinkUsers + 1 + l] = Share(usage[l], caps.Antenna[l]);
        var shared = shares.AsSpan(usage.Length + 1);
        caps.SumLoads(usage, shared);
        for (var r = 0; r < shared.Length; r++)
            shared[r] /= caps.Shared[r].Watts;
        return shares;
    }
}
