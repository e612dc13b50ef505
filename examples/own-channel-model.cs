// A channel model and a metric of your own: antennas of a site fade together, and the measure is bits per joule.
// dotnet run -c Release examples/own-channel-model.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using System.Numerics;
using FdDas;
using FdDas.Experiments;
using LanguageExt;

var efficiency = Metric.Create("bits_per_joule_per_hz", outcome =>
    outcome.Evaluation.DownlinkRate.Concat(outcome.Evaluation.UplinkRate).Sum() / outcome.Evaluation.Power.Total.Value);

var study = (PaperNetwork.Default with { AntennasPerSite = 8, Radius = 300, DownlinkSinr = new(10) })
    .Sweep(Axis.DownlinkUsers, 1, 2, 4)
    .Drops(20, seed: 3)
    .DrawChannelsWith((network, seed) => network.DrawChannels(seed).Map(drop => drop with
    {
        Downlink = drop.Downlink.Map(channel => Correlate(channel, drop.Site, 0.7)),
        Uplink = drop.Uplink.Map(channel => Correlate(channel, drop.Site, 0.7)),
    }))
    .Compare(Scheme.Sca, Scheme.AllOn);

Console.WriteLine(study.Summarise(efficiency).Run().ThrowIfFail());

// The exponential model: antennas m places apart in a site have correlation rho to the power m.
static Arr<Complex> Correlate(Arr<Complex> independent, Arr<int> site, double rho)
{
    var channel = independent.ToArray();
    for (var l = 1; l < channel.Length; l++)
        channel[l] = site[l] == site[l - 1] ? (rho * channel[l - 1]) + (Math.Sqrt(1 - (rho * rho)) * channel[l]) : channel[l];
    return channel.ToArr();
}
