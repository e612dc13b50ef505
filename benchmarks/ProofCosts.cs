using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FdDas.Benchmarks;

/// <summary>Proving and verifying with one installed tool, beside another's plain search. Prints Markdown.</summary>
internal static class ProofCosts
{
    /// <summary>Fails if a proof is refused. Times are those of whole processes.</summary>
    public static int Run(string folder, string tool, string release)
    {
        Console.WriteLine("| case | plain, s | prove, s | verify, s | ratio | kB | verified gap |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        var proof = Path.GetTempFileName();
        var ratios = new List<double>();
        var refused = 0;
        foreach (var path in ProofTimes.Cases(folder))
        {
            var plain = Timed(release, "solve", path, "--method", "bnb");
            var proving = Timed(tool, "solve", path, "--method", "bnb", "--proof", proof);
            var verifying = Timed(tool, "verify", path, proof, "--json");
            var verdict = JsonNode.Parse(verifying.Output)!;
            refused += (bool)verdict["verified"]! ? 0 : 1;
            ratios.Add((proving.Seconds + verifying.Seconds) / plain.Seconds);
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {plain.Seconds:F2} | {proving.Seconds:F2} "
                + $"| {verifying.Seconds:F2} | {ratios[^1]:F1} | {new FileInfo(proof).Length / 1e3:F0} "
                + $"| {(double?)verdict["gap"]:0.0e0}{verdict["failure"]} |");
        }

        File.Delete(proof);
        Console.WriteLine($"\nGeometric mean of the ratios: {Math.Exp(ratios.Average(Math.Log)):F2}");
        return refused > 0 ? 1 : 0;
    }

    private static (double Seconds, string Output) Timed(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var output = Command.Output(program, arguments);
        return (clock.Elapsed.TotalSeconds, output);
    }
}
