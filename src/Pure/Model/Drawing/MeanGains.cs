using FdDas.Model.Physics;

namespace FdDas.Model.Drawing;

/// <summary>The mean power gain of each channel, to which errors in dB are relative.</summary>
/// <param name="Downlink">By user and site.</param>
/// <param name="Uplink">By user and site.</param>
/// <param name="Leak">By receiving and sending site.</param>
internal sealed record MeanGains(
    Func<int, int, double> Downlink, Func<int, int, double> Uplink, Func<int, int, double> Leak)
{
    /// <summary>Where no model is known: the average of |entry|² over the antennas of each site.</summary>
    public static MeanGains Measured(Scenario scenario)
    {
        var members = Enumerable.Range(0, scenario.Antennas.Count).ToLookup(scenario.Antennas.SiteOf);
        double Mean(Arr<Complex> channel, int site) => members[site].Average(l => channel[l].AbsSquared());
        return new(
            (k, site) => Mean(scenario.Downlink.Users[k].Channel, site),
            (j, site) => Mean(scenario.Uplink.Users[j].Channel, site),
            (to, from) => members[to].Average(m => Mean(scenario.SelfInterference[m], from)));
    }

    public Scenario WithDownlinkErrors(Scenario scenario, Decibels level)
    {
        var users = scenario.Downlink.Users.ToArray()
            .Select((user, k) => user with { ErrorVariance = Row(scenario, level, site => Downlink(k, site)) });
        return scenario with { Downlink = scenario.Downlink with { Users = users.ToArr() } };
    }

    public Scenario WithUplinkErrors(Scenario scenario, Decibels level)
    {
        var users = scenario.Uplink.Users.ToArray()
            .Select((user, j) => user with { ErrorVariance = Row(scenario, level, site => Uplink(j, site)) });
        return scenario with { Uplink = scenario.Uplink with { Users = users.ToArr() } };
    }

    public Scenario WithLeakErrors(Scenario scenario, Decibels level) => scenario with
    {
        SelfInterferenceErrorVariance = BySite(scenario, level, to => Row(scenario, level, from => Leak(to, from))),
    };

    private static Arr<double> Row(Scenario scenario, Decibels level, Func<int, double> gain) =>
        BySite(scenario, level, site => PortableMath.FromDecibels(level.Value) * gain(site));

    /// <summary>Each antenna gets its site's value. Empty where there are no errors.</summary>
    private static Arr<T> BySite<T>(Scenario scenario, Decibels level, Func<int, T> value)
    {
        if (double.IsNegativeInfinity(level.Value))
            return Arr<T>.Empty;
        int[] sites = [.. Enumerable.Range(0, scenario.Antennas.Count).Select(scenario.Antennas.SiteOf)];
        var values = sites.Distinct().ToDictionary(site => site, value);
        return sites.Select(site => values[site]).ToArr();
    }
}
