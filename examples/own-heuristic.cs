// How far is a heuristic of your own from the proven optimum, as its own parameter varies?
// dotnet run -c Release examples/own-heuristic.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using FdDas;
using FdDas.Experiments;
using LanguageExt;

var kept = Axis.Create("antennas-kept");
var strongest = Scheme.Varying("strongest", drop =>
    from count in drop.At(kept)
    select Scheme.FromSelection("strongest", scenario => Enumerable.Range(0, scenario.Antennas.Count)
        .OrderByDescending(antenna => Share(scenario, antenna))
        .Take((int)count)));

var network = PaperNetwork.Default with
{
    AntennasPerSite = 4,
    DownlinkUsers = 2,
    UplinkUsers = 1,
    Radius = 300,
    DownlinkSinr = new(10),
};
var study = network.Sweep(kept, 4, 6, 8).Drops(40, seed: 1).Compare(strongest, Scheme.Exhaustive);

var experiment =
    from results in study.Compute()
    from excess in results.DifferenceInDecibels(Metric.TotalPower, strongest, Scheme.Exhaustive)
    from percentiles in excess.Percentiles(5, 50, 95)
    from plot in excess.PlotCdf("artifacts/own-heuristic.svg")
    select $"{excess}\n{percentiles}";

Console.WriteLine(experiment.Run().ThrowIfFail());

// The antenna's share of each user's channel gain, summed over the users.
static double Share(Scenario scenario, int antenna) =>
    scenario.Downlink.Users.Select(user => user.Channel).Concat(scenario.Uplink.Users.Select(user => user.Channel))
        .Sum(channel => Math.Pow(channel[antenna].Magnitude, 2) / channel.Sum(entry => Math.Pow(entry.Magnitude, 2)));
