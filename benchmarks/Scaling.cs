using System.Diagnostics;
using System.Globalization;

namespace FdDas.Benchmarks;

/// <summary>Time and peak memory against size. Each point runs in a process of its own, so that the peak is its own. Prints Markdown.</summary>
internal static class Scaling
{
    public const string PointCommand = "scaling-point";

    public static void Run()
    {
        (int Antennas, int Downlink, int Uplink, int UplinkDb)[] points =
        [
            (15, 4, 2, 10), (30, 4, 2, 10), (60, 4, 2, 10), (120, 4, 2, 10), (300, 4, 2, 10), (600, 4, 2, 10),
            (600, 4, 2, -5), (600, 10, 5, -5), (600, 20, 10, -5), (600, 40, 20, -5),
        ];
        Console.WriteLine("| N | users | uplink target | SCA, s | SCA's gap | SCA's peak, MB | bnb, s | bnb's gap | bnb's peak, MB |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var (antennas, downlink, uplink, uplinkDb) in points)
        {
            string Measure(Method method) =>
                Command.Output(Environment.ProcessPath!, PointCommand, $"{method}", $"{antennas}", $"{downlink}", $"{uplink}", $"{uplinkDb}").Trim();
            Console.WriteLine($"| {antennas} | {downlink} + {uplink} | {uplinkDb} dB | {Measure(Method.Sca)} | {Measure(Method.Bnb)} |");
        }
    }

    /// <summary>The first seed whose relaxation is feasible; branch and bound has 30 s.</summary>
    public static void RunPoint(string[] point)
    {
        var (method, sizes) = (Enum.Parse<Method>(point[0]), point[1..].Select(text => int.Parse(text, CultureInfo.InvariantCulture)).ToArray());
        var network =
            PaperNetwork.Default with { AntennasPerSite = sizes[0] / 3, DownlinkUsers = sizes[1], UplinkUsers = sizes[2], UplinkSinr = new(sizes[3]) };
        var options = new SolveOptions { Method = method, TimeLimit = method == Method.Bnb ? TimeSpan.FromSeconds(30) : None };
        ProofTimes.Solve(PaperNetwork.Default.Draw(1).ThrowIfFail(), options with { TimeLimit = TimeSpan.FromSeconds(0.5) });
        var solution = Enumerable.Range(1, 100).Select(seed => ProofTimes.Solve(network.Draw(seed).ThrowIfFail(), options))
            .First(answer => answer.Status != SolveStatus.Infeasible);
        var gap = solution.Status == SolveStatus.Optimal ? "proven" : solution.Gap.Match(share => $"{100 * share:F1}%", () => "no policy");
        Console.WriteLine($"{solution.SolveTime.TotalSeconds:F2} | {gap} | {Process.GetCurrentProcess().PeakWorkingSet64 >> 20}");
    }

    public static void OfExhaustiveSearch(string path)
    {
        var scenario = ScenarioFile.Read(path).Run().ThrowIfFail();
        var runs = Enumerable.Range(0, 21).Select(_ => ProofTimes.Solve(scenario, new() { Method = Method.Exhaustive, Threads = 1 }))
            .OrderBy(run => run.SolveTime).ToArray();
        var median = runs[runs.Length / 2];
        Console.WriteLine(
            $"{median.Work.Selections:N0} selections, {median.SolveTime.TotalMicroseconds / median.Work.Selections:F3} µs each (median of {runs.Length} runs)");
    }
}
