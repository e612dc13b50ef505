// Two claims of your own: one about every drop, and one statistical.
// dotnet run -c Release examples/own-claim.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using FdDas;
using FdDas.Experiments;
using LanguageExt;

var network = PaperNetwork.Default with { AntennasPerSite = 3, DownlinkUsers = 2, UplinkUsers = 1, Radius = 250, DownlinkSinr = new(10) };

var always = Claim.Create("always-saves", "Selection saves at least 40% over every antenna on.", network.Draw, Saving, Criterion.AtLeast(0.4, margin: 1e-4));
var usually = Claim.Create("usually-saves", "On average, selection saves at least 50%.", network.Draw, Saving, Criterion.AtLeast(0.5).OnAverage());

var results = new[] { always, usually }.Select(claim => claim.Test().Run().ThrowIfFail()).ToArray();
foreach (var result in results)
    Console.WriteLine(result);

// Give a folder to save the report and any counterexample.
if (args is [var folder])
    ClaimReport.Write(folder, results).Run().ThrowIfFail();

// The optimum lies between the bound and the policy's power, so the saving is known as a range.
static Fin<Reading> Saving(Scenario scenario) =>
    Solver.Solve(scenario, new() { Method = Method.Exhaustive, Threads = 1 }).Run().Map(best =>
        (from allOn in best.AllOnPower from power in best.TotalPower select Reading.Between(1 - (power / allOn), 1 - (best.LowerBound / allOn)))
        .IfNone(Reading.Vacuous("there is no policy with every antenna on")));
