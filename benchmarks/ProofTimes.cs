namespace FdDas.Benchmarks;

/// <summary>How long branch and bound takes to a proof, on all cores, with a limit of 60 s. Prints Markdown.</summary>
internal static class ProofTimes
{
    private const int Drops = 50;

    /// <summary>No tuning was done on drops with these seeds.</summary>
    private const long FirstSeed = 1000;

    private static readonly SolveOptions Options = new() { Method = Method.Bnb, TimeLimit = TimeSpan.FromSeconds(60) };

    public static IEnumerable<string> Cases(string folder) => Directory.GetFiles(folder, "*.json")
        .Where(path => Path.GetFileName(path) != "expected.json").Order(StringComparer.Ordinal);

    public static void OfCases(string folder)
    {
        Console.WriteLine("| case | status | power, W | seconds | nodes |\n|---|---|---|---|---|");
        foreach (var path in Cases(folder))
        {
            var solution = Solve(ScenarioFile.Read(path).Run().ThrowIfFail(), Options);
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {solution.Status} | {Power(solution):F4} "
                + $"| {solution.SolveTime.TotalSeconds:F2} | {solution.Work.Nodes:N0} |");
        }
    }

    /// <summary>A proof of infeasibility counts as a proof, and is also counted apart.</summary>
    public static void OfFreshDrops()
    {
        Console.WriteLine("| target | infeasible | proven in 1 s | in 10 s | in 60 s | median, s "
            + "| slowest proof of infeasibility, s | gaps left | SCA's excess, mean and worst |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var target in new double[] { 10, 21, 30 })
        {
            var network = PaperNetwork.Default with { DownlinkSinr = new(target) };
            var runs = Enumerable.Range(0, Drops).Select(drop => network.Draw(FirstSeed + drop).ThrowIfFail())
                .Select(scenario => (Sca: Solve(scenario, SolveOptions.Default), Tree: Solve(scenario, Options))).ToArray();
            var trees = runs.Select(run => run.Tree).OrderBy(tree => tree.SolveTime).ToArray();
            var infeasible = trees.Where(tree => tree.Status == SolveStatus.Infeasible).Select(tree => tree.SolveTime.TotalSeconds).ToArray();
            var open = trees.Where(tree => tree.Status is SolveStatus.Feasible or SolveStatus.Unknown).ToArray();
            var excess = runs.Where(run => run.Tree.TotalPower.IsSome).Select(run => 100 * ((Power(run.Sca) / Power(run.Tree)) - 1)).ToArray();
            int ProvenWithin(double seconds) =>
                trees.Count(tree => tree.Status is SolveStatus.Optimal or SolveStatus.Infeasible && tree.SolveTime.TotalSeconds <= seconds);

            Console.WriteLine(
                $"| {target} dB | {infeasible.Length} | {ProvenWithin(1)} | {ProvenWithin(10)} | {ProvenWithin(60)} "
                + $"| {trees[Drops / 2].SolveTime.TotalSeconds:F2} | {infeasible.DefaultIfEmpty(double.NaN).Max():F3} "
                + $"| {string.Join(", ", open.Select(tree => 100 * tree.Gap.IfNone(1)).Order().Select(gap => $"{gap:F1}%"))} "
                + $"| {excess.Average():F3}%, {excess.Max():F2}% |");
        }
    }

    public static Solution Solve(Scenario scenario, SolveOptions options) => Solver.Solve(scenario, options).Run().ThrowIfFail();

    public static double Power(Solution solution) => solution.TotalPower.Match(power => power.Value, () => double.PositiveInfinity);
}
