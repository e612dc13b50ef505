// A transform gives each user a target of its own, and a claim over the study asks whether uneven targets cost power.
// dotnet run -c Release examples/per-user-targets.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using FdDas;
using FdDas.Experiments;
using LanguageExt;

var spread = Axis.Create("spread-db");
var network = PaperNetwork.Default with
{
    AntennasPerSite = 3,
    DownlinkUsers = 2,
    UplinkUsers = 1,
    Radius = 250,
    DownlinkSinr = new(12),
};
var study = network
    .Sweep(spread, 0, 6, 12)
    .Drops(40, seed: 2)
    .Transform((scenario, drop) => drop.At(spread).Bind(decibels => Uneven(scenario, decibels)))
    .Compare(Scheme.Exhaustive);

var experiment =
    from results in study.Compute()
    from power in results.TrySummarise(Metric.TotalPower)
    from verdict in Claim.OverSteps(
        "uneven-costs",
        "The least power rises with the spread of the targets.",
        results,
        spread,
        drop => drop.OptimumInDbm(Scheme.Exhaustive),
        Criterion.AtLeast(0.01, margin: 0.01).InTheMedian().Requiring(informativeTrials: 20)).Test()
    select $"{power}\n{verdict}";

Console.WriteLine(experiment.Run().ThrowIfFail());

// Even users get a target so many dB above the common one, and odd users as many below it.
static Fin<Scenario> Uneven(Scenario scenario, double decibels)
{
    var users = scenario.Downlink.Users.Select((user, k) =>
        user with { MinSinr = new(user.MinSinr.Value + (k % 2 == 0 ? decibels : -decibels)) });
    return scenario.With(downlink: scenario.Downlink with { Users = users.ToArr() });
}
