using BenchmarkDotNet.Attributes;
using FdDas.Beamforming;
using FdDas.Scaling;

namespace FdDas.Benchmarks;

/// <summary>Each method, warm and on one core, on one drop of the paper's network: N = 60 with 4 + 2 users.</summary>
[MemoryDiagnoser]
public class MethodBenchmarks
{
    private readonly Scenario scenario = ScenarioFile.Read(ScenarioPath).Run().ThrowIfFail();
    private readonly ScaledProblem problem;
    private readonly DualitySolver.Workspace workspace;
    private readonly bool[] allOn;

    public MethodBenchmarks()
    {
        problem = new(scenario);
        workspace = new(problem);
        allOn = problem.Mask(Enumerable.Range(0, problem.Antennas));
    }

    internal static string ScenarioPath => Path.Combine(AppContext.BaseDirectory, "dl21-0.json");

    /// <summary>Beams, powers and the dual bound with every antenna on.</summary>
    [Benchmark]
    public double Selection() => DualitySolver.Solve(problem, allOn, double.PositiveInfinity, workspace).Verdict.Power;

    /// <summary>The same through the public call, which also scales the scenario and checks the policy.</summary>
    [Benchmark]
    public double Fixed() => Power(new() { Method = Method.Fixed });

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
