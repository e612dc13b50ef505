using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FdDas.OneSelection.Semidefinite;

namespace FdDas.Benchmarks;

/// <summary>Runs <see cref="MethodBenchmarks"/>, then ECOS and CSDP on the same selection, and prints the ratios.</summary>
internal static partial class PeerComparison
{
    public static int Run()
    {
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(10);
        var summary = BenchmarkRunner.Run<MethodBenchmarks>(DefaultConfig.Instance.AddJob(job));
        double Seconds(string name) =>
            summary.Reports.Single(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name == name).ResultStatistics!.Median / 1e9;

        var power = new MethodBenchmarks().Fixed();
        var ecos = Ecos();
        var peers = new[]
        {
            ("ECOS", ecos, nameof(MethodBenchmarks.Price)),
            ("ECOS", ecos, nameof(MethodBenchmarks.Fixed)),
            ("CSDP", Csdp(), nameof(MethodBenchmarks.FixedBySdp)),
        };
        var agrees = true;
        Console.WriteLine("\n| peer | its power, W | its time, ms | ours | our power, W | our time, ms | ratio |\n|---|---|---|---|---|---|---|");
        foreach (var (peer, (peerPower, seconds), ours) in peers)
        {
            Console.WriteLine(
                $"| {peer} | {peerPower:F5} | {1e3 * seconds:G4} | {ours} | {power:F5} | {1e3 * Seconds(ours):G4} | {seconds / Seconds(ours):F0} |");
            agrees &= Math.Abs((peerPower / power) - 1) < 1e-5;
        }

        return agrees ? 0 : 1;
    }

    private static (double Power, double Seconds) Ecos()
    {
        var figures = Command.Output("Rscript", Path.Combine(AppContext.BaseDirectory, "ecos.R"), MethodBenchmarks.ScenarioPath, "51").Split(' ');
        return (double.Parse(figures[0], CultureInfo.InvariantCulture), double.Parse(figures[1], CultureInfo.InvariantCulture));
    }

    /// <summary>The quickest of three runs of the program, which includes reading the file.</summary>
    private static (double Power, double Seconds) Csdp()
    {
        var scenario = ScenarioFile.Read(MethodBenchmarks.ScenarioPath).Run().ThrowIfFail();
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, SelectionExport.Sdpa(scenario, scenario.Antennas.AllOn()).ThrowIfFail());
            return Enumerable.Range(0, 3).Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                var objective = CsdpObjective().Match(Command.Output("csdp", path)).Groups[1].Value;
                return (Power: -double.Parse(objective, CultureInfo.InvariantCulture), Seconds: clock.Elapsed.TotalSeconds);
            }).MinBy(run => run.Seconds);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [GeneratedRegex(@"Primal objective value:\s*(\S+)")]
    private static partial Regex CsdpObjective();
}
