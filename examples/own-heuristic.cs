// How far is a heuristic of your own from the proven optimum?
// dotnet run -c Release examples/own-heuristic.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using FdDas;
using FdDas.Experiments;

var strongest = Scheme.FromSelection("strongest-5", scenario =>
    Enumerable.Range(0, scenario.Antennas.Count).OrderByDescending(antenna => Share(scenario, antenna)).Take(5));

var network = PaperNetwork.Default with { AntennasPerSite = 5, DownlinkUsers = 2, UplinkUsers = 1, Radius = 300, DownlinkSinr = new(10) };
var results = network.Drops(40, seed: 1).Compare(strongest, Scheme.Exhaustive).Run().Run().ThrowIfFail();

Console.WriteLine(results.Summarise(Metric.TotalPower, Averaging.CommonDrops));
Console.WriteLine(results.Difference(Metric.TotalPower, strongest, Scheme.Exhaustive));

// The antenna's share of each user's channel gain, summed over the users.
static double Share(Scenario scenario, int antenna) =>
    scenario.Downlink.Users.Select(user => user.Channel).Concat(scenario.Uplink.Users.Select(user => user.Channel))
        .Sum(channel => Math.Pow(channel[antenna].Magnitude, 2) / channel.Sum(entry => Math.Pow(entry.Magnitude, 2)));
