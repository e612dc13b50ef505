using FdDas.Numerics;

namespace FdDas.Problem;

/// <summary>The variances of the channels' errors, each divided by its receiver's noise.</summary>
internal sealed class ScaledErrors
{
    /// <summary>e_kl by rows.</summary>
    public readonly Rows Downlink;

    /// <summary>e_jm by rows.</summary>
    public readonly Rows Uplink;

    /// <summary>e_ml; a row is a receiving antenna.</summary>
    public readonly Rows Leak;

    public ScaledErrors(Scenario scenario)
    {
        var n = scenario.Antennas.Count;
        var noise = scenario.Antennas.Noise.Value;
        var downlink = scenario.Downlink.Users;
        var uplink = scenario.Uplink.Users;
        Downlink = Table(downlink.Count, n, (k, l) =>
            Variances.At(downlink[k].ErrorVariance, l) / downlink[k].Noise.Value);
        Uplink = Table(uplink.Count, n, (j, m) => Variances.At(uplink[j].ErrorVariance, m) / noise);
        Leak = Table(n, n, (m, l) => Variances.At(scenario.SelfInterferenceErrorVariance, m, l) / noise);
    }

    private static Rows Table(int count, int length, Func<int, int, double> entry)
    {
        var rows = new Rows(count, length);
        for (var i = 0; i < count; i++)
        {
            for (var l = 0; l < length; l++)
                rows[i, l] = entry(i, l);
        }

        return rows;
    }
}
