using BenchmarkDotNet.Attributes;

namespace FdDas.Benchmarks;

/// <summary>Each method, warm and on one core, on one drop of the paper's network: N = 60 with 4 + 2 users.</summary>
[MemoryDiagnoser]
public class MethodBenchmarks
{
    private const int Selections = 2000;

    private readonly Scenario scenario = ScenarioFile.Read(ScenarioPath).Run().ThrowIfFail();
    private readonly Arr<int>[] selections;

    /// <summary>Every antenna on, and then distinct selections that each leave two or three out.</summary>
    public MethodBenchmarks()
    {
        var all = scenario.Antennas.AllOn();
        var pairs = from a in all.AsEnumerable() from b in all.AsEnumerable() where a < b select (A: a, B: b);
        var fewer = pairs.Select(pair => all.Remove(pair.A).Remove(pair.B)).ToArray();
        selections = [.. fewer.Concat(fewer.Reverse().Select(active => active.Remove(0))).Prepend(all).Take(Selections)];
    }

    internal static string ScenarioPath => Path.Combine(AppContext.BaseDirectory, "dl21-0.json");

    /// <summary>The least power and its bound of many selections in one call.</summary>
    [Benchmark(OperationsPerInvoke = Selections)]
    public double Price() => Solver.Price(scenario, selections, threads: 1).Run().ThrowIfFail()[0].LowerBound.Value;

    /// <summary>The first alone, with its policy written out and checked.</summary>
    [Benchmark]
    public double Fixed() => Power(new() { Method = Method.Fixed, Active = selections[0] });

    [Benchmark]
    public double FixedBySdp() => Power(new() { Method = Method.Fixed, Solver = SelectionSolver.Sdp });

    [Benchmark]
    public double Sca() => Power(new() { Method = Method.Sca });

    [Benchmark]
    public double BranchAndBound() => Power(new() { Method = Method.Bnb });

    [Benchmark]
    public double TwentyGbdIterations() => Power(new() { Method = Method.Gbd, IterationLimit = 20 });

    private double Power(SolveOptions options) =>
        Solver.Solve(scenario, options with { Threads = 1 }).Run().ThrowIfFail().TotalPower.Match(power => power.Value, () => double.NaN);
}
