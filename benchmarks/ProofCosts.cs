using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FdDas.Benchmarks;

/// <summary>Proving and verifying beside the plain search, warm and on one core. Prints Markdown.</summary>
internal static class ProofCosts
{
    /// <summary>A case that the plain search does not settle within this is left out.</summary>
    private static readonly TimeSpan Reach = TimeSpan.FromSeconds(5);

    /// <summary>Each call is repeated for this long, and its quickest run counts.</summary>
    private static readonly TimeSpan Repeating = TimeSpan.FromSeconds(0.7);

    /// <summary>Fails unless every proof verifies to the gap of its search.</summary>
    public static int Run(string[] folders)
    {
        Console.WriteLine("| case | plain, ms | prove, ms | verify, ms | ratio | kB | verified gap |\n|---|---|---|---|---|---|---|");
        var proof = Path.GetTempFileName();
        var rows = folders.SelectMany(ProofTimes.Cases).Select(path => Measure(path, proof)).OfType<Row>().ToArray();
        File.Delete(proof);
        Console.WriteLine();
        foreach (var group in rows.GroupBy(row => row.Folder).Concat(rows.GroupBy(_ => "all")))
        {
            var ratios = group.Select(row => row.Ratio).ToArray();
            Console.WriteLine($"{group.Key}: {ratios.Length} cases, geometric mean {Math.Exp(ratios.Average(Math.Log)):F1}, worst {ratios.Max():F1}");
        }

        return rows.All(row => row.IsVerified) ? 0 : 1;
    }

    private static Row? Measure(string path, string proof)
    {
        var scenario = ScenarioFile.Read(path).Run().ThrowIfFail();
        var (goal, options) = (GoalOf(path, scenario), new SolveOptions { Method = Method.Bnb, Threads = 1 });
        var folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)))!;
        var name = $"{folder}/{Path.GetFileNameWithoutExtension(path)}";

        // A copy of the scenario, since a solve remembers the last one that it has laid out.
        Scenario Fresh() => scenario with { };
        SolveStatus Plain(Option<TimeSpan> limit) => goal is null
            ? Solver.Solve(Fresh(), options with { TimeLimit = limit }).Run().ThrowIfFail().Status
            : Solver.Maximise(Fresh(), goal with { TimeLimit = limit }).Run().ThrowIfFail().Status;
        using var stop = new CancellationTokenSource(Reach);
        var status = goal is null ? Solver.Solve(scenario, options, cancellation: stop.Token).Run().ThrowIfFail().Status : Plain(Reach);
        if (status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
        {
            Console.WriteLine($"| {name} | not settled in {Reach.TotalSeconds} s | | | | | |");
            return null;
        }

        var (_, plain) = Timed(() => Plain(None));
        var (_, proving) = Timed(() => goal is null
            ? Solver.Prove(Fresh(), proof, options).Run().ThrowIfFail().Status
            : Solver.ProveMaximum(Fresh(), proof, goal).Run().ThrowIfFail().Status);
        var (verdict, verifying) = Timed(() => ProofVerifier.Verify(scenario, proof, threads: 1).Run().ThrowIfFail());
        var row = new Row(folder, (proving + verifying) / plain, verdict.IsWithin(goal?.GapOrDefault ?? options.Gap));
        var gap = (verdict.Gap || verdict.Maximum.Bind(maximum => maximum.Gap)).Match(value => $"{value:0.0e0}", verdict.Failure.IfNone("no policy"));
        Console.WriteLine($"| {name} | {plain:F1} | {proving:F1} | {verifying:F1} | {row.Ratio:F1} | {new FileInfo(proof).Length / 1e3:F1} | {gap} |");
        return row;
    }

    /// <summary>The folder's expected.json may give a case a goal, with its options.</summary>
    private static GoalOptions? GoalOf(string path, Scenario scenario)
    {
        var expected = Path.Combine(Path.GetDirectoryName(path)!, "expected.json");
        var entry = File.Exists(expected) ? JsonNode.Parse(File.ReadAllText(expected))![Path.GetFileNameWithoutExtension(path)] as JsonObject : null;
        if (entry?["goal"] is not { } goal)
            return null;
        string[] options = [.. entry["options"]!.AsArray().Select(option => (string)option!)];
        return new(Enum.Parse<Goal>((string)goal!, ignoreCase: true))
        {
            Threads = 1,
            KeepsTargets = !options.Contains("--no-targets"),
            Active = options is ["--active", "all"] ? Enumerable.Range(0, scenario.Antennas.Count).ToArr() : None,
            TotalPower = entry["totalPowerW"] is { } limit ? new Watts((double)limit) : None,
        };
    }

    private static (T Result, double Milliseconds) Timed<T>(Func<T> call)
    {
        var (least, total) = (double.PositiveInfinity, Stopwatch.StartNew());
        while (true)
        {
            var clock = Stopwatch.StartNew();
            var result = call();
            least = Math.Min(least, clock.Elapsed.TotalMilliseconds);
            if (total.Elapsed > Repeating)
                return (result, least);
        }
    }

    private sealed record Row(string Folder, double Ratio, bool IsVerified);
}
