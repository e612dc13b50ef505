// Antenna selection against two baselines as the downlink target rises, on the paper's 60 antennas.
// dotnet run -c Release examples/power-curves.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using FdDas;
using FdDas.Experiments;
using LanguageExt;

var study = PaperNetwork.Default
    .Sweep(Axis.DownlinkSinr, Decibels.Range(6, 24, step: 6))
    .Drops(10, seed: 7)
    .Compare(Scheme.Sca, Baseline.FullDuplexDistributed, Baseline.FullDuplexCoLocated);

var program =
    from power in study.Summarise(Metric.TotalPower, Averaging.CommonDrops)
    from plot in power.Plot("artifacts/power-curves.svg")
    from table in power.ToTable().WriteCsv("artifacts/power-curves.csv")
    select power;

Console.WriteLine(program.Run().ThrowIfFail());
